// Bringing published data in, by an update or from dropped files, and saying what came of it.

import { formOf, present } from "../api.js";
import { fill, h } from "../dom.js";
import { chargingYear, counted, label } from "../words.js";
import { confirmed } from "./asking.js";
import { badge, cautions, loading } from "./notices.js";
import { fold, table } from "./table.js";
import { send } from "./upload.js";

const LEVELS = { added: "ok", supersedes: "ok", older: "review", refused: "error" };
const STATES = { supersedes: "Replaces another", older: "Not in use", unchanged: "Already held" };
const FILES_SHOWN = 5;

/** `element` shows the progress and the outcome. `arrived` is called after each import, and may give more to show. */
export function importer(arrived, limit = Infinity) {
  const [progress, outcome] = [h("div"), h("div.stack")];
  const sent = async (path, entries) =>
    (await send(path, formOf(entries), limit, progress, null).finally(() => fill(progress))).outcome;
  const shown = async (done) => imported(done, await arrived());
  const start = (work) => (fill(outcome), loading(outcome, work));

  /** `given` is what the user says of a workbook. It overrules the workbook only once they have been asked. */
  function importFiles(files, given = {}) {
    const entries = [...files.map((file) => ["files", file]), ...Object.entries(present(given))];
    return start(async () => {
      const done = await sent("imports", [...entries, ["overrule", false]]);
      if (!done.question) return shown(done);
      const detail = `${done.question} Overruling it replaces any rates that are held there.`;
      if (await confirmed("Overrule the workbook?", detail, "Overrule it", "Do not"))
        return shown(await sent("imports", entries));
      const asItSays = h("button", { type: "button", onclick: () => importFiles(files) }, "Import it as it says");
      return [cautions([`${done.question} Nothing was imported.`]), h("div.buttons", asItSays)];
    });
  }

  function update(distributors, years) {
    const entries = [...distributors.map((id) => ["distributor", id]), ...years.map((year) => ["year", year])];
    return start(async () => shown(await sent("updates", entries)));
  }

  return { element: h("div.stack", progress, outcome), importFiles, update };
}

function imported({ summary, files, warnings, notes }, more) {
  const what = (each) =>
    each.table?.replaceAll("_", " ") ??
    (each.distributor && `${each.distributor} ${each.gsp_group}, ${chargingYear(each.effective_from)}`);
  const file = ["File", (each) => h("span", { "data-verbatim": true }, each.file), "roomy"];
  const columns = [
    file,
    ["Outcome", (each) => badge(LEVELS[each.state] ?? "info", STATES[each.state] ?? label(each.state))],
    ["Holds", what],
    ["Detail", (each) => each.detail, "roomy"],
  ];
  const refused = files.filter((each) => each.state === "refused");
  const list = h("div.capped", table("Imported files", columns, [...new Set([...refused, ...files])]));
  const mistakes = [file, ["Place", (each) => each.place], ["Problem", (each) => each.problem, "roomy"]];
  return [
    h("div", { role: "status" }, h("h3", summary)),
    cautions(notes),
    files.length > FILES_SHOWN && !refused.length ? fold(counted(files.length, "file"), list) : list,
    warnings.length > 0 && fold("The publishers' mistakes", h("div.capped", table("Warnings", mistakes, warnings))),
    more,
  ];
}
