// Searching and verifying the audit trail, and evidence that goes out or comes in.

import { get, present } from "../api.js";
import { fill, h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { bundleChecker, damage, exportEvidence, headField } from "../parts/bundles.js";
import { decisionButton, openDecision } from "../parts/decision.js";
import { choice, date, field, form, setValues, text, values } from "../parts/forms.js";
import { badge, cautions, empty, loading, verdictBadge } from "../parts/notices.js";
import { freshness } from "../parts/stale.js";
import { codes, pairs, table } from "../parts/table.js";
import { counted, day, findingKinds, label, moment, number } from "../words.js";

const MOST = 100;
const DECISION_ID = /^[a-z][a-z0-9]{11}-\d+$/i;
const RUN_ID = /^[a-z][a-z0-9]{11}$/i;
const STATUSES = [
  ["", "Any"],
  ["error", "Error"],
  ["review", "Review"],
  ["ok", "No error or review"],
];
const LISTS = [
  ["decisions", "Decisions"],
  ["runs", "Runs"],
];
const KINDS = {
  explain: "One MPAN",
  check: "Check",
  allocate: "Allocation",
  charges: "Bill",
  export: "Export of evidence",
};

const kindOf = ({ kind }) => KINDS[kind] ?? label(kind);

export default function trailView({ limits }) {
  const [output, verdict, exported] = [
    h("div.stack"),
    h("div", { role: "status" }),
    h("div.stack", { role: "status" }),
  ];
  const losses = h("div");
  const findings = findingKinds()
    .map((each) => [each.code, each.title])
    .sort((a, b) => a[1].localeCompare(b[1]));
  const entry = form(
    "form.row",
    search,
    h("div.wide", field("MPAN, decision or run", text({ name: "wanted", class: "code", maxlength: 100 }))),
    field("Status", choice(STATUSES, { name: "status" })),
    field("Finding", choice([["", "Any"], ...findings], { name: "finding", class: "narrow" })),
    field("Recorded from", date({ name: "since" })),
    field("Recorded to", date({ name: "until" })),
    field("List", choice(LISTS, { name: "list" })),
    h("button.primary", "Search"),
  );
  const exporting = form(
    "form.row",
    () => loading(exported, () => exportEvidence(exportRequest(values(exporting)))),
    h(
      "div.wide",
      field("MPANs to export, one to a line", h("textarea.code", { name: "mpans", rows: 2, required: true })),
    ),
    field("Decided for days from", date({ name: "first" })),
    field("Up to", date({ name: "last" })),
    h("button", "Export evidence"),
  );
  const head = headField();
  const verifying = form(
    "form.row",
    verify,
    h("div.wide", field("A head hash that you kept", head)),
    h("button", "Verify the trail"),
  );
  const fresh = freshness(
    entry,
    output,
    () => values(entry),
    "This list is from before your last change. Search again.",
  );
  const freshVerdict = freshness(
    verifying,
    verdict,
    () => head.value,
    "The head hash has changed since this was verified.",
  );
  for (const [name, each] of Object.entries({ trail: entry, "trail-export": exporting })) {
    setValues(each, recall(name));
    each.addEventListener("input", () => keep(name, values(each)));
  }

  function search() {
    const { wanted, list, ...filters } = values(entry);
    if (DECISION_ID.test(wanted)) return openDecision(wanted);
    keep("trail", values(entry));
    fresh.mark();
    const query = present({ ...filters, [RUN_ID.test(wanted) ? "run" : "mpan"]: wanted });
    // What is no valid MPAN may still have been checked, and rejected.
    const asTyped = (error) =>
      list === "decisions" && wanted && (error.status === 404 || error.faults?.[0]?.field === "mpan")
        ? get("audit/decisions", { ...filters, typed: wanted, limit: MOST })
        : Promise.reject(error);
    return loading(output, async () => {
      const rows = await get(`audit/${list}`, { ...query, limit: MOST }).catch(asTyped);
      if (!rows.length && Object.keys(query).length)
        return empty("Nothing recorded matches", h("p", "Check what you typed, or widen the search."));
      if (!rows.length) return empty("Nothing is recorded yet", h("p", "Every check will be listed here."));
      const more =
        rows.length === MOST && h("p.muted", `These are the newest ${MOST}. Narrow the search to see others.`);
      const columns = list === "runs" ? runColumns(openRun) : DECISION_COLUMNS;
      return [h("div.capped", table(`Recorded ${list}`, columns, rows)), more];
    });
  }

  function openRun(run) {
    setValues(entry, { wanted: run, list: "decisions" });
    entry.elements.wanted.focus();
    search();
  }

  function verify() {
    fill(verdict, h("p", "Checking every record…"));
    freshVerdict.mark();
    return loading(verdict, async () => verified(await get("audit/verify", { head: head.value.trim() })));
  }

  const card = (heading, about, ...content) =>
    h("section.card.stack", h("h2", heading), about && h("p.muted", about), ...content);
  return {
    title: "Audit trail",
    lead: "What was decided, from which facts and under which rules, as it was then.",
    body: h(
      "div.stack",
      card("Find a decision", null, entry, losses, fresh.notice, output),
      card(
        "Export evidence",
        "A bundle holds some MPANs' decisions, with the rules and data behind them and a page that anyone can read.",
        exporting,
        exported,
      ),
      card("Check a bundle that someone has sent", null, bundleChecker(limits.upload_bytes)),
      card(
        "Verify the trail",
        "This finds any record that was changed, removed or reordered. Keep the head hash elsewhere: only that shows that the whole chain has not been rewritten.",
        verifying,
        freshVerdict.notice,
        verdict,
      ),
    ),
    enter() {
      loading(losses, async () => cautions((await get("health")).warnings));
      if (!DECISION_ID.test(entry.elements.wanted.value.trim())) search();
    },
  };
}

const exportRequest = ({ mpans, ...days }) => ({ mpans: mpans.split(/\s*[\n,;]\s*/).filter(Boolean), ...days });

const DECISION_COLUMNS = [
  ["Decision", (row) => decisionButton(row.decision_id), "nowrap"],
  ["Recorded", (row) => [moment(row.recorded_at), h("br"), h("small", kindOf(row))], "nowrap"],
  ["MPAN", (row) => h("span", { "data-verbatim": true }, row.typed ?? row.mpan)],
  ["For", (row) => day(row.on), "nowrap"],
  ["Tariff", (row) => row.tariff, "roomy"],
  // A dispute decides on both the registered and the claimed facts, so neither verdict is the MPAN's.
  ["Verdict", (row) => (row.kind === "dispute" ? badge("info", "Part of a dispute") : verdictBadge(row))],
  ["Findings", (row) => codes(row.findings, row.status)],
];

const runColumns = (open) => [
  ["Run", (row) => h("button.link", { type: "button", onclick: () => open(row.run) }, row.run), "nowrap"],
  ["Recorded", (row) => moment(row.recorded_at), "nowrap"],
  ["Kind", kindOf],
  ["Source", (row) => row.source],
  ["By", (row) => row.who],
  ["Decisions", (row) => number(row.decisions), "number"],
];

function verified({ ok, head, runs, decisions, kept_head_at: keptAt, problems, lost, warnings }) {
  if (!ok) return damage("The trail does not verify.", problems);
  if (!runs) return h("p.notice", "Nothing is recorded yet, so there is nothing to verify.");
  const what = lost.length ? "The trail is not whole, but what it still holds" : "The trail";
  return h(
    `div.notice.${warnings.length ? "review" : "ok"}`,
    h("b", `${what} verifies: ${counted(runs, "run")} and ${counted(decisions, "decision")}.`),
    warnings.map((each) => h("p", each)),
    pairs([
      ["Head hash", h("code", head)],
      ["Your hash", keptAt == null ? null : `is in the chain, at run number ${number(keptAt)}`],
    ]),
  );
}
