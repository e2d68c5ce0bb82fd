// A bill for a portfolio or for a supplier's totals, and any invoices held against it.

import { h } from "../dom.js";
import { BILL_TABLES } from "../parts/bill_tables.js";
import { otherRates, pagedTable, pricedBadge } from "../parts/case_words.js";
import { choice, date, field, form, values } from "../parts/forms.js";
import { lackingFor, lackingRates } from "../parts/lacking_rates.js";
import { action, cautions } from "../parts/notices.js";
import { pricing } from "../parts/pricing.js";
import { figure } from "../parts/table.js";
import { go } from "../router.js";
import { day, number, pounds } from "../words.js";

const PAGE = 20;
const TARIFFS = [
  ["", "The correct tariff"],
  ["registered", "The registered tariff"],
];

/** The first and last days of the month that is so many on from a day's. */
function monthOf(iso, months = 0) {
  const [year, month] = iso.split("-").map(Number);
  const on = (at, date) => new Date(Date.UTC(year, at + months, date)).toISOString().slice(0, 10);
  return { from: on(month - 1, 1), to: on(month, 0) };
}

export default function billView({ today, limits }) {
  const usual = monthOf(today, -1);
  const entry = form(
    "form.card.stack",
    () => job.work(),
    h("h2", "The days and the tariff"),
    h(
      "div.grid",
      field("From", date({ name: "from", value: usual.from, required: true })),
      field("To", date({ name: "to", value: usual.to, required: true }), "Both days are billed."),
      field("Bill on", choice(TARIFFS, { name: "basis" }), "The registered tariff checks only an invoice's sums."),
    ),
    otherRates(),
    h("div.buttons", h("button.primary", "Work out the bill")),
  );
  const job = pricing({
    name: "bill",
    path: "bills",
    picking: {
      kinds: ["portfolio", "consumption", "invoice", "aggregated"],
      words: "Drop a portfolio, consumption, invoices or a supplier's totals here, or choose them",
      limits,
    },
    entry,
    ask: ({ basis, ...typed }) => ({ ...typed, as_registered: Boolean(basis) }),
    show,
  });

  function startCase({ mpan }) {
    const { host_rates, estimate_rates } = values(entry);
    go("dispute", { mpan, checked: { files: job.files() }, invoice: true, fields: { host_rates, estimate_rates } });
  }

  function show(outcome, { fields, words }) {
    const { counts, differences, peaks } = outcome;
    const unbilled = !counts.lines && outcome.status !== "complete";
    const breached = peaks.some((each) => each.headroom_kva < 0);
    const section = ([name, { title, lead, columns }]) => {
      const [rows, outlet] = [outcome[name], h("div")];
      const part = counts[name] > rows?.length && `The workbook has all ${number(counts[name])}.`;
      const saver = action(`${title} (Excel)`, outlet, () => job.saveFile(name, `bill-${name}-${fields.from}.xlsx`));
      return (
        rows?.length > 0 &&
        h(
          "section.card.stack",
          h("div", h("h2", title), h("p.muted", lead)),
          pagedTable(title, columns(startCase), rows, PAGE),
          h("div.buttons", saver, h("small", part)),
          outlet,
        )
      );
    };
    return [
      h(
        "section.card.stack",
        { "aria-label": "Totals" },
        h("h2", `${day(fields.from)} to ${day(fields.to)}${words ? `: ${words}` : ""}`),
        h(
          "div.figures.sums",
          unbilled
            ? figure("unchecked", "Not billed", "The reasons are below")
            : figure(
                "info",
                pounds(outcome.total_gbp),
                outcome.standing_only
                  ? "in fixed and capacity charges alone"
                  : ["without VAT ", pricedBadge(outcome.status)],
              ),
          differences &&
            figure(counts.differences ? "error" : "ok", number(counts.differences), "differences from the invoice"),
          breached && figure("error", "Exceeded", "An agreed capacity was passed"),
        ),
        h(
          "div.sentences",
          outcome.summary.map((each) => h("p", each)),
        ),
        cautions(outcome.warnings),
        h(
          "p",
          h(
            "button.link",
            { type: "button", onclick: () => entry.elements.from.focus() },
            "Change the files or the days",
          ),
        ),
      ),
      lackingRates(lackingFor(outcome.problems.filter((each) => each.code === "NO_SCHEDULE")), !unbilled, job.work),
      Object.entries(BILL_TABLES).map(section),
    ];
  }

  return {
    title: "Work out a bill, or check an invoice",
    lead: "Charges by month and component, each month's peak and headroom, and where an invoice differs.",
    body: job.restore(),
    async enter({ work }) {
      const untouched = Object.entries(usual).every(([name, value]) => entry.elements[name].value === value);
      if (work && untouched && work.checked.on < usual.from)
        for (const [name, value] of Object.entries(monthOf(work.checked.on))) entry.elements[name].value = value;
      await job.take(work?.checked);
    },
  };
}
