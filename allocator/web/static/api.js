// Calls to the service. A failure is an Error whose message is fit to show.

import { save } from "./dom.js";
import { askForToken, authorization } from "./parts/token.js";

const UNREACHABLE = "The service cannot be reached. Check that it is still running, and try again.";

// What was kept is the user's own text, which must come back as it went.
const usualHeaders = (path) => ({ ...authorization(), ...(!path.startsWith("kept/") && { Prefer: "wording=plain" }) });

export const present = (fields) => Object.fromEntries(Object.entries(fields).filter(([, v]) => v !== "" && v != null));

function failure(status, problem) {
  const error = new Error(problem?.detail ?? `The service answered ${status}.`);
  return Object.assign(error, { status, faults: problem?.errors ?? [] });
}

async function call(method, path, query = {}, body = undefined, keepalive = false) {
  const headers = { ...usualHeaders(path), ...(body && { "Content-Type": "application/json" }) };
  const address = `api/${path}?${new URLSearchParams(present(query))}`;
  const response = await fetch(address, { method, headers, body: JSON.stringify(body), keepalive }).catch(() => {
    throw new Error(UNREACHABLE);
  });
  if (response.status === 401) {
    await askForToken();
    return call(method, path, query, body);
  }
  if (!response.ok) throw failure(response.status, await response.json().catch(() => null));
  return response;
}

export const get = async (path, query) => (await call("GET", path, query)).json();
export const post = async (path, body) => (await call("POST", path, {}, present(body))).json();
export async function put(path, body, keepalive) {
  const response = await call("PUT", path, {}, body, keepalive);
  return response.status === 204 ? null : response.json();
}
export const remove = (path) => call("DELETE", path);
export const download = async (path, query, name) => save(await (await call("GET", path, query)).blob(), name);

export function formOf(entries) {
  const body = new FormData();
  for (const [name, value] of entries) body.append(name, value);
  return body;
}

/** By XMLHttpRequest, because fetch cannot report how much has been sent. */
export function upload(path, form, sent, signal) {
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    request.open("POST", `api/${path}`);
    for (const header of Object.entries(usualHeaders(path))) request.setRequestHeader(...header);
    request.upload.onprogress = (event) => sent(event.loaded, event.total);
    request.onload = () =>
      request.status < 300 ? resolve(request.response) : reject(failure(request.status, request.response));
    request.onerror = () =>
      reject(new Error(`The file could not be sent. If it has changed, choose it again. ${UNREACHABLE}`));
    request.onabort = () => reject(signal.reason);
    signal.addEventListener("abort", () => request.abort());
    request.send(form);
  });
}

/** A file as a field of a JSON request. */
export function encoded(file, limit) {
  const most = Math.floor(limit * 0.7);
  if (file.size > most) throw new Error(`${file.name} is over ${most / 1e6} MB. Split it into smaller files.`);
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: reader.result.split("base64,")[1] ?? "" });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. If it has changed, choose it again.`));
    reader.readAsDataURL(file);
  });
}
