// A recorded decision, in a sheet over the current view.

import { get } from "../api.js";
import { h } from "../dom.js";
import { go } from "../router.js";
import { label, moment } from "../words.js";
import { exportEvidence } from "./bundles.js";
import { caseLink } from "./case_link.js";
import { answer, changes, evidence, findingList, path } from "./explanation.js";
import { judgementPath } from "./judgement.js";
import { action, cautions, loading } from "./notices.js";
import { fold, pairs, table } from "./table.js";

export const decisionButton = (id, words = id) =>
  h("button.link", { type: "button", onclick: () => openDecision(id) }, words);

export function openDecision(id) {
  const body = h("div.stack", h("p.muted", "Opening the record…"));
  const close = h("button", { type: "button", onclick: () => dialog.close() }, "Close");
  const dialog = h(
    "dialog.sheet",
    { "aria-label": `Decision ${id}` },
    h("header", h("h2", "Decision ", h("code", id)), close),
    body,
  );
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  loading(body, async () => shown(await get(`audit/decisions/${encodeURIComponent(id)}`)));
}

function shown({ decision_id: id, run, record, explanation, judgement, warnings }) {
  const outlet = h("div.stack", { role: "status" });
  const replay = action("Replay", outlet, async () => replayed(await get(`audit/decisions/${id}/replay`)));
  const fields = Object.entries(record).map(([name, value]) => [h("code", name), String(value)]);
  const mpans = record.key && [String(record.key).padStart(4, "0")];
  const exporting = mpans && action("Export this MPAN's evidence", outlet, () => exportEvidence({ mpans }));
  const stored = h(
    "section.card",
    h("h2", "The record"),
    pairs([
      ["Recorded", `${moment(run.recorded_at)} by ${run.who}`],
      ["Run", `${run.run} (${run.kind})`],
      ["Source", run.source],
      ["Its SHA-256", run.sha256 && h("code", run.sha256)],
    ]),
    fold("Every stored field", h("div", { "data-verbatim": true }, pairs(fields))),
  );
  if (!explanation) {
    const ruling = judgement && h("section.card", findingList(judgement.findings), judgementPath(judgement.steps));
    return [cautions(warnings), h("div.buttons", caseLink(id, run.kind), judgement && replay), outlet, ruling, stored];
  }
  const work = workFrom(record, explanation);
  const open = (view, words) => h("button", { type: "button", onclick: () => go(view, work) }, words);
  return [
    cautions(warnings),
    answer(explanation),
    h(
      "div.buttons",
      open("mpan", "Change its facts"),
      open("dispute", "Start a dispute"),
      caseLink(id, run.kind),
      replay,
      exporting,
    ),
    outlet,
    path(explanation),
    changes(explanation.changes),
    evidence(explanation),
    stored,
  ];
}

/** The facts go on as they were read, since their file's units and conventions do not go with them. */
function workFrom(record, { mpan, on, facts }) {
  const under = (prefix) =>
    Object.entries(record)
      .filter(([name]) => name.startsWith(prefix))
      .map(([name, value]) => [name.slice(prefix.length), asText(value)]);
  const implied = ["mpan", "msid", mpan.length > 4 && "distributor"];
  const own = [...under("typed."), ...under("read.")].filter(
    ([name]) => !name.includes(".") && !implied.includes(name),
  );
  const tried = ([name]) => facts.some((each) => each.name === name && each.origin === "a what-if");
  const shared =
    record["read.site.mpans"] > 1 && "This MPAN was banded with others of its site, which are not counted here.";
  return {
    mpan,
    on,
    facts: Object.fromEntries(own.filter((each) => !tried(each))),
    supposed: Object.fromEntries(own.filter(tried)),
    registration: record.mode === "registration",
    notes: shared ? [shared] : [],
  };
}

const asText = (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : String(value));

function replayed({ ok, changed_today: changed, differences, corrections, reworded, looked_up_otherwise: otherwise }) {
  const then = ok
    ? "The recorded facts, rules and data give the same result."
    : "The record does not give the same result again.";
  const now = changed ? "Today's rules and data give another." : "Today's rules and data agree with it.";
  const columns = [
    ["Field", (each) => label(each.field)],
    ["Recorded", (each) => each.recorded],
    ["Replayed", (each) => each.replayed],
    ["Under", (each) => `${each.against} rules`],
    ["What changed", (each) => label(each.tier)],
  ];
  const remarks = [
    ...corrections.map((each) => `This release corrects it. ${each.says}`),
    otherwise && "This release finds other facts or figures in the recorded data.",
    reworded && "Only its wording has changed.",
  ];
  const level = !ok ? "error" : corrections.length || otherwise ? "review" : "ok";
  return [
    h(`p.notice.${level}`, [then, ...remarks, now].filter(Boolean).join(" ")),
    differences.length > 0 && table("Differences", columns, differences),
  ];
}
