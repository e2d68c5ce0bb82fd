// A checked portfolio's report, for its day or a period, and what has changed since an earlier run.

import { download, get } from "../api.js";
import { fill, h } from "../dom.js";
import { aprilYear, capital, day, moment, number, signed } from "../words.js";
import { decisionButton } from "./decision.js";
import { choice, date, field, form, setValues, text, values } from "./forms.js";
import { action, badge, cautions, verdictBadge } from "./notices.js";
import { paged } from "./paging.js";
import { codes, figure, table } from "./table.js";

const PAGE = 10;
const LEVELS = { new: "wrong", fixed: "right", "still open": "review" };

const levelOf = (change) => LEVELS[change] ?? "unchecked";
const COLUMNS = [
  ["MPAN", ({ mpan, decision_id: id }) => (id ? decisionButton(id, mpan?.slice(0, 30) || "(blank)") : mpan), "nowrap"],
  ["Change", ({ change }) => badge(levelOf(change), capital(change))],
  ["Verdict now", (row) => row.verdict && verdictBadge(row)],
  ["Findings then", (row) => row.earlier_findings && codes(row.earlier_findings)],
  ["Findings now", (row) => row.findings && codes(row.findings)],
  ["Correction then", (row) => signed(row.earlier_duos_gbp), "number"],
];

/** The first day of the calendar quarter, and of the charging year, in which a day lies. */
function startsOf(iso) {
  const [year, month] = iso.split("-").map(Number);
  const quarter = String(month - ((month - 1) % 3)).padStart(2, "0");
  return { quarter: `${year}-${quarter}-01`, year: `${aprilYear(iso)}-04-01` };
}

function changes({ counts, warnings, total, changes: rows }) {
  return [
    h(
      "div.figures",
      counts.map(({ change, mpans, means }) => figure(levelOf(change), number(mpans), [change, h("small", means)])),
    ),
    cautions(warnings),
    total > 0 && table("Changed MPANs", COLUMNS, rows),
  ];
}

export function reporting({ path, on, earlier, filter, fileName, view, changed }) {
  const [starts, saving] = [startsOf(on), h("div")];
  const spans = [
    ["", `${day(on)} alone`],
    ["quarter", `The quarter, from ${day(starts.quarter)}`],
    ["year", `The charging year, from ${day(starts.year)}`],
    ["other", "From another day"],
  ];
  const runs = earlier.map((each) => [each.run, `${each.name} on ${day(each.on)}, checked ${moment(each.at)}`]);
  const first = field("First day", date({ name: "from", max: on }));
  const entry = form(
    "form.filters.report",
    () => {},
    field("Covers", choice(spans, { name: "span" })),
    first,
    field(
      "Compare with",
      choice([["", runs.length ? "Do not compare" : "There is no other run yet"], ...runs], { name: "compare" }),
    ),
    field("Title", text({ name: "title", maxlength: 200, placeholder: "DUoS tariff compliance report" })),
  );
  const { span, from, compare } = entry.elements;
  const list = paged(PAGE, (page) => get(`${path}/changes`, { ...filter(), compare: compare.value, ...page }), changes);
  const comparison = h(
    "section.card.stack",
    { "aria-label": "Changes" },
    h("h2", "Since the earlier run"),
    list.element,
  );

  function refresh() {
    comparison.hidden = !compare.value;
    if (compare.value) list.turnTo(0);
  }

  function settle() {
    first.hidden = span.value !== "other";
    [from.required, from.disabled] = [!first.hidden, first.hidden];
    view.report = values(entry);
    fill(saving);
    changed();
  }

  const save = (words, format) =>
    action(words, saving, async () => {
      if (!entry.reportValidity()) return;
      const { title } = values(entry);
      const asked = { title, compare: compare.value, from: span.value === "other" ? from.value : starts[span.value] };
      await download(`${path}/report`, { ...filter(), ...asked, format }, fileName("report", format));
    });

  setValues(entry, view.report);
  compare.value ||= "";
  entry.addEventListener("input", settle);
  compare.addEventListener("change", refresh);
  settle();
  const report = h(
    "section.card.stack",
    { "aria-label": "Report" },
    h("h2", "Report"),
    entry,
    h(
      "div.buttons",
      save("Report (HTML)", "html"),
      save("Report (Excel)", "xlsx"),
      h("small", "A period ends on the day that was checked. For a PDF, print the HTML."),
    ),
    saving,
  );
  return { element: [report, comparison], refresh };
}
