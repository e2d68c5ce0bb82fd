// An explanation: the answer, its findings, and the path of rules to it.

import { h } from "../dom.js";
import { capital, counted, day, label, pounds, signed } from "../words.js";
import { badge, cautions } from "./notices.js";
import { fold, pairs, table } from "./table.js";

const CHANGES_SHOWN = 5;
const BASES = { reading: "Our reading", unverified: "Unverified" };

export const basis = (name) => BASES[name] && badge("review", BASES[name]);
export const ruleLink = (id) => h("a", { href: `#/rules/${encodeURIComponent(id)}` }, h("code", id));

export function worth(amount) {
  return amount ? `${amount < 0 ? "Overcharged" : "Undercharged"} by ${pounds(Math.abs(amount))} a year` : null;
}

export function answer({ result, on, findings, notes, yearly_gbp: yearly }, ...more) {
  const registered = [result.registered_llfc, result.registered_tariff].filter(Boolean).join(" · ");
  const band = result.band && `${result.band} (${result.band_source})`;
  return h(
    "section.card.answer",
    { "data-level": result.status, "aria-label": "Answer" },
    h("p.muted", badge(result.status), ` ${result.mpan} on ${day(on)}`),
    h("h2", result.tariff ?? "No tariff can be given yet"),
    worth(result.yearly_difference_gbp) && h("p.worth", worth(result.yearly_difference_gbp)),
    more,
    pairs([
      ["Correct LLFC", result.llfc ?? (result.llfc_candidates && `One of ${result.llfc_candidates}`)],
      ["Registered", registered],
      ["Charged meanwhile", result.charged_tariff === result.tariff ? null : result.charged_tariff],
      ["Band", band],
      ["A year costs", yearly == null ? null : pounds(yearly)],
      [
        "Indicative band",
        result.yearly_review_gbp ? `${result.indicative_band}: ${signed(result.yearly_review_gbp)} a year` : null,
      ],
    ]),
    (yearly != null || result.yearly_difference_gbp != null || result.yearly_review_gbp != null) &&
      h("small", "Pounds are fixed and capacity charges only, without VAT."),
    findingList(findings),
    notes.map((note) => h("p.notice", note)),
  );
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
        h("code", each.code),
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

const because = (rule) => rule.because.length > 0 && h("small", `Because ${rule.because.join("; ")}.`);

function step({ question, answer: decided, rules, near_misses: misses }) {
  return h(
    "li",
    h("p.muted", question),
    h("h3", decided),
    rules.map((rule) => [citation(rule), because(rule)]),
    misses.length > 0 &&
      fold(
        `${counted(misses.length, "rule")} that nearly applied`,
        misses.map((rule) => [citation(rule), because(rule)]),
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
    h("button.small", { type: "button", "aria-label": `Try ${each.change}`, onclick: () => tryIt(each) }, "Try");
  const columns = [
    ["If", (each) => each.change],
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
    ["Fact", (each) => h("code", each.name)],
    ["Value", (each) => [each.value, each.typed && h("small", ` typed as ${each.typed}`)]],
    ["From", (each) => capital(each.origin)],
  ];
  return h(
    "section.card",
    h("h2", "Evidence"),
    fold("The facts used, and where each came from", table("Facts", used, facts)),
    figures.length > 0 && fold("The published rates", figures.map(published)),
  );
}
