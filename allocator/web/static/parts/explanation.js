// An explanation: the answer, its findings, and the path of rules to it.

import { h } from "../dom.js";
import { capital, counted, day, findingName, label, listed, pounds, signed } from "../words.js";
import { badge, cautions, verdictBadge, verdictLevel } from "./notices.js";
import { fold, pairs, table } from "./table.js";

const CHANGES_SHOWN = 5;
const FIRST_TOPICS = ["Tariff", "Should be", "Registered", "Charged as", "Band", "Money"];
const NOUNS = { error: "error", review: "review", info: "note" };
const BASES = { reading: "Our reading", unverified: "Unverified" };

export const basis = (name) => BASES[name] && badge("review", BASES[name]);
export const ruleLink = (id, words = h("code", id)) => h("a", { href: `#/rules/${encodeURIComponent(id)}` }, words);

export function worth(amount) {
  return amount ? `${amount < 0 ? "Overcharged" : "Undercharged"} by ${pounds(Math.abs(amount))} a year` : null;
}

export const tariffOf = ({ result, kind }) => result.tariff ?? kind ?? "No tariff can be given yet";

/** The answer in a line. */
export function gist(explanation) {
  const { result, yearly_gbp: cost } = explanation;
  const words = [tariffOf(explanation), cost != null && `${pounds(cost)} a year`, worth(result.yearly_difference_gbp)];
  return [verdictBadge(result), " ", words.filter(Boolean).join(" · ")];
}

/** How one answer differs from the one before. */
export function movement(before, after) {
  const priced = before.yearly_gbp != null && after.yearly_gbp != null;
  const difference = priced ? Math.round((after.yearly_gbp - before.yearly_gbp) * 100) / 100 : 0;
  const was = before.result.tariff !== after.result.tariff && before.result.tariff;
  return [was && `Before that change it was ${was}.`, difference && `The change is ${signed(difference).replace("-", "−")} a year.`]
    .filter(Boolean)
    .join(" ");
}

export function supplyNumber(parts) {
  const part = ({ name, value, meaning }) =>
    h("div", { "data-part": name }, h("dt", label(name)), h("dd", h("b", value), h("small", meaning)));
  return parts.length > 0 && h("dl.parts", parts.map(part));
}

/** All that the terminal's summary says, with the findings and the short form's reasons in their places. */
export function answer(explanation, ...more) {
  const { result, on, brief, summary, findings } = explanation;
  const topics = Map.groupBy(
    [...summary.lines, ...brief.lines.filter(({ topic }) => topic === "Why")],
    (line) => line.topic,
  );
  const rows = [...topics]
    .filter(([topic]) => topic !== "Decision")
    .map(([topic, lines]) => [topic, lines.map(briefLine)]);
  // A note is shown too if a next step answers it.
  const grave = findings.filter(
    ({ level, remedy }) => level !== "info" || topics.get("Next")?.some(({ text }) => text === remedy),
  );
  const found = grave.map((each) => h("div", badge(each.level), " ", each.problem || each.text));
  const afterMoney = rows.findLastIndex(([topic]) => FIRST_TOPICS.includes(topic)) + 1;
  const levels = Object.entries(NOUNS).map(([level, noun]) => [
    findings.filter((each) => each.level === level).length,
    noun,
  ]);
  const tally = listed(levels.filter(([size]) => size).map(([size, noun]) => counted(size, noun)));
  return h(
    "section.card.answer",
    { "data-level": verdictLevel(result), "aria-label": "Answer" },
    h("p.muted", verdictBadge(result), " ", h("span", { "data-verbatim": true }, result.mpan), ` on ${day(on)}`),
    h("h2", tariffOf(explanation)),
    more,
    pairs(rows.toSpliced(afterMoney, 0, ["Found", found.length ? found : null])),
    findings.length > 0 && fold(`In full: ${tally}`, findingList(findings)),
  );
}

function briefLine({ topic, text, source }) {
  const mischarged = topic === "Money" && /^(Over|Under)charged/.test(text);
  return h("div", mischarged ? h("b.worth", text) : text, source && [" ", h("small", `(${source})`)]);
}

const sourceOf = (rule) => [h("small", `(${rule.source})`), " ", basis(rule.basis)];

export function findingList(findings) {
  const item = (each) =>
    h(
      "li",
      h(
        "div",
        badge(each.level),
        " ",
        h("b", findingName(each.code)),
        each.level !== "info" && h("small", ` Who must act: ${each.owner}`),
      ),
      each.text,
      " ",
      sourceOf(each.rule.id ? each.rule : each),
    );
  return findings.length > 0 && h("ul.findings", findings.map(item));
}

export function citation(rule) {
  return h("p.cited", rule.says, " ", h("span.source", rule.source), " ", basis(rule.basis), " ", ruleLink(rule.id));
}

const because = (lead, rule) => rule.because.length > 0 && h("small", `${lead}: ${rule.because.join("; ")}.`);

function step({ question, answer: decided, rules, near_misses: misses }) {
  return h(
    "li",
    h("p.muted", question),
    h("h3", decided),
    rules.map((rule) => [citation(rule), because("Conditions met", rule)]),
    misses.length > 0 &&
      fold(
        `${counted(misses.length, "rule")} that nearly applied`,
        misses.map((rule) => [citation(rule), because("Kept out by", rule)]),
      ),
  );
}

export function path({ steps, statement }) {
  const [main, others] = [true, false].map((wanted) => steps.filter((each) => each.main === wanted));
  const authority =
    statement &&
    (statement.in_force
      ? `Under ${statement.title}.`
      : `No statement is held for this distributor and day, so the nearest is cited: ${statement.title}.`);
  return (
    steps.length > 0 &&
    h(
      "section.card",
      { "aria-label": "Path of rules" },
      h("h2", "How it was decided"),
      h("p.muted", authority),
      cautions(statement?.notes ?? []),
      h("ol.path", main.map(step)),
      others.length > 0 && fold(`${counted(others.length, "supporting decision")}`, h("ol.path", others.map(step))),
    )
  );
}

/** With `tryIt`, each change has a button that makes it. */
export function changes(list, tryIt) {
  const button = (each) =>
    h("button.small", { type: "button", "aria-label": `Try ${each.words}`, onclick: () => tryIt(each) }, "Try");
  const columns = [
    ["If", (each) => capital(each.words)],
    ["Then", (each) => each.outcome],
    ["A year", (each) => signed(each.yearly_difference_gbp), "number"],
  ];
  if (tryIt) columns.push([h("span.unseen", "Try it"), button]);
  const [first, rest] = [list.slice(0, CHANGES_SHOWN), list.slice(CHANGES_SHOWN)];
  const more = rest.length > 0 && fold(`${rest.length} more`, table("More changes", columns, rest));
  return list.length > 0 && h("section.card", h("h2", "What would change it"), table("Changes", columns, first), more);
}

export function evidence({ facts, figures }) {
  const rates = [
    ["Charge", (each) => label(each.name)],
    ["Rate", (each) => [each.value, each.doubt && h("small", ` ${each.doubt}`)]],
    ["Printed at", (each) => each.place],
  ];
  const published = (row) => [
    h("h3", `${row.role}: ${row.name}`),
    cautions([row.doubt].filter(Boolean)),
    row.figures.length ? table(row.name, rates, row.figures) : h("small", row.place),
  ];
  const used = [
    ["Fact", (each) => capital(each.label || label(each.name))],
    ["Value", (each) => [each.words || each.value, each.typed && h("small", ` typed as ${each.typed}`)]],
    ["From", (each) => capital(each.origin)],
  ];
  return h(
    "section.card",
    h("h2", "Evidence"),
    fold("The facts used, and where each came from", table("Facts", used, facts)),
    figures.length > 0 && fold("The published rates", figures.map(published)),
  );
}
