// Choosing or dropping files, and following the work on them.

import { get, remove, upload } from "../api.js";
import { fill, h } from "../dom.js";
import { number } from "../words.js";

const POLL_MS = 300;

export function dropZone(words, hint, multiple, take) {
  const input = h("input.unseen", { type: "file", multiple });
  input.addEventListener("change", () => {
    if (input.files.length) take([...input.files]);
    // So that the same file can be chosen again once it has been put right.
    input.value = "";
  });
  const zone = h("label.drop", input, h("b", words), h("small", hint));
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    if (event.dataTransfer.files.length) take([...event.dataTransfer.files]);
  });
  return zone;
}

/** A bar in `outlet`, and the function that moves it. */
function progressIn(outlet, stop) {
  const [bar, stage] = [h("progress", { "aria-label": "Progress" }), h("span", { role: "status" })];
  const button = stop && h("button", { type: "button", onclick: () => stop.abort(new Error("Stopped.")) }, "Stop");
  fill(outlet, h("div.card.progress", stage, bar, button));
  return (words, done, total) => {
    fill(stage, words);
    if (done) bar.value = done / total;
    else bar.removeAttribute("value");
  };
}

/** Sends the form, shows progress in `outlet`, and gives the answer. `stop` is an AbortController or null. */
export async function sendForm(path, form, limit, outlet, stop) {
  const size = [...form.values()].reduce((sum, each) => sum + (each.size ?? 0), 0);
  if (size > limit)
    throw new Error(`The limit for an upload is ${number(limit / 1e6)} MB. Split it into smaller files.`);
  const show = progressIn(outlet, stop);
  const sent = (done, total) => (done < total ? show("Sending", done, total) : show("Reading"));
  return upload(path, form, sent, (stop ?? new AbortController()).signal);
}

/** Shows a started job's progress in `outlet`, and gives it when it is done. */
export async function follow(path, job, outlet, stop) {
  const show = progressIn(outlet, stop);
  while (job.state === "waiting" || job.state === "running") {
    show(job.done ? `${job.stage}: ${number(job.done)} of about ${number(job.total)}` : job.stage, job.done, job.total);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    if (stop?.signal.aborted) await remove(`${path}/${job.id}`);
    stop?.signal.throwIfAborted();
    job = await get(`${path}/${job.id}`);
  }
  if (job.state === "failed") throw new Error(job.error);
  return job;
}

/** Sends a form that starts a job, and follows it. */
export const send = async (path, form, limit, outlet, stop) =>
  follow(path, await sendForm(path, form, limit, outlet, stop), outlet, stop);
