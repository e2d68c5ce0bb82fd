// The files of a job: dropping them, saying what each is, and putting them in order. The service keeps them.

import { arrange, fill, h } from "../dom.js";
import { number } from "../words.js";
import { onSettled } from "./acting.js";
import { confirmed, mayReplace } from "./asking.js";
import { choice, field } from "./forms.js";
import { problem } from "./notices.js";
import { fileReading } from "./reading.js";
import { dropZone, sendForm } from "./upload.js";

const ROLES = {
  portfolio: "The portfolio",
  join: "More columns for the portfolio's MPANs",
  consumption: "Consumption",
  capacities: "Agreed capacities, month by month",
  invoice: "An invoice",
  aggregated: "A supplier's aggregated totals",
};
const UNSAID = "Say which of these files is the portfolio. Only its MPANs are worked on, and the others add columns.";

const isTable = (kind) => kind === "portfolio" || kind === "join";

/**
 * `kinds` are what a file may be, the likeliest first. `changed` is called whenever `files()` has changed.
 * `files()` is plain JSON, which a request takes as it is and `set` takes back.
 */
export function filePicker({ kinds, words, limits, changed = () => {} }) {
  const roles = kinds.flatMap((kind) => (kind === "portfolio" ? [kind, "join"] : kind));
  const [list, progress, faults] = [h("ol.files", { "aria-label": "Files" }), h("div"), h("div.stack")];
  const question = h("p.notice.review", { role: "status" }, UNSAID);
  const hint = `CSV, Excel, Parquet or JSON, up to ${number(limits.upload_bytes / 1e6)} MB each.`;
  const zone = dropZone(words, hint, true, (files) => (arriving = arriving.then(() => take(files))));
  let [entries, arriving] = [[], Promise.resolve()];

  const portfolio = () => entries.find((each) => each.file.kind === "portfolio");
  const joins = () => entries.filter((each) => each.file.kind === "join");
  const isUnsaid = () => !portfolio() && joins().length > 0;

  async function take(dropped) {
    const [failed, added] = [[], []];
    fill(faults);
    for (const file of dropped) {
      const form = new FormData();
      form.append("file", file);
      for (const kind of kinds) form.append("kind", kind);
      await sendForm("files", form, limits.upload_bytes, progress, new AbortController()).then(
        (preview) => added.push(entryOf(preview.file, preview)),
        (error) => failed.push(problem(new Error(`${file.name} was not added. ${error.message}`))),
      );
    }
    fill(progress);
    fill(faults, failed);
    const tables = added.filter((each) => each.file.kind === "portfolio");
    const isNext = tables.length === 1 && (await makeWayFor(tables[0].file));
    // The order in which files are dropped says nothing, so of several tables none is taken for the portfolio.
    if (!isNext && (portfolio() || isUnsaid() || tables.length > 1)) for (const each of tables) each.file.kind = "join";
    for (const entry of added) await place(entry);
    settle();
  }

  /** The last portfolio is still here on the next day, and a new one that only added columns would go unchecked. */
  async function makeWayFor({ name }) {
    const last = portfolio();
    if (!last || entries.some((each) => each.file.name === name)) return false;
    const asked = `Use ${name} in place of ${last.file.name}?`;
    const detail = `If not, it only adds columns, and any MPAN that is not in ${last.file.name} is left out.`;
    const replaces = await confirmed(asked, detail, "Use it as the portfolio", "Add its columns");
    if (replaces) entries = entries.filter((each) => each !== last);
    return replaces;
  }

  async function place(entry) {
    const at = entries.findIndex((each) => each.file.name === entry.file.name);
    if (at < 0) return entries.push(entry);
    const detail = "A file of that name is already here. To use both, rename one.";
    if (!(await confirmed(`Replace ${entry.file.name}?`, detail, "Replace it", "Keep the first"))) return;
    if (isTable(entry.file.kind) && isTable(entries[at].file.kind)) entry.file.kind = entries[at].file.kind;
    entries[at] = entry;
  }

  function entryOf(file, preview) {
    const reading = fileReading(file, preview, changed);
    const offered = [...new Set([...roles, file.kind])].map((kind) => [kind, ROLES[kind]]);
    const role = choice([["", "Say what it is…"], ...offered], { "aria-label": `What ${file.name} is` });
    const button = (words, label, onclick, repeats) =>
      h(
        "button.small",
        { type: "button", "aria-label": `${label} ${file.name}`, "data-repeats": repeats, onclick },
        words,
      );
    const up = button("Up", "Move up", () => move(entry, -1), true);
    const down = button("Down", "Move down", () => move(entry, 1), true);
    const drop = button("Remove", "Remove", () => discard(entry));
    const name = h("h3", { "data-verbatim": true }, file.name);
    const head = h("div.head", name, field("This file is", role), h("div.buttons", up, down, drop));
    const entry = {
      file,
      reading,
      role,
      up,
      down,
      element: h("li", { "aria-label": file.name }, head, reading.element),
    };
    onSettled(role, () => recast(entry, role.value));
    return entry;
  }

  async function recast(entry, kind) {
    const { file, reading } = entry;
    const alike = kind === file.kind || (isTable(kind) && isTable(file.kind));
    if (!kind || !(alike || (await mayReplace(reading.hasColumns() && "What you chose for its columns"))))
      return settle();
    if (kind === "portfolio" && portfolio()) portfolio().file.kind = "join";
    file.kind = kind;
    const others = joins().filter((each) => each !== entry && !each.said);
    entry.said = kind === "join";
    if (!portfolio() && others.length === 1) others[0].file.kind = "portfolio";
    if (!alike) reading.restart();
    settle();
  }

  const mayMove = (at, by) => [at, at + by].every((each) => entries[each] && entries[each] !== portfolio());

  function move(entry, by) {
    const at = entries.indexOf(entry);
    if (mayMove(at, by)) entries.splice(at + by, 0, ...entries.splice(at, 1));
    settle();
  }

  function discard(entry) {
    entries = entries.filter((each) => each !== entry);
    zone.querySelector("input").focus();
    settle();
  }

  function draw() {
    entries.sort((a, b) => (b.file.kind === "portfolio") - (a.file.kind === "portfolio"));
    entries.forEach(({ file, role, up, down, said }, at) => {
      role.value = isUnsaid() && file.kind === "join" && !said ? "" : file.kind;
      role.options[0].hidden = role.value !== "";
      [up.ariaDisabled, down.ariaDisabled] = [!mayMove(at, -1), !mayMove(at, 1)];
      up.hidden = down.hidden = !mayMove(at, -1) && !mayMove(at, 1);
    });
    question.hidden = !isUnsaid();
    arrange(
      list,
      entries.map((each) => each.element),
    );
  }

  const settle = () => (draw(), changed());

  draw();
  return {
    element: h("div.stack", zone, progress, faults, question, list),
    files: () => entries.map((each) => structuredClone(each.file)),
    set(files) {
      entries = files.map((file) => entryOf(structuredClone(file)));
      draw();
    },
    /** Waits for every file to be read, and throws if the job cannot go on. */
    async ready() {
      await arriving;
      if (!entries.length) throw new Error("Drop a file first.");
      if (isUnsaid()) throw new Error(UNSAID);
      for (const entry of entries) await entry.reading.ready();
    },
    /** Closes each file's rows, once they have served. */
    fold: () => entries.forEach((each) => each.reading.fold()),
  };
}
