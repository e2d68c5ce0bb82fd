// One distributor's published rates, and a search of them by LLFC.

import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { chargingYear, day, label } from "../words.js";
import { choice, field, form, options, setValues, text, values } from "./forms.js";
import { cautions, loading } from "./notices.js";
import { table } from "./table.js";

const SECTIONS = {
  tariffs: "Tariffs",
  sites: "EHV sites",
  ldno: "LDNO tariffs",
  "time-bands": "Time bands",
  losses: "Loss factors",
  limits: "Band limits",
};
const WITH_LLFCS = ["tariffs", "sites", "losses"];
const ROOMY = ["tariff", "site", "name"];
const HEADINGS = { id: "MPAN or MSID", llfcs: "LLFCs", red: "Red, black or rate 1", amber: "Amber, yellow or rate 2" };
const WORDS = { no_mic: "LV, no agreed capacity", lv: "LV", hv: "HV", ehv: "EHV" };

export const publisherName = ({ distributor, name }) => `${distributor} ${name ?? ""}`.trim();

export function scheduleViewer(groupName) {
  const [distributor, year, group] = ["distributor", "year", "group"].map((name) => choice([], { name }));
  const entry = form(
    "form.row",
    draw,
    field("Distributor", distributor),
    field("Charging year", year),
    field("GSP group", group),
    field("Section", choice(Object.entries(SECTIONS), { name: "section" })),
    field("Find an LLFC or a name", text({ name: "wanted", size: 14, maxlength: 100 })),
  );
  const rows = h("div.stack");
  const element = h("section.card.stack", { "aria-label": "Rates", tabindex: -1 }, h("h2", "Rates"), entry, rows);
  let [held, homes, thisYear, fetched] = [[], new Map(), null, new Map()];
  entry.addEventListener("input", ({ target }) =>
    choose({ ...values(entry), ...(target === distributor && { group: null }) }),
  );

  /** Each list offers only what is held under the choices before it. A distributor opens on its own group. */
  function choose(wanted) {
    const narrow = (list, editions, valueOf, wordsOf, ...preferred) => {
      fill(list, options([...new Map(editions.map((each) => [valueOf(each), wordsOf(each)]))]));
      list.value = preferred.find((one) => editions.some((each) => valueOf(each) === one)) ?? list.options[0].value;
      return editions.filter((each) => valueOf(each) === list.value);
    };
    const yearOf = (each) => chargingYear(each.effective_from);
    const keyOf = (each) => `${each.gsp_group} ${each.effective_from}`;
    const wordsOf = ({ gsp_group: id, effective_from: from }) =>
      groupName(id) + (from.endsWith("04-01") ? "" : `, from ${day(from)}`);
    setValues(entry, wanted);
    const own = narrow(distributor, held, (each) => each.distributor, publisherName, wanted.distributor);
    const editions = narrow(year, own, yearOf, yearOf, wanted.year, thisYear, yearOf(own.at(-1)));
    const keyIn = (id) => editions.filter((each) => each.gsp_group === id).map(keyOf)[0];
    narrow(
      group,
      editions,
      keyOf,
      wordsOf,
      wanted.group,
      keyIn(wanted.group?.slice(0, 2)),
      keyIn(homes.get(distributor.value)),
    );
    keep("schedule", values(entry));
    return draw();
  }

  function draw() {
    const { section, wanted } = values(entry);
    const [gsp_group, on] = group.value.split(" ");
    function listingOf(name) {
      const key = `${distributor.value} ${group.value} ${name}`;
      const forget = (error) => (fetched.delete(key), Promise.reject(error));
      if (!fetched.has(key))
        fetched.set(key, get(`schedules/${distributor.value}`, { gsp_group, on, section: name }).catch(forget));
      return fetched.get(key);
    }
    return loading(rows, async () => {
      const names = [...new Set([section, ...(wanted ? WITH_LLFCS : [])])];
      const listings = await Promise.all(names.map(listingOf));
      const found = listings.map((each, at) => listing(SECTIONS[names[at]], each, matching(each.rows, wanted)));
      const none = wanted && !found.some(Boolean) && h("p.notice", `This schedule does not print “${wanted}”.`);
      return [h("p.muted", listings[0].summary), cautions(listings[0].warnings), none, found];
    });
  }

  return {
    element,
    open: (wanted) => (choose({ ...values(entry), group: null, ...wanted }), element.focus()),
    hold(schedules, publishers, today) {
      [held, thisYear, fetched] = [schedules, chargingYear(today), new Map()];
      homes = new Map(publishers.map((each) => [each.distributor, each.gsp_group]));
      if (held.length) choose(recall("schedule") ?? {});
    },
  };
}

/** The rows with that code. Only text that is too long for a code is looked for in names. */
function matching(rows, wanted) {
  const sought = wanted.toUpperCase();
  const hasCode = (row) => `${row.llfc ?? row.llfcs ?? ""}`.split(" ").includes(sought.padStart(3, "0"));
  const hasName = (row) =>
    [row.tariff, row.site, row.name, row.id].some((each) => each?.toUpperCase().includes(sought));
  return wanted ? rows.filter(sought.length > 3 || /^[A-Z]{2}$/.test(sought) ? hasName : hasCode) : rows;
}

function listing(title, { columns, units }, rows) {
  const heading = (name) => (HEADINGS[name] ?? label(name)) + (units[name] ? ` (${units[name]})` : "");
  const numeric = (name) => name in units || /^(period|upper)_/.test(name);
  const cell = (name) => (row) =>
    ["group", "table", "band"].includes(name) && row[name] ? (WORDS[row[name]] ?? label(row[name])) : row[name];
  const shown = columns.map((name) => [
    heading(name),
    cell(name),
    numeric(name) ? "number" : ROOMY.includes(name) && "roomy",
  ]);
  return rows.length > 0 && [h("h3", title), h("div.capped", table(title, shown, rows))];
}
