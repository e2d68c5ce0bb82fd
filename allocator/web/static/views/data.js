// Getting published data, what is held, and withdrawing or restoring an import.

import { get, put } from "../api.js";
import { fill, h } from "../dom.js";
import { once } from "../parts/acting.js";
import { confirmed } from "../parts/asking.js";
import { choice, field, form, options, setValues, settings, text, values } from "../parts/forms.js";
import { importer } from "../parts/importing.js";
import { publisherLink } from "../parts/missing.js";
import { badge, loading } from "../parts/notices.js";
import { publisherName, scheduleViewer } from "../parts/schedule.js";
import { fold, table } from "../parts/table.js";
import { dropZone } from "../parts/upload.js";
import { aprilYear, capital, counted, listed, moment, number, yearName } from "../words.js";

const UNSAID = ["", "The workbook says"];
const FIRST_COLLECTED = 2022;
const STATES = { "in use": "ok", superseded: "info", withdrawn: "review" };
const KEY =
  "Held is the schedule of the distributor's own area, and a count is of other GSP groups. Open one to see its rates. Get runs the update for it. For a blank, ask the publisher.";

export default function dataView({ columns, limits, today }) {
  const groups = columns.get("gsp_group");
  const groupName = (id) => groups.labels[id] ?? id;
  const [grid, market, listOfImports, changed] = [
    h("div"),
    h("div"),
    h("div"),
    h("div", { role: "status", tabindex: -1 }),
  ];
  const viewer = scheduleViewer(groupName);
  const bringing = importer(arrived, limits.upload_bytes);
  let imports = [];

  const years = Array.from({ length: aprilYear(today) + 2 - FIRST_COLLECTED }, (_, at) => FIRST_COLLECTED + at);
  const [whose, given] = [choice([], { name: "distributor" }), choice([], { name: "distributor" })];
  const updating = form(
    "form.row",
    () => bringing.update(...Object.values(values(updating)).map((each) => (each ? [each] : []))),
    field("Workbooks of", whose),
    field("For", choice([["", "Every year"], ...years.map((year) => [year, yearName(year)])], { name: "year" })),
    h("button.primary", "Run the update"),
  );
  const hint =
    "Distributors' “Schedule of charges and other tables”, zips of them, or Elexon's Market Domain Data tables.";
  const dropping = form(
    "form.stack",
    () => {},
    dropZone("Or drop workbooks here, or choose them", hint, true, importFiles),
    settings(
      "If a workbook does not say whose it is",
      h(
        "div.grid",
        field("Its distributor", given),
        field(
          "Its GSP group",
          choice([UNSAID, ...groups.values.map((id) => [id, groupName(id)])], { name: "gsp_group" }),
        ),
      ),
    ),
  );
  const filter = text({ maxlength: 100, oninput: drawImports });

  /** What is said of one workbook is not left to act on the next. */
  function importFiles(files) {
    const said = values(dropping);
    setValues(dropping, { distributor: "", gsp_group: "" });
    return bringing.importFiles(files, said);
  }

  async function arrived() {
    const before = new Set(imports.filter((each) => each.state !== "withdrawn").map((each) => each.id));
    await refresh();
    const added = imports.filter((each) => each.state !== "withdrawn" && !before.has(each.id));
    const undo = h(
      "button",
      { type: "button", onclick: async () => (await withdraw(added)) && undo.remove() },
      "Withdraw what was added",
    );
    return added.length > 0 && h("div.buttons", undo);
  }

  const refresh = () =>
    loading(grid, async () => {
      const [held, coverage, publishers, files] = await Promise.all(
        ["schedules", "coverage", "distributors", "imported"].map((path) => get(path)),
      );
      const named = publishers.map((each) => [each.distributor, publisherName(each)]);
      for (const [list, none] of [
        [whose, ["", "Every distributor"]],
        [given, UNSAID],
      ]) {
        const chosen = list.value;
        fill(list, options([none, ...named])).value = chosen;
      }
      viewer.hold(held.schedules, publishers, today);
      fill(market, marketData(held.mdd));
      imports = files;
      drawImports();
      return coverageGrid(coverage, publishers, viewer.open, fetchOne);
    });

  const fetchOne = once((id, year) => {
    updating.scrollIntoView({ block: "center" });
    return bringing.update([id], [year]);
  });

  async function withdraw(chosen) {
    const what = chosen.length > 1 ? counted(chosen.length, "import") : chosen[0].source;
    const detail =
      "Whatever it replaced comes back into use. Recorded decisions do not change, and you can restore it.";
    return (await confirmed(`Withdraw ${what}?`, detail, "Withdraw it")) && setState("withdrawn", chosen);
  }

  async function setState(state, chosen) {
    await loading(changed, async () => {
      const { rows, summary } = await put(`imported/${state}`, { ids: chosen.map((each) => each.id) });
      await refresh();
      const each = rows.length > 3 ? "" : `${listed(rows.map((row) => `${row.source} is ${row.state}`))}.`;
      return h("p.notice", rows.length && each ? each : summary);
    });
    changed.focus();
    return true;
  }

  function drawImports() {
    const button = (words, each, act) =>
      h("button.small", { type: "button", "aria-label": `${words} ${each.source}`, onclick: act }, words);
    const actions = (each) => [
      each.state !== "in use" && button("Restore", each, () => setState("in-use", [each])),
      each.state !== "withdrawn" && button("Withdraw", each, () => withdraw([each])),
    ];
    const shown = [
      ["File", (each) => h("span", { "data-verbatim": true }, each.source), "roomy"],
      ["Holds", (each) => capital(each.holds.replace(/\B_\B/g, " ")), "roomy"],
      ["Imported", (each) => each.imported_at && moment(each.imported_at), "nowrap"],
      ["State", (each) => badge(STATES[each.state], capital(each.state))],
      [h("span.unseen", "Change it"), (each) => h("div.buttons", actions(each))],
    ];
    const wanted = filter.value.toLowerCase().split(/\s+/);
    const rows = imports.filter((each) =>
      wanted.every((word) => Object.values(each).join(" ").toLowerCase().includes(word)),
    );
    const none = h("p.muted", imports.length ? "No import matches." : "Nothing has been imported yet.");
    fill(listOfImports, rows.length ? h("div.capped", table("Imports", shown, rows)) : none);
  }

  const card = (heading, ...content) => h("section.card.stack", h("h2", heading), ...content);
  const about = "The update also takes the latest Market Domain Data and the transmission residual.";
  return {
    title: "Published data",
    lead: "Tariffs and bands need no import. LLFCs and pounds need the distributor's schedule for the year.",
    body: h(
      "div.stack",
      card("Get it", h("p.muted", about), updating, dropping, bringing.element),
      card("What is held", h("p.muted", KEY), grid),
      viewer.element,
      card("Imports", h("div.row", field("Find an import", filter)), changed, listOfImports),
      card("Market Domain Data", market),
    ),
    enter: refresh,
  };
}

function coverageGrid({ columns, rows }, publishers, open, fetchOne) {
  function cell(row, year) {
    const words = row[year].split(" ");
    const others = Number(words.find((each) => each.includes("/"))?.split("/")[0] ?? 0);
    const held = [
      words.includes("held") && "Held",
      others && counted(others, "group"),
      words.includes("draft") && "draft",
    ];
    const button = (kind, name, act) =>
      h(`button.${kind}`, { type: "button", "aria-label": `${name}: ${row.distributor}, ${year}`, onclick: act }, name);
    return [
      held.some(Boolean) &&
        button("held", held.filter(Boolean).join(", "), () => open({ distributor: row.distributor, year })),
      words.includes("update") && button("small", "Get", () => fetchOne(row.distributor, year.slice(0, 4))),
    ];
  }
  function who(row) {
    const publisher = publishers.find((each) => each.distributor === row.distributor);
    return [h("code", row.distributor), " ", publisher?.page ? publisherLink(publisher, row.name) : row.name];
  }
  const years = columns.slice(2);
  const shown = [["Distributor", who, "roomy"], ...years.map((year) => [year, (row) => cell(row, year), "year"])];
  const { true: some = [], false: none = [] } = Object.groupBy(rows, (row) =>
    years.some((year) => row[year] !== "none"),
  );
  return [
    table("Coverage", shown, some),
    none.length > 0 &&
      fold(
        `${counted(none.length, "distributor")} with nothing held or collected`,
        h(
          "ul.plain",
          none.map((row) => h("li", who(row))),
        ),
      ),
  ];
}

function marketData(tables) {
  const columns = [
    ["Table", (each) => each.table.replaceAll("_", " ")],
    ["Version", (each) => [each.version, each.extract && " (extract)"]],
    ["Rows", (each) => number(each.rows), "number"],
  ];
  const none =
    "None is held, so settlement combinations are not checked. Run the update, or drop Elexon's tables above.";
  return tables.length ? table("MDD tables", columns, tables) : h("p.muted", none);
}
