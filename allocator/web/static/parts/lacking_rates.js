// An offer to get the schedules for want of which some days were not priced.

import { h } from "../dom.js";
import { chargingYear } from "../words.js";
import { missingData } from "./missing.js";
import { fold } from "./table.js";

const yearOf = (iso) => parseInt(chargingYear(iso));

/** The distributors and years of some spans, each with its `mpan`, `from` and `to`. */
export function lackingFor(spans) {
  const years = spans.flatMap(({ from, to }) => Array.from({ length: yearOf(to) - yearOf(from) + 1 }, (_, at) => yearOf(from) + at));
  return { distributors: [...new Set(spans.map((each) => each.mpan.slice(0, 2)))], years: [...new Set(years)].sort() };
}

/** It is folded away if there is an answer without them. `again` is called when they have come. */
export function lackingRates(lacking, answered, again) {
  if (!lacking.years.length) return null;
  const offer = missingData(lacking, again);
  return answered ? h("div.card", fold("Get the rates of the years that were not priced", offer)) : offer;
}
