// An offer to get the schedules for want of which some days were not priced.

import { h } from "../dom.js";
import { aprilYear } from "../words.js";
import { missingData } from "./missing.js";
import { fold } from "./table.js";

const offers = new WeakMap();

/** The distributors and years of some spans, each with its `mpan`, `from` and `to`. */
export function lackingFor(spans) {
  const [distributors, years] = [new Set(), new Set()];
  for (const { mpan, from, to } of spans.filter((each) => each.mpan?.length > 4)) {
    distributors.add(mpan.slice(0, 2));
    for (let year = aprilYear(from); year <= aprilYear(to); year++) years.add(year);
  }
  return { distributors: [...distributors], years: [...years].sort() };
}

/** It is folded away if there is an answer without them. `again` is called when they have come. */
export function lackingRates(lacking, answered, again) {
  if (!lacking.years.length) return null;
  // While the want is the same so is the offer, which says why an update brought nothing.
  const want = JSON.stringify([lacking, answered]);
  if (offers.get(again)?.want !== want) {
    const offer = missingData(lacking, again);
    const element = answered ? h("div.card", fold("Get the rates of the years that were not priced", offer)) : offer;
    offers.set(again, { want, element });
  }
  return offers.get(again).element;
}
