// What disputes, claims and the register call things, and the fields that their forms share.

import { h } from "../dom.js";
import { pounds } from "../words.js";
import { paged } from "./paging.js";
import { table } from "./table.js";
import { choice, field, text, tick } from "./forms.js";
import { badge } from "./notices.js";

export const GROUNDS = {
  voltage: "Voltage of connection",
  band: "Residual charging band",
  lv_substation: "LV Substation tariff",
  non_final_demand: "Non-Final Demand",
  backup: "Back-up Connection",
  capacity: "Agreed capacity",
  import_export: "Import or export details",
  metering_location: "Metering location",
  metering_data: "Metering information",
};
const REQUESTERS = { customer: "The customer", supplier: "The supplier", third_party: "A third party" };
const PRICED = {
  complete: ["ok", "Exact"],
  estimate: ["review", "Estimate"],
  partial: ["review", "Priced in part"],
  incomplete: ["review", "Incomplete"],
  unpriced: ["unchecked", "Not priced"],
  none: ["info", "Not backdated"],
};

export const pricedBadge = (status, whatIf) => (whatIf ? badge("review", "What if") : badge(...PRICED[status]));
/** Of an amount that is correct minus registered. */
export const owed = (amount) =>
  amount == null ? null : amount ? `${pounds(Math.abs(amount))} ${amount < 0 ? "refund" : "to pay"}` : pounds(0);

/** A long reason shows its first sentence, and opens for the rest. */
export function reason(words) {
  const [, first, rest] = words?.match(/^(.{20,}?\.) ([A-Z].{60,})$/s) ?? [];
  return rest ? h("details.reason", h("summary", first), rest) : words && h("small.under", words);
}

/** A table of rows that are all in hand, so many at a time. */
export function pagedTable(name, columns, rows, most) {
  const page = async ({ offset, limit }) => ({ total: rows.length, shown: rows.slice(offset, offset + limit) });
  const pages = paged(most, page, ({ shown }) => table(name, columns, shown));
  pages.turnTo(0);
  return pages.element;
}

export const unsigned = ({ requester_name: signer, customer }) =>
  signer || customer ? [] : ["The letter does not say who it is from. Give a name under “Signed by” or “Customer”."];

export const area = (name) => h("textarea.growing", { name, rows: 2 });
export const lines = (typed) =>
  typed
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);

export const whoAsks = () => [
  h(
    "div.grid",
    field("Asked by", choice(Object.entries(REQUESTERS), { name: "requester" })),
    field("Signed by", text({ name: "requester_name" })),
    field("Customer", text({ name: "customer" })),
    field("Your reference", text({ name: "reference" })),
  ),
  field("Evidence enclosed", area("evidence"), "One item to a line. A request is not complete without any."),
  h(
    "div.row",
    tick("letter_of_authority", "A letter of authority goes with it"),
    tick("supplier_acknowledged", "The supplier has acknowledged it"),
  ),
];

export const otherRates = () =>
  h(
    "div.sentences",
    tick("host_rates", "Estimate on the host's rates where an embedded network's are not held"),
    tick("estimate_rates", "Estimate on another network's rates in the same GSP group where none are held"),
  );
