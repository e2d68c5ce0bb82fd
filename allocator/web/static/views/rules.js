// The rule book: decisions and their rules, limits and dates, and each statement's paragraphs.

import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { basis, ruleLink } from "../parts/explanation.js";
import { choice, field, form, setValues, text, values } from "../parts/forms.js";
import { badge, empty, loading } from "../parts/notices.js";
import { fold, pairs, table } from "../parts/table.js";
import { capital, counted, day, factLabel, findingName, listed, number, pounds } from "../words.js";

const PARTS = [
  ["", "Everything"],
  ["rules", "Rules"],
  ["parameters", "Limits and dates"],
  ["statements", "Statements' paragraphs"],
];
const WHOLE = { q: "", part: "" };
// More than this many stay folded.
const MOST_OPEN = 40;

export default function rulesView() {
  const [output, count] = [h("div.stack", h("p.muted", "Opening the rule book…")), h("p.muted", { role: "status" })];
  const search = text({ name: "q", maxlength: 300, placeholder: "band limits, or SHEPD 2025, 2.20, or 1 April 2026" });
  const entry = form(
    "form.card.row",
    draw,
    h("div.wide", field("Search", search)),
    field("Show", choice(PARTS, { name: "part" })),
  );
  let book = null;

  // Each step of the history has its own search, so that Back from a rule returns to it.
  entry.addEventListener("input", () => {
    history.replaceState(values(entry), "");
    keep("rules", values(entry));
    draw();
  });

  function draw() {
    const { q, part } = values(entry);
    return loading(output, async (current) => {
      book ??= await get("rules");
      const found = await get("rules/search", { q });
      const all = {
        statements: statements(book, found),
        parameters: parameters(book, found),
        rules: rules(book, found),
      };
      const order = found.is_citation ? ["statements", "parameters", "rules"] : ["parameters", "rules", "statements"];
      const shown = (part ? [part] : order).map((name) => all[name]).filter(([size]) => size);
      const when = found.day ? `. The limits and statements are those in force on ${day(found.day)}.` : "";
      if (current()) fill(count, shown.length > 0 && listed(shown.map(([size, noun]) => counted(size, noun))) + when);
      const advice = h("p", "Try fewer words, or another part of the book.");
      return shown.length ? shown.map(([, , content]) => content) : empty("Nothing matches", advice);
    });
  }

  async function enter({ rest }) {
    const searched = history.state ?? (rest ? null : recall("rules"));
    setValues(entry, searched ?? WHOLE);
    if (searched) history.replaceState(searched, "");
    await draw();
    if (searched || !rest) return;
    const wanted = [...output.querySelectorAll("[data-rule]")].find(
      (each) => encodeURIComponent(each.dataset.rule) === rest,
    );
    if (!wanted) return fill(count, "That rule is not in the pack that is now in use.");
    wanted.closest("details").open = true;
    wanted.focus();
    wanted.scrollIntoView({ block: "center" });
  }

  return {
    title: "Rule book",
    lead: "Every judgement that the service makes, with its source. Order means nothing: a rule wins by naming those that it overrides.",
    body: h("div.stack", entry, count, output),
    enter,
  };
}

const opened = (size, element) => Object.assign(element, { open: size <= MOST_OPEN });
const links = (ids) => (ids.length ? ids.map((id) => [ruleLink(id), " "]) : null);
// A message quotes the facts of its own row, which the book does not have.
const withGaps = (message) => message.replace(/\{[^}]*\}/g, "…");

// The reasons for an invoice's differences have codes, and no titles.
const spelt = (clauses) => clauses.join("; ").replace(/\b[A-Z]+(_[A-Z]+)+\b/g, (code) => `“${findingName(code)}”`);

function rule(each) {
  const { finding } = each;
  return h(
    "article.rule",
    { "data-rule": each.id, tabindex: -1 },
    h("h3", each.says),
    pairs([
      ["When", spelt(each.when_in_words) || "always"],
      finding
        ? [
            "Finding",
            [
              badge(finding.level),
              " ",
              h("b", findingName(finding.code)),
              withGaps(`. ${finding.problem} ${finding.remedy}`),
            ],
          ]
        : ["Then", spelt(each.then_in_words)],
      ["Overrides", links(each.overrides)],
      ["Overridden by", links(each.overridden_by)],
      ["Source", [h("span.source", each.sources.join("; ")), " ", basis(each.basis)]],
    ]),
    h("small", h("code", each.id), ` · ${each.place}`),
  );
}

function rules(book, found) {
  const wanted = new Set(found.rules);
  const chapters = book.jobs.map((job) => {
    const decisions = job.decisions.flatMap((decision) => {
      const kept = decision.rules.filter((each) => wanted.has(each.id));
      const only =
        decision.applies_when.length > 0 &&
        h("p.muted", `Asked only when ${decision.applies_when_in_words.join("; ")}.`);
      const summary = h("summary", decision.question, " ", h("small", counted(kept.length, "rule")));
      return kept.length ? [opened(wanted.size, h("details.decision", summary, only, kept.map(rule)))] : [];
    });
    return decisions.length > 0 && h("section.card", h("h2", capital(job.name)), decisions);
  });
  return [wanted.size, "rule", chapters];
}

function valueOf({ value, unit }) {
  if (value == null) return "Not known";
  return unit === "date" ? day(value) : unit === "GBP" ? pounds(value) : `${number(Number(value))} ${unit}`;
}

function parameters(book, found) {
  const wanted = new Set(found.parameters.map(String));
  const kept = book.jobs.flatMap((job) => job.parameters).filter((each) => wanted.has(`${each.name},${each.from}`));
  const columns = [
    ["What it is", (each) => h("div.limit", { "data-rule": each.name, tabindex: -1 }, each.means), "roomy"],
    ["Value", valueOf, "number"],
    ["From", (each) => day(each.from), "nowrap"],
    ["To", (each) => day(each.to), "nowrap"],
    ["Source", (each) => [each.source, " ", basis(each.basis)], "roomy"],
  ];
  const list = fold(counted(kept.length, "value"), table("Limits and dates", columns, kept));
  return [kept.length, "value", h("section.card", h("h2", "Limits and dates"), opened(kept.length, list))];
}

function statements(book, found) {
  const wanted = new Set(found.paragraphs.map(String));
  const limits = new Set(book.jobs.flatMap((job) => job.parameters.map((each) => each.name)));
  const link = (name) => [ruleLink(name, limits.has(name) ? factLabel(name) : undefined), " "];
  const columns = [
    ["Paragraph", (each) => each.paragraph],
    ["Rules and limits, or why there is none", (each) => each.reason ?? each.rules.map(link)],
  ];
  const cards = book.statements.map((statement) => {
    const all = [...statement.paragraphs, ...statement.unimplemented];
    const kept = all.filter((each) => wanted.has(`${statement.id},${each.paragraph}`));
    kept.sort((a, b) => a.paragraph.localeCompare(b.paragraph, "en", { numeric: true }));
    const list = opened(wanted.size, fold(counted(kept.length, "paragraph"), table(statement.name, columns, kept)));
    const about = h("p.muted", `${statement.title}. In force to ${day(statement.to)}.`);
    return kept.length > 0 && h("section.card", h("h2", statement.name), about, list);
  });
  return [wanted.size, "paragraph", cards];
}
