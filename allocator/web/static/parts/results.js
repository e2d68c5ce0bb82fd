// A checked portfolio: its totals, and its results a page at a time.

import { download, get } from "../api.js";
import { h } from "../dom.js";
import { counted, day, number, pounds, signed } from "../words.js";
import { decisionButton } from "./decision.js";
import { choice, field, form, text, values } from "./forms.js";
import { VERDICTS, action, cautions, empty, loading, tested, verdictBadge } from "./notices.js";
import { figure, table } from "./table.js";

const PAGE = 50;
const TYPING_MS = 250;

const tariff = (llfc, name) => [llfc && h("code", llfc), " ", name];
// An unchecked row's tariff only repeats its own LLFC, which does not make it the correct one.
const echoed = (row) => row.verdict === "unchecked" && row.llfc_status === "kept";
const columns = (titles) => [
  ["MPAN", (row) => decisionButton(row.decision_id, row.mpan.slice(0, 30) || "(blank)"), "nowrap"],
  ["Verdict", verdictBadge, "nowrap"],
  ["Checked", (row) => tested(row.checked) || h("span.muted", "nothing"), "roomy"],
  ["Findings", (row) => row.findings?.split(" ").map((code) => h("div", { title: code }, titles[code])), "roomy"],
  ["Registered", (row) => tariff(row.registered_llfc, row.registered_tariff), "roomy"],
  ["Correct", (row) => !echoed(row) && tariff(row.llfc, row.tariff), "roomy"],
  ["Supplier", (row) => row.supplier],
  ["Correction a year", (row) => signed(row.yearly_difference_gbp), "number"],
];

export function results({ id, name, outcome }) {
  const path = `portfolios/${id}`;
  const [list, saving, position] = [h("div"), h("div"), h("span.muted", { role: "status" })];
  const findings = outcome.findings.map((each) => [each.code, `${each.title} (${number(each.mpans)})`]);
  const titles = Object.fromEntries(outcome.findings.map((each) => [each.code, each.title]));
  const filters = form(
    "form.row",
    () => turnTo(0),
    field("Verdict", choice([["", "Any"], ...Object.entries(VERDICTS)], { name: "verdict" })),
    field("Finding", choice([["", "Any"], ...findings], { name: "finding" })),
    h(
      "div.wide",
      field("Search", text({ name: "search", maxlength: 100, placeholder: "MPAN, supplier, tariff or LLFC" })),
    ),
    field(
      "Order",
      choice(
        [
          ["worst", "Worst first"],
          ["file", "As in the file"],
        ],
        { name: "order" },
      ),
    ),
  );
  let [offset, total, typing] = [0, 0, null];
  const turn = (words, by) =>
    h(
      "button",
      { type: "button", onclick: () => offset + by >= 0 && offset + by < total && turnTo(offset + by) },
      words,
    );
  const [back, forward] = [turn("Previous", -PAGE), turn("Next", PAGE)];
  filters.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(turnTo, TYPING_MS, 0);
  });

  function turnTo(first) {
    loading(list, async (current) => {
      const page = await get(`${path}/results`, { ...values(filters), offset: first, limit: PAGE });
      if (!current()) return null;
      [offset, total] = [first, page.total];
      position.textContent = total
        ? `${number(first + 1)} to ${number(first + page.results.length)} of ${number(total)}`
        : "";
      [back.ariaDisabled, forward.ariaDisabled] = [first === 0, first + PAGE >= total];
      back.hidden = forward.hidden = total <= PAGE;
      return total
        ? table("Results", columns(titles), page.results)
        : empty("No result matches", h("p", "Widen the filters to see more."));
    });
  }

  const saveResults = (words, format) =>
    action(words, saving, () =>
      download(`${path}/download`, { ...values(filters), order: null, format }, `results.${format}`),
    );
  const saveReport = (words, format) =>
    action(words, saving, () => download(`${path}/report`, { format }, `report.${format}`));
  const unpriced = outcome.unpriced
    ? `They leave out ${counted(outcome.unpriced, "wrong MPAN")} that could not be priced.`
    : "";
  // Where nothing was priced, zero would read as an all-clear.
  const sum = (amount) => (outcome.summary.right || outcome.summary.wrong > outcome.unpriced ? pounds(amount) : "–");
  turnTo(0);
  return [
    h(
      "section.card.stack",
      { "aria-label": "Totals" },
      h("h2", `${name}: ${counted(outcome.mpans, "MPAN")} on ${day(outcome.on)}`),
      h(
        "div.figures",
        Object.entries(VERDICTS).map(([name, words]) =>
          figure(name, number(outcome.summary[name]), words.toLowerCase()),
        ),
        figure("info", sum(outcome.overcharged_gbp), "overcharged a year"),
        figure("info", sum(outcome.undercharged_gbp), "undercharged a year"),
      ),
      outcome.summary.to_supply.map((each) => h("p", each.advice)),
      h(
        "small",
        `Pounds are fixed and capacity charges only, without VAT. ${unpriced} Recorded as run ${outcome.run}.`,
      ),
      cautions(outcome.warnings),
      h(
        "div.buttons",
        saveReport("Report (HTML)", "html"),
        saveReport("Report (Excel)", "xlsx"),
        saveResults("Results (CSV)", "csv"),
        saveResults("Results (Excel)", "xlsx"),
        h("small", "Results follow the filters below."),
      ),
      saving,
    ),
    h("section.card.stack", filters, list, h("div.buttons", back, forward, position)),
  ];
}
