// Says which published data is missing, and gets it.

import { get } from "../api.js";
import { h } from "../dom.js";
import { aprilYear, listed, yearName } from "../words.js";
import { once } from "./acting.js";
import { importer } from "./importing.js";
import { loading } from "./notices.js";
import { dropZone } from "./upload.js";

/** A distributor's own page. The address comes from the rule pack, and is followed only by a click. */
export const publisherLink = ({ page, name }, words = `the page of ${name}`) =>
  /^https?:\/\//.test(page)
    ? h("a", { href: page, target: "_blank", rel: "noreferrer" }, words)
    : `the website of ${name}`;

const importers = new WeakMap();

/** The last offer's importer is carried on while some of its want is unmet, since it is saying why. */
function importerFor(distributors, years, arrived) {
  const last = importers.get(arrived);
  const within = (now, before) => now.every((each) => before.includes(each));
  const isUnmet = last && within(distributors, last.distributors) && within(years, last.years);
  const bringing = isUnmet ? last.bringing : importer(() => void arrived());
  importers.set(arrived, { distributors, years, bringing });
  return bringing;
}

/** Without this, the offer would seem to contradict the Published data tab. */
async function heldElsewhere(wanted, [year, ...more]) {
  if (more.length || !wanted.length) return null;
  const held = (await get("schedules")).schedules.filter((each) => aprilYear(each.effective_from) === year);
  const ids = new Set(held.map((each) => each.distributor));
  const names = wanted.filter((each) => ids.has(each.distributor)).map((each) => each.name);
  return names.length > 0 && h("p", `For ${listed(names)}, what is held is not for the GSP group that is needed.`);
}

/**
 * `distributors` are ids, and none means all. `years` are numbers, with 2025 for 2025/26.
 * `arrived` is called when an update or an import has ended, so that the caller can decide again.
 */
export function missingData({ distributors = [], years }, arrived) {
  const bringing = importerFor(distributors, years, arrived);
  const advice = h("div.stack");
  loading(advice, async () => {
    const wanted = (await get("distributors")).filter((each) => distributors.includes(each.distributor));
    const isCollected = ({ collected }) => collected && years.some((year) => year >= collected[0]);
    const offered = !wanted.length || wanted.some(isCollected);
    const when = listed(years.map(yearName));
    const [schedule, is] = wanted.length * years.length > 1 ? ["schedules", "are"] : ["schedule", "is"];
    const what = wanted.length
      ? `The ${schedule} of charges of ${listed(wanted.map((each) => each.name))} for ${when} ${is} not held.`
      : "No distributor's schedule of charges has been imported yet, and no Market Domain Data.";
    const byHand = wanted.length
      ? wanted.map((each, at) => [at > 0 && (at < wanted.length - 1 ? ", " : " and "), publisherLink(each)])
      : "a distributor's website";
    const update = once(() => bringing.update(distributors, years));
    return [
      h("p", what, " Without that, a tariff and band can be decided, but most LLFCs cannot be checked or priced."),
      await heldElsewhere(wanted, years),
      h(
        "div.buttons",
        h(offered ? "button.primary" : "button", { type: "button", onclick: update }, "Get the published data"),
        h(
          "small",
          offered ? `It gets what the collection has of ${when}.` : "The collection is not known to have it.",
        ),
      ),
      h("p", "Or download the “Schedule of charges and other tables” from ", byHand, ", and drop it here."),
      dropZone("Drop the workbook here, or choose it", "An Excel file, or a zip of them.", true, bringing.importFiles),
    ];
  });
  const heading = h("h2", "Published data is missing");
  return h("section.card.stack.missing", { "aria-label": "Missing data" }, heading, advice, bringing.element);
}
