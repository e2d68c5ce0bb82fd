// A portfolio file: upload it, and follow the check.

import { download, present, remove } from "../api.js";
import { fill, h } from "../dom.js";
import { choice, date, field, form, text, tick, values } from "../parts/forms.js";
import { action, empty, loading } from "../parts/notices.js";
import { results } from "../parts/results.js";
import { fold } from "../parts/table.js";
import { dropZone, send } from "../parts/upload.js";
import { number } from "../words.js";

export default function portfolioView({ today, limits }) {
  const [progress, output, saving] = [h("div"), h("div.stack"), h("div")];
  const again = h("button", { hidden: true }, "Check again");
  const joined = h("input", { type: "file", multiple: true });
  const detect = ["", "Work it out"];
  const hint = `CSV, Excel, Parquet or JSON, up to ${number(limits.upload_bytes / 1e6)} MB. Further files are joined to the first by MPAN.`;
  const entry = form(
    "form.card.stack",
    check,
    h(
      "div.row",
      field("On", date({ name: "on", value: today, required: true })),
      tick("registration", "These are new registrations"),
      again,
    ),
    dropZone("Drop a portfolio file here, or choose one", hint, true, (chosen) => ((files = chosen), check())),
    fold(
      "How to read the file",
      h(
        "div.grid",
        field("Sheet", text({ name: "sheet" })),
        field("Dates", choice([detect, "day-first", "month-first"], { name: "dates" })),
        field("Decimal mark", choice([detect, [".", "Point"], [",", "Comma"]], { name: "decimal" })),
        field("Encoding", choice([detect, "utf-8", "utf-16", "cp1252"], { name: "encoding" })),
        field(
          "Columns",
          h("textarea", { name: "column", rows: 2, placeholder: "mic_kva=Site capacity" }),
          "One NAME=HEADER to a line.",
        ),
        field("Files to join", joined, "Their columns are added by MPAN."),
      ),
    ),
  );
  let [files, stop, held] = [[], null, null];

  function check() {
    if (!files.length || !entry.reportValidity()) return;
    const { column, ...fields } = values(entry);
    const body = new FormData();
    for (const [name, value] of Object.entries(present(fields))) body.append(name, value);
    for (const line of column.split("\n").filter((each) => each.trim())) body.append("column", line);
    [...files, ...joined.files].forEach((file, position) => body.append(position ? "join" : "file", file));
    stop?.abort();
    stop = new AbortController();
    if (held) remove(`portfolios/${held}`).catch(() => {});
    [held, again.hidden] = [null, false];
    fill(output);
    loading(output, async (current) => {
      const job = await send("portfolios", body, limits.upload_bytes, progress, stop).finally(
        () => current() && fill(progress),
      );
      held = job.id;
      return results(job);
    });
  }

  fill(
    output,
    empty(
      "No file checked yet",
      h(
        "p",
        "Start with what your bills show: each full supply number, and the agreed capacity or a year's consumption. The results say what else would check more.",
      ),
      action("Download a template", saving, () => download("template", {}, "portfolio.xlsx")),
      saving,
    ),
  );
  return {
    title: "Check a portfolio",
    lead: "Every MPAN in a file, held against its registered LLFC.",
    body: h("div.stack", entry, progress, output),
  };
}
