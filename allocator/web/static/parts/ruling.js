// What a dispute found.

import { h, save } from "../dom.js";
import { day, pounds, signed } from "../words.js";
import { pricedBadge, reason, unsigned } from "./case_words.js";
import { decisionButton } from "./decision.js";
import { findingList } from "./explanation.js";
import { judgementPath } from "./judgement.js";
import { lackingFor, lackingRates } from "./lacking_rates.js";
import { cautions } from "./notices.js";
import { figure, fold, pairs, table } from "./table.js";

const status = (row) => pricedBadge(row.status);
const priced = (row) => row.status !== "unpriced";
const days = (row) => `${day(row.from)} to ${day(row.to)}`;

function side(name) {
  return (row) => {
    const [tariff, id] = [row[`${name}_tariff`], row[`${name}_decision_id`]];
    return [id ? decisionButton(id, tariff ?? "Not known") : tariff, h("br"), h("small", pounds(row[`${name}_gbp`]))];
  };
}

const PERIODS = [
  ["Days", days, "nowrap"],
  ["Supplier", (row) => row.supplier],
  ["Registered", side("registered"), "roomy"],
  ["Correct", side("correct"), "roomy"],
  ["Difference", (row) => signed(row.difference_gbp), "number"],
  ["Priced", (row) => [status(row), reason(row.reason)], "roomy"],
];
const SUPPLIERS = [
  ["Supplier", (row) => row.supplier ?? "Not known"],
  ["Refund", (row) => priced(row) && pounds(Math.abs(row.refund_gbp)), "number"],
  ["Further charge", (row) => priced(row) && pounds(row.charge_gbp), "number"],
  ["Net", (row) => priced(row) && signed(row.total_gbp), "number"],
  ["Priced", status],
];
const DELAYS = [
  ["If asked on", (row) => day(row.requested)],
  ["These days are lost too", days],
  ["Worth", (row) => signed(row.difference_gbp), "number"],
  ["Priced", status],
];

/** As an image, in which nothing can run. The table below it has the same figures. */
function drawing(documents, name, alt) {
  function image(kind, svg) {
    const src = URL.createObjectURL(new Blob([svg.trim()], { type: "image/svg+xml" }));
    return h(kind, { src, alt, onload: () => URL.revokeObjectURL(src) });
  }
  const [wide, narrow] = [documents[`${name}_svg`], documents[`narrow_${name}_svg`]];
  return wide && h("figure.picture", image("img.broad", wide), image("img.narrow", narrow));
}

/** As the register counts it, where a refund is positive. */
export const claimed = (found) => (["unpriced", "none"].includes(found.total_status) ? null : 0 - found.total_gbp);

function verdictOf(found) {
  if (found.complete) return ["ok", "The request is complete"];
  if (found.case.what_if) return ["review", "This is a what-if, and is not ready to send"];
  if (found.admissible == null) return ["unchecked", "Whether the request can go cannot be decided"];
  return ["review", found.admissible ? "The request is not complete" : "The request cannot go as it stands"];
}

function lacking(found) {
  const bare = (found.not_backdated ?? found).periods.filter(
    (each) => !priced(each) && each.correct_tariff && !each.rates,
  );
  return lackingFor(bare.map((each) => ({ ...each, mpan: found.mpan })));
}

function money(found) {
  const { total_gbp: total, total_status: how } = found;
  if (how === "none") return figure("info", "No past days", "are claimed");
  if (how === "unpriced" || (how === "partial" && !total))
    return figure("unchecked", "Not priced", "The reasons are below");
  const way = total < 0 ? "refund" : total > 0 ? "further charge" : "difference";
  const level = how === "complete" && total < 0 ? "ok" : "review";
  return figure(level, pounds(Math.abs(total)), [way, " ", pricedBadge(how, found.case.what_if)]);
}

/** `actions` go beside the downloads, and report in `outlet`. `edit` goes to the form, and `again` submits it. */
export function ruling(found, { actions, outlet, edit, again }) {
  const { documents, periods } = found;
  const saver = (words, html, name) => {
    const file = `${name}-${found.mpan}${found.case.what_if ? "-what-if" : ""}.html`;
    return h("button", { type: "button", onclick: () => save(new Blob([html], { type: "text/html" }), file) }, words);
  };
  const [level, verdict] = verdictOf(found);
  const [advice, faults] = [true, false].map((note) =>
    found.findings.filter((each) => (each.level === "info") === note),
  );
  const uncounted = (sum, words) => sum && fold(`${words}: ${days(sum)}`, table(words, PERIODS, sum.periods));
  return [
    h(
      "section.card.answer",
      { "data-level": level, "aria-label": "Ruling" },
      h("h2", verdict),
      h("p.muted", "MPAN ", h("code", found.mpan), found.distributor && `, ${found.distributor}`),
      found.statement &&
        h(
          "div.figures.sums",
          money(found),
          figure("info", day(found.backdate_from) ?? "Undecided", "the change applies from"),
          figure("info", day(found.decision_due) ?? "Not stated", `a decision is due from the ${found.route}`),
        ),
      h(
        "div.buttons",
        saver(found.complete ? "Letter" : "Letter (not ready to send)", documents.request_letter, "letter"),
        saver("Case file", documents.case_file, "case-file"),
        actions,
        h("button.link", { type: "button", onclick: edit }, "Change the case"),
      ),
      outlet,
      pairs(found.summary),
      findingList(faults),
      cautions([...found.warnings, ...unsigned(found.case)]),
      advice.length > 0 && fold("Evidence, costs and payment", findingList(advice)),
      h("p.muted", "Recorded as ", decisionButton(found.decision_id)),
    ),
    lackingRates(lacking(found), claimed(found) !== null, again),
    documents.timeline_svg &&
      h(
        "section.card",
        h("h2", "Timeline"),
        drawing(documents, "timeline", "The registered and correct tariffs over time"),
      ),
    (periods.length > 0 || found.not_backdated || found.out_of_time) &&
      h(
        "section.card",
        h("h2", found.case.what_if ? "Money, if the facts are as supposed" : "Money"),
        h("p.muted", "Correct minus registered, without VAT, so a refund is negative."),
        drawing(documents, "money", "The difference in each period"),
        periods.length > 0 && table("Periods", PERIODS, periods),
        found.suppliers.length > 0 && [h("h3", "By supplier"), table("Suppliers", SUPPLIERS, found.suppliers)],
        uncounted(found.not_backdated, "Not backdated"),
        uncounted(found.out_of_time, "Out of time"),
        found.delay.length > 0 && fold("What delay would lose", table("Delay", DELAYS, found.delay)),
      ),
    h("section.card", fold("How it was decided, rule by rule", judgementPath(found.steps))),
  ];
}
