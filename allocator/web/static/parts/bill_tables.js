// The tables of a bill, in the order in which they matter.

import { h } from "../dom.js";
import { day, label, moment, pounds } from "../words.js";
import { pricedBadge, reason } from "./case_words.js";
import { decisionButton } from "./decision.js";
import { badge } from "./notices.js";

const CAUSES = {
  band: "Another band",
  tariff: "Another tariff",
  mic: "Another agreed capacity",
  days: "Another number of days",
  rate: "Another rate",
  quantity: "Another quantity",
  incomplete: "We could not price it",
  unknown: "Too few figures to tell",
};
const EFFECTS = {
  unbilled: ["error", "Not billed"],
  incomplete: ["review"],
  estimate: ["review"],
  note: ["info", "Note"],
};

const months = new Intl.DateTimeFormat("en-GB", { month: "short", year: "numeric", timeZone: "UTC" });
const month = (row) => months.format(new Date(`${row.month}-01`));
const amount = (count, most = 3) => count.toLocaleString("en-GB", { maximumFractionDigits: most });
const kva = (count) => (count == null ? "Not given" : `${amount(count, 2)} kVA`);
// A bill of aggregated totals has an LLFC where another has an MPAN.
const whose = (row) => row.mpan ?? (row.llfc && `LLFC ${row.llfc}`);
const linked = (row) => (row.decision_id ? decisionButton(row.decision_id, whose(row)) : whose(row));
const inexact = (row) => row.status !== "complete" && h("span.under", pricedBadge(row.status));
const overOrUnder = ({ difference_gbp: by }) =>
  by == null ? "Not known" : `${pounds(Math.abs(by))} ${by > 0 ? "over" : "under"}`;

function working({ quantity, unit, days, rate, rate_per: per }) {
  const size = unit !== "MPAN" && (quantity == null ? `unknown ${unit}` : `${amount(quantity)} ${unit}`);
  const pence = `${amount(rate, 10)}p${per === "month" ? " a month" : ""}`;
  return [size, days != null && `${amount(days)} days`, pence].filter(Boolean).join(" × ");
}

function headroom({ headroom_kva: room }) {
  if (room == null) return "Not known";
  return room < 0 ? badge("error", `${kva(-room)} over`) : kva(room);
}

export const BILL_TABLES = {
  differences: {
    title: "Differences",
    lead: "The largest first. Another tariff, band or capacity can start a case. Query any other with whoever sent the invoice.",
    columns: (startCase) => [
      ["For", linked, "nowrap"],
      ["Charge", (row) => [label(row.component), h("small.under", month(row))]],
      ["Invoiced", (row) => pounds(row.invoiced_gbp), "number"],
      ["Calculated", (row) => pounds(row.calculated_gbp) ?? "Not priced", "number"],
      ["Difference", overOrUnder, "number"],
      ["Likely cause", (row) => [CAUSES[row.cause] ?? label(row.cause), h("small.under", row.detail)], "roomy"],
      [
        "Case",
        (row) =>
          row.starts_case && h("button.small", { type: "button", onclick: () => startCase(row) }, "Start a case"),
        "nowrap",
      ],
    ],
  },
  problems: {
    title: "Problems",
    lead: "What was not billed, was left incomplete or was estimated, and why.",
    columns: () => [
      ["For", linked, "nowrap"],
      ["Days", (row) => row.from && (row.from === row.to ? day(row.from) : `${day(row.from)} to ${day(row.to)}`)],
      ["Effect", (row) => badge(EFFECTS[row.effect][0], EFFECTS[row.effect][1] ?? label(row.effect))],
      ["Why", (row) => reason(row.message), "roomy"],
    ],
  },
  peaks: {
    title: "Peak and headroom",
    lead: "Each month's greatest half hour against the agreed capacity, with the least headroom first.",
    columns: () => [
      ["MPAN", whose, "nowrap"],
      ["Month", month, "nowrap"],
      ["Peak", (row) => [kva(row.peak_kva), inexact(row)], "number"],
      ["Half hour from", (row) => moment(row.at)],
      ["Agreed", (row) => kva(row.capacity_kva), "number"],
      ["Headroom", headroom, "number"],
    ],
  },
  lines: {
    title: "Charges",
    lead: "Rates are in pence, as published.",
    columns: () => [
      ["For", linked, "nowrap"],
      ["Month", month, "nowrap"],
      ["Tariff", (row) => row.tariff, "roomy"],
      ["Charge", (row) => label(row.component)],
      ["Working", working],
      ["Amount", (row) => [pounds(row.amount_gbp) ?? "Not priced", inexact(row)], "number"],
    ],
  },
};
