// What a dispute found.

import { h, save } from "../dom.js";
import { capital, day, pounds, signed } from "../words.js";
import { decisionButton } from "./decision.js";
import { findingList } from "./explanation.js";
import { judgementPath } from "./judgement.js";
import { badge, cautions } from "./notices.js";
import { fold, pairs, table } from "./table.js";

const LEVELS = { complete: "ok", estimate: "review", partial: "review", unpriced: "error" };
const status = (row) => badge(LEVELS[row.status] ?? "info", capital(row.status));
const days = (row) => `${day(row.from)} to ${day(row.to)}`;

function side(name) {
  return (row) => {
    const [tariff, id] = [row[`${name}_tariff`], row[`${name}_decision_id`]];
    return [id ? decisionButton(id, tariff ?? "Undecided") : tariff, h("br"), h("small", pounds(row[`${name}_gbp`]))];
  };
}

const PERIODS = [
  ["Days", days, "nowrap"],
  ["Supplier", (row) => row.supplier],
  ["Registered", side("registered"), "roomy"],
  ["Correct", side("correct"), "roomy"],
  ["Difference", (row) => signed(row.difference_gbp), "number"],
  ["Priced", (row) => [status(row), row.reason && h("small", ` ${row.reason}`)], "roomy"],
];
const SUPPLIERS = [
  ["Supplier", (row) => row.supplier ?? "Not known"],
  ["Refund", (row) => pounds(Math.abs(row.refund_gbp)), "number"],
  ["Further charge", (row) => pounds(row.charge_gbp), "number"],
  ["Net", (row) => signed(row.total_gbp), "number"],
  ["Priced", status],
];
const DELAYS = [
  ["If asked on", (row) => day(row.requested)],
  ["These days are lost too", days],
  ["Worth", (row) => signed(row.difference_gbp), "number"],
  ["Priced", status],
];

/** As an image, in which nothing can run. The table below it has the same figures. */
function drawing(svg, name) {
  if (!svg) return null;
  const whole = svg.includes("xmlns=") ? svg : svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"');
  const src = URL.createObjectURL(new Blob([whole], { type: "image/svg+xml" }));
  return h(
    "figure.drawing.scroll",
    { tabindex: 0, "aria-label": name },
    h("img", { src, alt: name, onload: () => URL.revokeObjectURL(src) }),
  );
}

export function ruling(found) {
  const { documents, periods, admissible } = found;
  const saver = (words, html, name) =>
    h("button", { type: "button", onclick: () => save(new Blob([html], { type: "text/html" }), name) }, words);
  const [level, verdict] = admissible
    ? ["ok", "The request is complete"]
    : [
        "review",
        admissible === false ? "The request cannot go as it stands" : "Whether the request can go cannot be decided",
      ];
  const uncounted = (sum, words) => sum && fold(`${words}: ${days(sum)}`, table(words, PERIODS, sum.periods));
  return [
    h(
      "section.card.answer",
      { "data-level": level, "aria-label": "Ruling" },
      h("h2", verdict),
      pairs(found.summary),
      findingList(found.findings),
      cautions(found.warnings),
      h(
        "div.buttons",
        saver("Case file", documents.case_file, "case-file.html"),
        saver("Draft request", documents.request_letter, "request.html"),
        h("span.muted", "Recorded as ", decisionButton(found.decision_id)),
      ),
    ),
    documents.timeline_svg &&
      h(
        "section.card",
        h("h2", "Timeline"),
        drawing(documents.timeline_svg, "The registered and correct tariffs over time"),
      ),
    (periods.length > 0 || found.not_backdated || found.out_of_time) &&
      h(
        "section.card",
        h("h2", "Money"),
        h("p.muted", "Correct minus registered, without VAT, so a refund is negative."),
        drawing(documents.money_svg, "The difference in each period"),
        periods.length > 0 && table("Periods", PERIODS, periods),
        found.suppliers.length > 0 && [h("h3", "By supplier"), table("Suppliers", SUPPLIERS, found.suppliers)],
        uncounted(found.not_backdated, "Not backdated"),
        uncounted(found.out_of_time, "Out of time"),
        found.delay.length > 0 && fold("What delay would lose", table("Delay", DELAYS, found.delay)),
      ),
    h("section.card", h("h2", "How it was decided"), judgementPath(found.steps)),
  ];
}
