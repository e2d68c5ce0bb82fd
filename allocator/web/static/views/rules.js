// The rule book: decisions and their rules, parameters, and each statement's paragraphs.

import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { basis, ruleLink } from "../parts/explanation.js";
import { choice, field, form, text } from "../parts/forms.js";
import { badge, empty, loading } from "../parts/notices.js";
import { fold, pairs, table } from "../parts/table.js";
import { capital, counted, day } from "../words.js";

export default function rulesView() {
  const [output, count] = [h("div.stack", h("p.muted", "Opening the rule book…")), h("p.muted", { role: "status" })];
  const search = text({ placeholder: "Words, a paragraph such as 2.20, or a finding's code" });
  const part = choice([
    ["rules", "Rules"],
    ["parameters", "Limits and dates"],
    ["statements", "Statements' paragraphs"],
  ]);
  const entry = form("form.card.row", draw, h("div.wide", field("Search", search)), field("Show", part));
  entry.addEventListener("input", draw);
  let book = null;

  function draw() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (...entries) => {
      const all = entries.flatMap(wordsOf).join(" ").toLowerCase();
      return words.every((word) => all.includes(word));
    };
    return loading(output, async () => {
      book ??= await get("rules");
      const [found, noun, content] = { rules, parameters, statements }[part.value](book, matches, words.length > 0);
      fill(count, found > 0 && counted(found, noun));
      return found ? content : empty("Nothing matches", h("p", "Try fewer words, or another part of the book."));
    });
  }

  async function enter({ rest }) {
    if (rest) [search.value, part.value] = ["", "rules"];
    if (rest || !book) await draw();
    const wanted = [...output.querySelectorAll("[data-rule]")].find(
      (each) => encodeURIComponent(each.dataset.rule) === rest,
    );
    if (wanted) {
      wanted.closest("details").open = true;
      wanted.focus();
      wanted.scrollIntoView({ block: "center" });
    } else if (rest) {
      fill(count, "That rule is not in the pack that is now in use.");
    }
  }

  return {
    title: "Rule book",
    lead: "Every judgement that the service makes, with its source. Order means nothing: a rule wins by naming those that it overrides.",
    body: h("div.stack", entry, count, output),
    enter,
  };
}

const wordsOf = (value) => (value && typeof value === "object" ? Object.values(value).flatMap(wordsOf) : [value ?? ""]);
const links = (ids) => (ids.length ? ids.map((id) => [ruleLink(id), " "]) : null);

function rule(each) {
  const { finding } = each;
  return h(
    "article.rule",
    { "data-rule": each.id, tabindex: -1 },
    h("h3", each.says),
    pairs([
      ["When", each.when_in_words.join("; ") || "always"],
      finding
        ? ["Finding", [badge(finding.level), " ", h("code", finding.code), ` ${finding.problem} ${finding.remedy}`]]
        : ["Then", each.then_in_words.join("; ")],
      ["Overrides", links(each.overrides)],
      ["Overridden by", links(each.overridden_by)],
      ["Source", [h("span.source", each.sources.join("; ")), " ", basis(each.basis)]],
    ]),
    h("small", h("code", each.id), ` · ${each.place}`),
  );
}

function rules(book, matches, open) {
  let found = 0;
  const chapters = book.jobs.map((job) => {
    const decisions = job.decisions.flatMap((decision) => {
      const kept = decision.rules.filter((each) => matches(each, decision.question));
      found += kept.length;
      const only =
        decision.applies_when.length > 0 &&
        h("p.muted", `Asked only when ${decision.applies_when_in_words.join("; ")}.`);
      const summary = h("summary", decision.question, " ", h("small", counted(kept.length, "rule")));
      return kept.length ? [h("details.decision", { open }, summary, only, kept.map(rule))] : [];
    });
    return decisions.length > 0 && h("section.card", h("h2", capital(job.name)), decisions);
  });
  return [found, "rule", chapters];
}

function parameters(book, matches) {
  const kept = book.jobs.flatMap((job) => job.parameters).filter((each) => matches(each));
  const columns = [
    ["Parameter", (each) => [h("code", each.name), h("br"), h("small", each.means)], "roomy"],
    ["Value", (each) => (each.value == null ? "none" : `${each.value} ${each.unit}`), "number"],
    ["From", (each) => day(each.from), "nowrap"],
    ["To", (each) => day(each.to), "nowrap"],
    ["Source", (each) => [each.source, " ", basis(each.basis)], "roomy"],
  ];
  return [kept.length, "value", h("section.card", table("Parameters", columns, kept))];
}

function statements(book, matches, open) {
  let found = 0;
  const columns = [
    ["Paragraph", (each) => each.paragraph],
    ["Rules, or why there is none", (each) => each.reason ?? links(each.rules)],
  ];
  const cards = book.statements.map((statement) => {
    const kept = [...statement.paragraphs, ...statement.unimplemented].filter((each) => matches(each, statement.name));
    kept.sort((a, b) => a.paragraph.localeCompare(b.paragraph, "en", { numeric: true }));
    found += kept.length;
    const list = Object.assign(fold(counted(kept.length, "paragraph"), table(statement.name, columns, kept)), { open });
    return kept.length > 0 && h("section.card", h("h2", statement.name), h("p.muted", statement.title), list);
  });
  return [found, "paragraph", cards];
}
