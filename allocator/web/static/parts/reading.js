// How one file is read: its first rows, a drop-down over each column, and what the file does not say of itself.

import { post } from "../api.js";
import { fill, h } from "../dom.js";
import { counted, factLabel, label } from "../words.js";
import { onSettled } from "./acting.js";
import { choice, field, text, tick } from "./forms.js";
import { cautions, problem } from "./notices.js";
import { pairs } from "./table.js";

const DETECT = ["", "Work it out"];
const CHANNELS = {
  import_kwh: "Imported energy (kWh)",
  export_kwh: "Exported energy (kWh)",
  import_kvarh: "Imported reactive energy (kVArh)",
  export_kvarh: "Exported reactive energy (kVArh)",
};
// Columns of consumption, invoices and totals whose names do not speak for themselves.
const NAMES = {
  ...CHANNELS,
  start_utc: "Start, in UTC",
  end_utc: "End, in UTC",
  timestamp: "Time",
  timestamp_utc: "Time, in UTC",
  date_utc: "Date, in UTC",
  period: "Settlement period",
  channel: "What each reading measures",
  band: "Time band",
  kwh: "Reading",
  component: "Name of the charge",
  mpans: "Number of MPANs",
  ignore: "Not a DUoS charge",
};
const TABLE_SETTINGS = {
  dates: ["Dates", { "day-first": "Day first", "month-first": "Month first" }],
  decimal: ["Decimal mark", { ".": "Point", ",": "Comma" }],
  encoding: ["Encoding", { "utf-8": "UTF-8", "utf-16": "UTF-16", cp1252: "Windows (Western)" }],
};
const METER_SETTINGS = {
  clock: ["Clock", { utc: "UTC all year", local: "UK clock time" }],
  stamp: ["Times mark", { start: "The start of each half hour", end: "The end of each half hour" }],
  channel: ["What the readings are", CHANNELS],
  unit: ["Unit", { kWh: "kWh", Wh: "Wh", MWh: "MWh", kW: "kW, as a mean" }],
};
const RISING = "Readings that only rise are each half hour's own";
const SAID = ["sheet", "mpan", "rising", ...Object.keys({ ...TABLE_SETTINGS, ...METER_SETTINGS })];

const nameOf = (name) => (Object.hasOwn(NAMES, name) ? NAMES[name] : factLabel(name));
const byWords = (names) => names.map((name) => [name, nameOf(name)]).sort((a, b) => a[1].localeCompare(b[1]));
const own = (choices, written) => (Object.hasOwn(choices ?? {}, written) ? choices[written] : null);

/** Edits `file` in place. With no `first` preview it fetches one, and stays closed unless there is a problem. */
export function fileReading(file, first, changed) {
  const [verdict, chosen, body] = [h("div.stack"), h("div.buttons"), h("div.stack")];
  const details = h("details", { open: Boolean(first) }, h("summary", "How it is read"), body);
  const asked = () => JSON.stringify({ ...file, kind: file.kind === "join" ? "portfolio" : file.kind });
  const isMetered = () => file.kind === "consumption";
  let [shown, lookedAt, looking] = [first, asked(), Promise.resolve()];

  /** Looks one after another, so that what is remembered is the last choice. */
  function look(remember) {
    lookedAt = asked();
    body.ariaBusy = "true";
    looking = looking.then(async () => {
      const sent = asked();
      shown = await post("files/preview", { file, remember }).catch((error) => ({
        problem: error.message,
        lost: true,
      }));
      if (sent === asked()) draw();
    });
    return looking;
  }

  /** The choice counts at once, so that a click on the job's button cannot miss it. */
  function bound(control, key, value, set) {
    control.dataset.key = key;
    control[control.type === "checkbox" ? "checked" : "value"] = value ?? "";
    control.addEventListener(
      "input",
      () => (set(control.type === "checkbox" ? control.checked : control.value), changed()),
    );
    return onSettled(control, () => asked() === lookedAt || look(true));
  }

  const setting = (key, control) =>
    bound(control, key, file[key], (value) => (file[key] = value === "" ? null : value));

  function choose(group, written, value) {
    const others = Object.entries(file[group] ?? {}).filter(([each]) => each !== written);
    file[group] = Object.fromEntries(value ? [...others, [written, value]] : others);
  }

  function columnChoice({ written, read_as: name }, at) {
    const isTable = ["portfolio", "join"].includes(file.kind);
    // Meter files and invoices have columns, such as each half hour's, that are read by their headers alone.
    const unread = isMetered() || file.kind === "invoice" ? [DETECT] : [];
    if (file.kind !== "invoice") unread.push(["ignore", "Not read"]);
    if (isTable) unread.push(["keep", "Carry into the results"]);
    const list = choice([...unread, ...byWords(shown.names)], { "aria-label": `Read ${written} as` });
    const value = own(file.columns, written) ?? name ?? unread[0][0];
    list.classList.toggle("unread", value === "ignore");
    return bound(list, `column ${at}`, value, (next) =>
      choose("columns", written, next || (name && !isMetered() && "ignore")),
    );
  }

  function rows() {
    const verbatim = { "data-verbatim": true };
    const lists = shown.columns.map((column, at) => h("td", columnChoice(column, at)));
    const headers = shown.columns.map(({ written }) => h("th", { scope: "col", ...verbatim }, written));
    const cells = shown.rows.map((row) =>
      h(
        "tr",
        row.map((cell) => h("td", cell)),
      ),
    );
    return h(
      "div.scroll.first-rows",
      { tabindex: 0, role: "region", "aria-label": `First rows of ${file.name}` },
      h("table", h("thead", h("tr", lists), h("tr", headers)), h("tbody", verbatim, cells)),
    );
  }

  function charges() {
    const each = ({ written, read_as: name }, at) => {
      const list = choice([["", "Not known"], ...shown.components.map((one) => [one, NAMES[one] ?? label(one)])]);
      return field(
        written,
        bound(list, `charge ${at}`, name, (next) => choose("charges", written, next)),
      );
    };
    return h("fieldset", h("legend", "What each charge is"), h("div.grid", shown.charges.map(each)));
  }

  function settings() {
    const listed = Object.entries({ ...TABLE_SETTINGS, ...(isMetered() && METER_SETTINGS) });
    const sheets = shown.sheets.length > 1 && [
      ["", shown.sheet && !file.sheet ? `${shown.sheet} (worked out)` : DETECT[1]],
      ...shown.sheets,
    ];
    const rising = isMetered() && tick("", RISING);
    if (rising) setting("rising", rising.control);
    const all = ([key, [words, values]]) => {
      const offered = { ...(file[key] && { [file[key]]: file[key] }), ...values };
      return field(words, setting(key, choice([DETECT, ...Object.entries(offered)])));
    };
    const mpan =
      isMetered() && field("MPAN", setting("mpan", text({ maxlength: 100 })), "Only if the file names none.");
    const open = Boolean(shown.problem) || body.querySelector("details")?.open;
    return [
      sheets && h("div.row", field("Sheet", setting("sheet", choice(sheets)))),
      h("details", { open }, h("summary", "What the file does not say"), h("div.grid", mpan, listed.map(all), rising)),
    ];
  }

  /** Outside the part that can be closed, so that no choice acts unseen. */
  function choicesMade() {
    const names = { sheet: ["Sheet"], mpan: ["MPAN"], ...TABLE_SETTINGS, ...METER_SETTINGS };
    const worded = (key) =>
      key === "rising" ? RISING : `${names[key][0]}: ${names[key][1]?.[file[key]] ?? file[key]}`;
    const count = (group, noun) =>
      Object.keys(file[group] ?? {}).length && counted(Object.keys(file[group]).length, noun);
    const made = [
      count("columns", "column"),
      count("charges", "charge"),
      ...SAID.filter((key) => file[key]).map(worded),
    ];
    const lead = shown.remembered
      ? "Remembered from a file with the same headers"
      : "Your choices, remembered for files with the same headers";
    const forget = h(
      "button.small",
      { type: "button", onclick: () => (restart(), details.firstChild.focus()) },
      "Forget them",
    );
    return made.some(Boolean) && [h("small", `${lead}: ${made.filter(Boolean).join("; ")}.`), forget];
  }

  function draw() {
    const focused = body.contains(document.activeElement) && document.activeElement.dataset.key;
    const scrolled = body.querySelector(".scroll")?.scrollLeft;
    const found = (shown.found ?? []).map(({ about, notes }) => [about, notes.map((line) => h("div", line))]);
    fill(verdict, shown.problem && problem(new Error(shown.problem)), cautions(shown.warnings ?? []));
    fill(chosen, choicesMade());
    fill(
      body,
      !shown.lost && [
        shown.columns.length > 0 && rows(),
        shown.charges.length > 0 && charges(),
        found.length > 0 && pairs(found),
        settings(),
      ],
    );
    [details.hidden, body.ariaBusy] = [Boolean(shown.lost), "false"];
    details.open ||= Boolean(shown.problem);
    body.querySelector(".scroll")?.scrollTo(scrolled, 0);
    if (focused) body.querySelector(`[data-key="${focused}"]`)?.focus({ preventScroll: true });
  }

  function restart() {
    for (const key of ["columns", "charges", ...SAID]) delete file[key];
    changed();
    look(true);
  }

  if (first) draw();
  else look(false);
  return {
    element: h("div.stack", verdict, chosen, details),
    hasColumns: () => Object.keys({ ...file.columns, ...file.charges }).length > 0,
    restart,
    fold: () => (details.open = Boolean(shown?.problem)),
    async ready() {
      await looking;
      if (asked() !== lookedAt || shown.lost) await look(asked() !== lookedAt);
      if (shown.problem) throw new Error(`${file.name} cannot be used yet. The reason is under its name.`);
    },
  };
}
