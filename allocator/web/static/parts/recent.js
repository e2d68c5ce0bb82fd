// The MPANs that were checked in this browser, each with its facts, so that moving on to another loses nothing.

import { fill, h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { day } from "../words.js";
import { verdictBadge } from "./notices.js";
import { codes, table } from "./table.js";

const MOST = 30;

/** The same for an MPAN with its top line and without. */
export const coreOf = (typed) => typed.replace(/\D/g, "").slice(-13) || typed;

export function recentChecks(reopen) {
  const element = h("section.card");
  let checks = recall("mpan-recent") ?? [];
  const columns = [
    ["MPAN", ({ work, result }) => h("button.link", { type: "button", onclick: () => reopen(work) }, result.mpan)],
    ["On", ({ work }) => day(work.on), "nowrap"],
    ["Verdict", (each) => [verdictBadge(each.result), each.supposed && h("small", " what-if")]],
    ["Tariff", ({ result }) => result.tariff, "roomy"],
    ["Findings", ({ result }) => codes(result.findings, result.status)],
  ];
  const draw = () =>
    fill(element, checks.length > 1 && [h("h2", "Checked lately"), table("Checked lately", columns, checks)]);
  const isOf = (typed) => (each) => coreOf(each.work.mpan) === coreOf(typed);
  draw();
  return {
    element,
    of: (typed) => checks.find(isOf(typed))?.work,
    add(work, { mpan, verdict, status, tariff, findings }) {
      const supposed = Object.keys(work.supposed).length > 0;
      const check = { work, supposed, result: { mpan, verdict, status, tariff, findings } };
      checks = [check, ...checks.filter((each) => !isOf(work.mpan)(each))].slice(0, MOST);
      keep("mpan-recent", checks);
      draw();
    },
  };
}
