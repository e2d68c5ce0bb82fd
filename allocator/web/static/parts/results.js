// A checked portfolio. Its totals, results, reports and further jobs all follow one filter.

import { download, get, present } from "../api.js";
import { fill, h } from "../dom.js";
import { go } from "../router.js";
import { aprilYear, counted, day, findingName, moment, number, pounds, signed } from "../words.js";
import { decisionButton } from "./decision.js";
import { choice, field, form, setValues, text, values } from "./forms.js";
import { missingData } from "./missing.js";
import { VERDICTS, action, cautions, empty, loading, tested, verdictBadge } from "./notices.js";
import { paged } from "./paging.js";
import { reporting } from "./reporting.js";
import { codes, figure, table } from "./table.js";

const PAGE = 50;
const TYPING_MS = 250;
const ORDERS = { worst: "Worst first", file: "As in the file" };
const LEVELS = { error: "Errors", review: "To review", info: "Notes" };

const tariff = (llfc, name) => [llfc && h("code", llfc), " ", name];
// An unchecked row's tariff only repeats its own LLFC, which does not make it the correct one.
const echoed = (row) => row.verdict === "unchecked" && row.llfc_status === "kept";
const isOpen = (row) => ["wrong", "review"].includes(row.verdict);

function correct(row) {
  if (row.verdict !== "review" || row.tariff !== row.registered_tariff)
    return !echoed(row) && row.tariff && tariff(row.llfc, row.tariff);
  const band = row.indicative_band !== row.band && row.indicative_band;
  return h("span.muted", band ? `Perhaps Band ${band}` : "In doubt");
}

function correction(row) {
  if (row.verdict === "review") return row.yearly_review_gbp != null && `${signed(row.yearly_review_gbp)} if confirmed`;
  return signed(row.yearly_difference_gbp) ?? (row.verdict === "wrong" && h("span.muted", "not priced"));
}

function filterForm(whole, apply) {
  const any = (name, list) => choice([["", "Any"], ...list], { name });
  const party = ({ id, name, mpans }) => [id, `${name ? `${name}, ${id}` : id} (${number(mpans)})`];
  const verdicts = Object.entries(VERDICTS).map(([name, words]) => [name, `${words} (${number(whole.summary[name])})`]);
  const finding = any("finding", []);
  for (const [level, label] of Object.entries(LEVELS)) {
    const option = ({ code, title }) => h("option", { value: code }, title);
    const own = whole.findings.filter((each) => each.level === level);
    if (own.length) finding.append(h("optgroup", { label }, own.map(option)));
  }
  return form(
    "form.filters",
    apply,
    field("Verdict", any("verdict", verdicts)),
    field("Distributor", any("distributor", whole.distributors.map(party))),
    field("Supplier", any("supplier", whole.suppliers.map(party))),
    field("Finding", finding),
    field("Search", text({ name: "search", maxlength: 100, placeholder: "MPAN, tariff or LLFC" })),
  );
}

function inWords({ verdict, distributor, supplier, finding, search }) {
  const parts = [
    supplier && `supplier ${supplier}`,
    distributor && `distributor ${distributor}`,
    verdict && `verdict “${VERDICTS[verdict]}”`,
    finding && `finding “${findingName(finding)}”`,
    search && `search for “${search}”`,
  ];
  return parts.filter(Boolean).join(", ");
}

function figures({ summary, costs }) {
  const duos = costs.find((each) => each.part === "duos");
  // Where something was not checked at all, or not priced, zero would read as an all-clear.
  function sum(cost, way) {
    const amount = cost[`${way}_gbp`];
    if (!amount && cost.unpriced) return "Not priced";
    return summary.right + summary.wrong ? pounds(amount) : "Not known";
  }
  function doubts({ estimated_gbp: estimated, unpriced }) {
    const lacking = unpriced > 0 && `Not priced in full for ${counted(unpriced, "MPAN")}.`;
    return [estimated > 0 && `${pounds(estimated)} is estimated.`, lacking].filter(Boolean).join(" ");
  }
  const columns = [
    ["A year, without VAT", (each) => each.title],
    ["Overcharged", (each) => sum(each, "overcharged"), "number"],
    ["Undercharged", (each) => sum(each, "undercharged"), "number"],
    ["How sure", (each) => doubts(each) || "Exact.", "aside"],
  ];
  const year = (way) => (duos.unpriced && duos[`${way}_gbp`] ? "a year, as far as priced" : "a year");
  return [
    h(
      "div.figures",
      Object.entries(VERDICTS).map(([name, words]) => figure(name, number(summary[name]), words.toLowerCase())),
      ["overcharged", "undercharged"].map((way) => figure("info", sum(duos, way), `DUoS ${way} ${year(way)}`)),
    ),
    summary.wrong > 0 && table("What the errors cost", columns, costs),
    summary.to_supply.map((each) => h("p", each.advice)),
  ];
}

/**
 * `check` is a kept check. `view` is how the user last left it, and is edited in place; `changed` hears of that.
 * `again` is called after an import of published data.
 */
export async function results(check, view, changed, again) {
  const { id, name, files, outcome } = check;
  const path = `portfolios/${id}`;
  const [whole, earlier] = await Promise.all([get(`${path}/totals`), get(`${path}/earlier`)]);
  const [totals, scope, saving] = [h("div.stack"), h("div.buttons", { role: "status" }), h("div")];
  const filters = filterForm(whole, () => apply());
  const order = choice(Object.entries(ORDERS), { onchange: () => ((view.order = order.value), list.turnTo(0)) });
  const filter = () => present(values(filters));
  const checked = () => ({ id, name, on: outcome.on, files, filter: filter(), words: inWords(filter()) });
  const fileName = (what, format) => {
    const { supplier, distributor, ...others } = filter();
    const parts = [what, supplier, distributor, Object.keys(others).length && "filtered", outcome.on];
    return `${parts
      .filter(Boolean)
      .join("-")
      .replace(/[^\w-]+/g, "_")}.${format}`;
  };

  const dispute = ({ mpan }) => {
    const onclick = () => go("dispute", { mpan, checked: checked() });
    return h("button.small", { type: "button", "aria-label": `Dispute ${mpan}`, onclick }, "Dispute");
  };
  const columns = [
    ["MPAN", (row) => decisionButton(row.decision_id, row.mpan?.slice(0, 30) || "(blank)"), "nowrap"],
    ["Verdict", (row) => [verdictBadge(row), row.checked && h("small.tested", `Checked: ${tested(row.checked)}`)]],
    ["Findings", (row) => row.findings && codes(row.findings, row.status)],
    ["Registered", (row) => row.registered_llfc && tariff(row.registered_llfc, row.registered_tariff)],
    ["Correct", correct],
    ["Supplier", (row) => row.supplier && h("span", { "data-verbatim": true }, row.supplier)],
    ["Correction a year", correction, "number"],
    ["Next", (row) => isOpen(row) && dispute(row)],
  ];
  const list = paged(
    PAGE,
    (page) => get(`${path}/results`, { ...filter(), order: order.value, ...page }),
    (page) =>
      page.total
        ? table("Results", columns, page.results)
        : empty("No result matches", h("p", "Widen the filter to see more.")),
    (offset) => ((view.offset = offset), changed()),
  );
  const report = reporting({ path, on: outcome.on, earlier, filter, fileName, view, changed });

  function apply(offset = 0) {
    clearTimeout(typing);
    const wanted = (view.filter = filter());
    const clear = () => (filters.reset(), apply(), filters.elements.verdict.focus());
    fill(saving);
    list.turnTo(offset);
    report.refresh();
    loading(totals, async (current) => {
      const words = inWords(wanted);
      const found = words ? await get(`${path}/totals`, wanted) : whole;
      const shown = `${number(found.mpans)} of ${counted(whole.mpans, "MPAN")}: ${words}. Everything below is for these alone.`;
      const button = h("button.small", { type: "button", onclick: clear }, "Clear the filter");
      if (current()) fill(scope, words && [h("b", shown), button]);
      return figures(found);
    });
  }

  let typing = null;
  filters.addEventListener("input", () => {
    clearTimeout(typing);
    totals.ariaBusy = "true";
    typing = setTimeout(apply, TYPING_MS);
  });
  setValues(filters, view.filter);
  order.value = view.order ?? "worst";
  apply(view.offset);

  const onward = (words, name) =>
    h("button", { type: "button", onclick: () => go(name, { checked: checked() }) }, words);
  const save = (words, format) =>
    action(words, saving, () => download(`${path}/download`, { ...filter(), format }, fileName("results", format)));
  const what = counted(outcome.mpans, check.registration ? "new registration" : "MPAN");
  return [
    whole.without_schedule.length > 0 &&
      missingData({ distributors: whole.without_schedule, years: [aprilYear(outcome.on)] }, again),
    h(
      "section.card.stack",
      { "aria-label": "Totals" },
      h("h2", h("span", { "data-verbatim": true }, name), `: ${what} on ${day(outcome.on)}`),
      cautions(outcome.warnings),
      filters,
      scope,
      totals,
      h(
        "div.buttons",
        onward("Bands", "bands"),
        onward("Claims and letters", "claims"),
        onward("Bill or invoice check", "bill"),
      ),
      h("small", `Checked on ${moment(check.at)}, and recorded as run ${outcome.run}.`),
    ),
    report.element,
    h(
      "section.card.stack",
      { "aria-label": "Each MPAN" },
      h("h2", "Each MPAN"),
      h("div.row", field("Order", order), save("Results (CSV)", "csv"), save("Results (Excel)", "xlsx")),
      saving,
      list.element,
      h("small", "A correction is of the fixed and capacity charges. Below zero, the customer would pay less."),
    ),
  ];
}
