// Searching and verifying the audit trail.

import { get, present } from "../api.js";
import { fill, h } from "../dom.js";
import { decisionButton, openDecision } from "../parts/decision.js";
import { choice, date, field, form, text, values } from "../parts/forms.js";
import { empty, loading, verdictBadge } from "../parts/notices.js";
import { codes, pairs, table } from "../parts/table.js";
import { counted, day, moment, number } from "../words.js";

const MOST = 100;
const DECISION_ID = /^[a-z][a-z0-9]{11}-\d+$/i;
const RUN_ID = /^[a-z][a-z0-9]{11}$/i;

export default function trailView() {
  const [output, verdict] = [h("div.stack"), h("div", { role: "status" })];
  const entry = form(
    "form.row",
    search,
    h("div.wide", field("MPAN, decision or run", text({ name: "wanted", class: "code", maxlength: 100 }))),
    field(
      "Status",
      choice(
        [
          ["", "Any"],
          ["error", "Error"],
          ["review", "Review"],
          ["ok", "No error or review"],
        ],
        { name: "status" },
      ),
    ),
    field("Finding", text({ name: "finding", size: 14, maxlength: 100 })),
    field("Recorded from", date({ name: "since" })),
    field("Recorded to", date({ name: "until" })),
    field(
      "List",
      choice(
        [
          ["decisions", "Decisions"],
          ["runs", "Runs"],
        ],
        { name: "list" },
      ),
    ),
    h("button.primary", "Search"),
  );
  const head = text({
    class: "code",
    pattern: "\\s*[0-9a-fA-F]{64}\\s*",
    title: "64 hexadecimal digits",
    placeholder: "Optional",
  });
  const verifying = form(
    "form.row",
    verify,
    h("div.wide", field("A head hash that you kept", head)),
    h("button", "Verify the trail"),
  );

  function search() {
    const { wanted, list, ...filters } = values(entry);
    if (DECISION_ID.test(wanted)) return openDecision(wanted);
    const query = present({ ...filters, [RUN_ID.test(wanted) ? "run" : "mpan"]: wanted });
    loading(output, async () => {
      const rows = await get(`audit/${list}`, { ...query, limit: MOST });
      if (!rows.length && Object.keys(query).length)
        return empty("Nothing recorded matches", h("p", "Widen the search."));
      if (!rows.length)
        return empty(
          "Nothing is recorded yet",
          h("p", "Every check made here, through the API or on the command line will be listed."),
        );
      const more =
        rows.length === MOST && h("p.muted", `These are the newest ${MOST}. Narrow the search to see others.`);
      return [table(`Recorded ${list}`, list === "runs" ? runColumns(openRun) : DECISION_COLUMNS, rows), more];
    });
  }

  function openRun(run) {
    Object.assign(entry.elements.wanted, { value: run }).focus();
    entry.elements.list.value = "decisions";
    search();
  }

  function verify() {
    fill(verdict, h("p", "Checking every record…"));
    loading(verdict, async () => verified(await get("audit/verify", { head: head.value.trim() })));
  }

  const about =
    "Verifying finds any record that was changed, removed or reordered. Keep the head hash elsewhere: only that shows that the whole chain has not been rewritten.";
  return {
    title: "Audit trail",
    lead: "What was decided, from which facts and under which rules, as it was then.",
    body: h(
      "div.stack",
      h("section.card.stack", h("p.muted", about), verifying, verdict),
      h("section.card.stack", entry, output),
    ),
    enter: () => DECISION_ID.test(entry.elements.wanted.value.trim()) || search(),
  };
}

const DECISION_COLUMNS = [
  ["Decision", (row) => decisionButton(row.decision_id), "nowrap"],
  ["Recorded", (row) => [moment(row.recorded_at), h("br"), h("small", row.kind)], "nowrap"],
  ["MPAN", (row) => row.mpan ?? "invalid"],
  ["For", (row) => day(row.on), "nowrap"],
  ["Tariff", (row) => row.tariff, "roomy"],
  ["Verdict", verdictBadge],
  ["Findings", (row) => codes(row.findings)],
];

const runColumns = (open) => [
  ["Run", (row) => h("button.link", { type: "button", onclick: () => open(row.run) }, row.run), "nowrap"],
  ["Recorded", (row) => moment(row.recorded_at), "nowrap"],
  ["Kind", (row) => row.kind],
  ["Source", (row) => row.source],
  ["By", (row) => row.who],
  ["Decisions", (row) => number(row.decisions), "number"],
];

function verified({ ok, head, runs, decisions, kept_head_at: keptAt, problems }) {
  if (!ok) {
    return h(
      "div.notice.error",
      h("b", "The trail does not verify."),
      h(
        "ul",
        problems.slice(0, MOST).map((each) => h("li", each.message)),
      ),
    );
  }
  return h(
    "div.notice.ok",
    h("b", `The trail verifies: ${counted(runs, "run")} and ${counted(decisions, "decision")}.`),
    pairs([
      ["Head hash", h("code", head)],
      ["Your hash", keptAt == null ? null : `is in the chain, at run number ${number(keptAt)}`],
    ]),
  );
}
