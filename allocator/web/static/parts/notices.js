// What the page says when it is empty, waiting or wrong.

import { fill, h } from "../dom.js";
import { capital, factLabel } from "../words.js";

const LEVELS = { ok: "OK", info: "Note" };
export const VERDICTS = { wrong: "Wrong", review: "To review", right: "Right", unchecked: "Unchecked" };
// Fields of a request that stand for no one control.
const WHOLE = /^(body|query|id|facts|files?|rows.*\])$/;
const TESTS = { kind: "kind of tariff", combination: "settlement combination" };

export const badge = (level, text) =>
  level && h("span.badge", { "data-level": level }, text ?? LEVELS[level] ?? capital(level));
/** As "Review or note", where a list has only a finding's code and the code has several levels. */
export const levelBadge = (levels) =>
  badge(levels.at(-1), capital(levels.map((each) => (LEVELS[each] ?? each).toLowerCase()).join(" or ")));
/** A result with no verdict was not checked against its LLFC, so its status is never shown in green. */
export const verdictLevel = ({ verdict, status }) => verdict ?? (status === "ok" ? "info" : status);
export const verdictBadge = (result) =>
  badge(verdictLevel(result), VERDICTS[result.verdict] ?? (result.status === "ok" ? "Decided" : undefined));
export const tested = (checked) =>
  (checked ?? "")
    .split(" ")
    .map((test) => TESTS[test] ?? test)
    .join(", ");
export const empty = (heading, ...more) => h("div.empty", h("h2", heading), ...more);
export const cautions = (texts) =>
  texts.length > 0 &&
  h(
    "ul.notice.review",
    texts.map((text) => h("li", text)),
  );

export function problem(error) {
  const named = (field) => (WHOLE.test(field) ? "" : `${factLabel(field.split(".").pop())}: `);
  const faults = error.faults?.map(({ field, message }) => named(field) + message);
  return h("p.notice.error", { role: "alert" }, faults?.length ? faults.join("\n") : error.message);
}

const turns = new WeakMap();

/** Fills the element with what `work` gives, or with why it failed. A later call makes an earlier one void. */
export async function loading(element, work) {
  const turn = Symbol();
  const current = () => turns.get(element) === turn;
  turns.set(element, turn);
  element.ariaBusy = "true";
  const content = await work(current).catch(problem);
  if (!current()) return;
  element.ariaBusy = "false";
  fill(element, content);
}

/** A button that shows when it is working, and says in `outlet` what came of it. */
export function action(text, outlet, work) {
  const button = h("button", { type: "button" }, text);
  button.addEventListener("click", async () => {
    if (button.ariaBusy === "true") return;
    button.ariaBusy = "true";
    await loading(outlet, work);
    button.ariaBusy = "false";
  });
  return button;
}
