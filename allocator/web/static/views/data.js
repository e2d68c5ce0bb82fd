// Importing published data, and what is held.

import { get, present } from "../api.js";
import { fill, h } from "../dom.js";
import { choice, field, form, text, values } from "../parts/forms.js";
import { badge, cautions, loading } from "../parts/notices.js";
import { fold, table } from "../parts/table.js";
import { dropZone, send } from "../parts/upload.js";
import { chargingYear, counted, day, label, number } from "../words.js";

const LEVELS = { added: "ok", supersedes: "ok", older: "review", refused: "error" };
const SECTIONS = [
  ["tariffs", "Tariffs"],
  ["sites", "EHV sites"],
  ["ldno", "LDNO tariffs"],
  ["time-bands", "Time bands"],
  ["losses", "Loss factors"],
  ["limits", "Band limits"],
];

export default function dataView({ limits }) {
  const [progress, outcome, held, schedule] = [h("div"), h("div"), h("div.stack"), h("div", { tabindex: -1 })];
  const hint =
    "Distributors' “Schedule of charges and other tables” workbooks, zips of them, or Elexon's Market Domain Data tables.";
  const entry = form(
    "form.card.stack",
    () => {},
    dropZone("Drop workbooks here, or choose them", hint, true, importFiles),
    fold(
      "If a workbook does not say whose it is",
      h(
        "div.grid",
        field("Distributor's id", text({ name: "distributor" })),
        field("GSP group", text({ name: "gsp_group" })),
      ),
    ),
  );

  function importFiles(files) {
    const body = new FormData();
    for (const file of files) body.append("files", file);
    for (const [name, value] of Object.entries(present(values(entry)))) body.append(name, value);
    fill(outcome);
    loading(outcome, async () => {
      const job = await send("imports", body, limits.upload_bytes, progress, null).finally(() => fill(progress));
      refresh();
      return imported(job.outcome);
    });
  }

  function refresh() {
    loading(held, async () => {
      const { schedules, mdd } = await get("schedules");
      return [coverage(schedules, open), schedule, marketData(mdd)];
    });
  }

  function open(editions) {
    const rows = h("div.stack");
    const edition = choice(editions.map((each, at) => [at, `${each.gsp_group}, from ${day(each.effective_from)}`]));
    const section = choice(SECTIONS);
    function show() {
      const { distributor, gsp_group, effective_from: on } = editions[edition.value];
      loading(rows, async () =>
        listing(await get(`schedules/${distributor}`, { gsp_group, on, section: section.value })),
      );
    }
    const heading = h(
      "h2",
      `${editions[0].name ?? editions[0].distributor}, ${chargingYear(editions[0].effective_from)}`,
    );
    fill(
      schedule,
      h(
        "section.card.stack",
        heading,
        h("div.row", { onchange: show }, field("Schedule", edition), field("Section", section)),
        rows,
      ),
    );
    show();
    schedule.focus();
  }

  return {
    title: "Published data",
    lead: "Tariffs and bands need no import. LLFCs and pounds need the distributor's schedule for the year.",
    body: h("div.stack", entry, progress, outcome, held),
    enter: refresh,
  };
}

function imported({ summary, files, warnings }) {
  const what = (each) =>
    each.table ?? (each.distributor && `${each.distributor} ${each.gsp_group}, ${chargingYear(each.effective_from)}`);
  const columns = [
    ["File", (each) => each.file, "roomy"],
    ["Outcome", (each) => badge(LEVELS[each.state] ?? "info", label(each.state))],
    ["Holds", what, "nowrap"],
    ["Detail", (each) => each.detail, "roomy"],
  ];
  const refusedFirst = files.toSorted((a, b) => (b.state === "refused") - (a.state === "refused"));
  const mistakes = [
    ["File", (each) => each.file, "roomy"],
    ["Place", (each) => each.place],
    ["Problem", (each) => each.problem, "roomy"],
  ];
  return h(
    "section.card.stack",
    h("div", { role: "status" }, h("h2", summary)),
    h("div.capped", table("Imported files", columns, refusedFirst)),
    warnings.length > 0 && fold("The publishers' mistakes", h("div.capped", table("Warnings", mistakes, warnings))),
  );
}

function coverage(schedules, open) {
  const yearOf = (each) => chargingYear(each.effective_from);
  const years = [...new Set(schedules.map(yearOf))].sort();
  const cell = (year) => (own) => {
    const editions = own.filter((each) => yearOf(each) === year);
    const groups = [...new Set(editions.map((each) => each.gsp_group))];
    if (!groups.length) return h("span.muted", "–");
    const words = groups.length > 1 ? counted(groups.length, "group") : groups[0];
    return h(
      "button.held",
      { type: "button", "aria-label": `${own[0].distributor}, ${year}: ${words}`, onclick: () => open(editions) },
      words,
    );
  };
  const columns = [
    ["Distributor", (own) => [h("code", own[0].distributor), " ", own[0].name], "roomy"],
    ...years.map((year) => [year, cell(year), "nowrap"]),
  ];
  return h(
    "section.card",
    h("h2", "Schedules held"),
    h(
      "p.muted",
      `${counted(schedules.length, "schedule")}, by charging year and GSP group. Open one to see its rates.`,
    ),
    table("Schedules held", columns, [...Map.groupBy(schedules, (each) => each.distributor).values()]),
  );
}

function marketData(tables) {
  const columns = [
    ["Table", (each) => each.table],
    ["Version", (each) => [each.version, each.extract && " (extract)"]],
    ["Rows", (each) => number(each.rows), "number"],
    ["File", (each) => each.source],
  ];
  const none = "None is held, so settlement combinations are not checked. Import Elexon's CSV tables to check them.";
  return h(
    "section.card",
    h("h2", "Market Domain Data"),
    tables.length ? table("MDD tables", columns, tables) : h("p.muted", none),
  );
}

function listing({ columns, rows, summary, warnings }) {
  const numeric = (name) =>
    !["llfc", "id"].includes(name) && rows.every((row) => row[name] == null || /^-?[\d.]+$/.test(row[name]));
  const shown = columns.map((name) => [label(name), (row) => row[name], numeric(name) ? "number" : null]);
  return [
    h("p.muted", `${summary} Rates are in pence, as published.`),
    cautions(warnings),
    rows.length > 0 && h("div.capped", table("Schedule", shown, rows)),
  ];
}
