import { h } from "../dom.js";
import { findingLevels, findingName } from "../words.js";
import { levelBadge } from "./notices.js";

const MOST_ON_A_PHONE = 3;

/**
 * Each column is [heading, cell of a row, class]. On a phone, each row of a wide table becomes a list of its cells
 * under their headings. Where the headings hold controls, it scrolls within its own frame instead.
 */
export function table(name, columns, rows) {
  const head = columns.map(([heading, , kind]) => h("th", { scope: "col", class: kind }, heading));
  const worded = (heading) => (typeof heading === "string" ? heading : null);
  const stacks = columns.length > MOST_ON_A_PHONE && !head.some((each) => each.querySelector("select, input, button"));
  const body = rows.map((row) =>
    h(
      "tr",
      columns.map(([heading, cell, kind]) => h("td", { class: kind, "data-label": worded(heading) }, cell(row))),
    ),
  );
  const frame = { tabindex: 0, role: "region", "aria-label": name };
  return h("div.scroll", frame, h("table", { class: stacks && "stacks" }, h("thead", h("tr", head)), h("tbody", body)));
}

/** Pairs of a name and a value. Those with no value are left out. */
export const pairs = (list) =>
  h(
    "dl.pairs",
    list.filter(([, value]) => value != null && value !== "").map(([name, value]) => [h("dt", name), h("dd", value)]),
  );

export const figure = (level, value, words) =>
  h("div.figure", { "data-level": level }, h("b", value), h("span", words));

/** A result's findings in words, from their codes and its status. */
export function codes(findings, status) {
  const item = (code) => h("li", levelBadge(findingLevels(code, status)), " ", findingName(code));
  return h("ul.codes", (findings ?? "").split(" ").filter(Boolean).map(item));
}

export const fold = (summary, ...content) => h("details", h("summary", summary), ...content);
