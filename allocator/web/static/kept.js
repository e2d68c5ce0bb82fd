// Work that outlives a reload, Back and a restart of the service. It never goes into an address.
// A restart may be on another port, where the browser's storage is empty. So the service keeps a copy, under a
// cookie, which all ports share. The tab's own copy comes first, so that two tabs can hold different work.

import { get, put } from "./api.js";

const PAUSE_MS = 400;
const RETRY_MS = 5000;
const COOKIE_SECONDS = 400 * 24 * 60 * 60;

const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
const browser = document.cookie.match(/\bduos-browser=([0-9a-f]{32})/)?.[1] ?? randomId();
document.cookie = `duos-browser=${browser}; max-age=${COOKIE_SECONDS}; samesite=strict`;

const unsent = new Set();
let [held, timer, sending] = [{}, null, Promise.resolve()];

export async function openKept() {
  held = await get(`kept/${browser}`);
  for (const [key, json] of Object.entries(sessionStorage))
    if (key.startsWith("kept.")) held[key.slice("kept.".length)] = JSON.parse(json);
  for (const name of Object.keys(held)) keepInTab(name);
  addEventListener("visibilitychange", () => document.hidden && send(true));
}

/** What was last kept under this name, or undefined. */
export const recall = (name) => structuredClone(held[name] ?? undefined);

/** Keeps any JSON under a name of small letters and hyphens. It is cheap enough to call on every key. */
export function keep(name, value) {
  if (JSON.stringify(value) === JSON.stringify(held[name])) return;
  held[name] = structuredClone(value ?? null);
  keepInTab(name);
  unsent.add(name);
  document.body.toggleAttribute("data-unsaved", true);
  sendAfter(PAUSE_MS);
}

function keepInTab(name) {
  try {
    sessionStorage.setItem(`kept.${name}`, JSON.stringify(held[name]));
  } catch {
    // It is too large for the tab, and an older copy there would hide the service's.
    sessionStorage.removeItem(`kept.${name}`);
  }
}

function sendAfter(pause) {
  clearTimeout(timer);
  timer = setTimeout(() => (sending = sending.then(() => send(false))), pause);
}

async function send(leaving) {
  const names = [...unsent];
  unsent.clear();
  // What the service has refused would be refused again.
  const again = (name, error) => error.status < 500 || (unsent.add(name), sendAfter(RETRY_MS));
  await Promise.all(
    names.map((name) =>
      put(`kept/${browser}/${name}`, { value: held[name] }, leaving).catch((error) => again(name, error)),
    ),
  );
  document.body.toggleAttribute("data-unsaved", unsent.size > 0);
}
