// One MPAN: its parts, the questions that matter, and the decision.

import { get, post } from "../api.js";
import { fill, h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { once, onSettled } from "../parts/acting.js";
import { mayReplace } from "../parts/asking.js";
import { decisionButton } from "../parts/decision.js";
import { answer, changes, evidence, gist, movement, path, supplyNumber } from "../parts/explanation.js";
import { date, field, form, setValues, text, tick, values } from "../parts/forms.js";
import { missingData } from "../parts/missing.js";
import { cautions, empty, problem } from "../parts/notices.js";
import { questions } from "../parts/questions.js";
import { coreOf, recentChecks } from "../parts/recent.js";
import { freshness } from "../parts/stale.js";
import { go } from "../router.js";
import { aprilYear, day, factLabel, listed } from "../words.js";

const EXAMPLE = { mpan: "00 845 P82 17 9901 0791 903", on: "2025-06-01", facts: {} };
const CHANGED = "This is the answer from before your last change. Press Enter to decide again.";

const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export default function mpanView({ columns, today, version }) {
  const [parts, lacking, carried, details] = [h("div"), h("div"), h("div"), h("div.stack")];
  const [output, spoken] = [h("div.stack", { tabindex: -1 }), h("p.summary.unseen", { role: "status" })];
  // While the answer is scrolled out of sight, its gist stays in view.
  const watcher = new IntersectionObserver((seen) => spoken.classList.toggle("unseen", seen.at(-1).isIntersecting));
  const onward = h("div.buttons");
  const facts = questions(columns, decide);
  const recent = recentChecks(start);
  const factCard = h(
    "section.card",
    { "aria-label": "Facts", hidden: true },
    h("h2", "Facts"),
    h("p.muted", "Only blanks that bear on the answer are asked. Change any, and it is decided again."),
    facts.element,
  );
  const typed = text({
    name: "mpan",
    class: "code",
    required: true,
    maxlength: 100,
    placeholder: "As printed on the bill",
  });
  const entry = form(
    "form.card.row",
    decide,
    h("div.wide", field("MPAN", typed)),
    field("On", date({ name: "on", value: today, required: true })),
    tick("registration", "New registration"),
    h("button.primary", "Check"),
  );
  const verdict = h("div.stack.verdict", carried, output, onward, lacking);
  const body = h("div.stack", entry, h("div.one-mpan", verdict, factCard, parts, details), recent.element, spoken);

  // `owner` is the MPAN that the facts were typed for. `last` is the answer in view, with what it was asked and of which data.
  let [owner, last, turn] = [null, recall("mpan-answer"), 0];
  if (last?.version !== version) last = null;
  const work = () => ({ ...values(entry), facts: facts.facts(), supposed: facts.supposed() });
  const fresh = freshness(body, output, work, CHANGED);
  const freshDetails = freshness(body, details, work);
  function remember() {
    keep("mpan", { ...work(), owner });
    // A fact that was typed now would be for the MPAN before.
    factCard.inert = owner !== coreOf(typed.value);
  }
  verdict.prepend(fresh.notice);
  body.addEventListener("input", remember);
  for (const name of ["on", "registration"]) onSettled(entry.elements[name], () => last && decide());

  function decide() {
    if (!entry.reportValidity()) return;
    // Another MPAN must not inherit the facts of the one before, which stay in the list of those checked lately.
    if (owner !== coreOf(typed.value)) {
      facts.reset(recent.of(typed.value)?.facts ?? {});
      fill(carried);
    }
    owner = coreOf(typed.value);
    remember();
    return ask();
  }

  // The same question of the same data is not recorded again.
  const ask = once(async () => {
    const [asked, own] = [work(), ++turn];
    output.ariaBusy = "true";
    try {
      const { stamp } = await get("health");
      if (own !== turn) return;
      if (last?.stamp === stamp && same(last.asked, asked)) return output.querySelector(".answer") || show(last);
      const found = await post("explain", asked);
      recent.add(asked, found.result);
      if (own !== turn) return;
      const moved = last?.stamp === stamp && last.found.mpan === found.mpan && movement(last.found, found);
      keep("mpan-answer", (last = { asked, stamp, version, found, moved }));
      show(last);
    } catch (error) {
      if (own === turn) fail(error);
    } finally {
      if (own === turn) output.ariaBusy = "false";
    }
  }, work);

  function fail(error) {
    for (const each of [parts, onward, details]) fill(each);
    fill(output, problem(error));
    fill(spoken);
    fresh.clear();
  }

  function show({ asked, found, moved }) {
    const { result } = found;
    const card = answer(found, whatIf(asked.supposed), moved && h("p.notice", moved));
    const dispute = result.tariff && h("button", { type: "button", onclick: startDispute }, "Start a dispute");
    const recorded = h("span.muted", "Recorded as ", decisionButton(result.decision_id));
    fill(output, card);
    fill(onward, dispute, recorded);
    fill(parts, supplyNumber(found.parts));
    fill(details, changes(found.changes, tryChange), path(found), evidence(found));
    fill(spoken, gist(found));
    watcher.disconnect();
    watcher.observe(card.querySelector("h2"));
    factCard.hidden = !found.parts.length && !found.questions.length && !Object.keys(facts.facts()).length;
    facts.ask(found.questions);
    for (const each of [fresh, freshDetails]) each.mark(asked);
    const unscheduled = found.findings.some(({ code }) => code === "NO_SCHEDULE");
    offer(unscheduled && { distributors: [result.distributor], years: [aprilYear(found.on)] });
  }

  // The same offer is left in place, since it may be saying why an update did not find the data.
  let offered = false;
  function offer(wanted) {
    if (!same(wanted, offered)) fill(lacking, wanted && missingData(wanted, arrived));
    offered = wanted;
  }

  function arrived() {
    if (!last) fill(carried, h("p.notice", "The import has ended. The Published data tab shows what is now held."));
    enter();
  }

  function whatIf(supposed) {
    const tried = Object.entries(supposed).map(([name, value]) => `${factLabel(name)} as ${value}`);
    const undo = h("button.link", { type: "button", onclick: () => suppose({}) }, "Go back to the facts");
    return tried.length > 0 && h("p.notice.review", `This is a what-if. It tries ${listed(tried)}. `, undo);
  }

  async function tryChange({ fact, value }) {
    if (fact !== "on") return suppose({ ...facts.supposed(), [fact]: value });
    if (!(await mayReplace(`The day, ${day(entry.elements.on.value)},`))) return;
    entry.elements.on.value = value;
    suppose(facts.supposed());
  }

  function suppose(supposed) {
    facts.reset(facts.facts(), supposed);
    output.focus();
    return decide();
  }

  async function startDispute() {
    // The facts are taken as they are now, but the top line is known only once the MPAN has been checked.
    if (work().mpan !== last.asked.mpan) await decide();
    if (work().mpan !== last.asked.mpan) return;
    const { on, facts: given, supposed } = work();
    const topLine = last.found.parts
      .filter(({ name }) => name !== "distributor" && columns.has(name))
      .map(({ name, value }) => [name, value]);
    go("dispute", { mpan: last.found.result.mpan, on, facts: { ...Object.fromEntries(topLine), ...given }, supposed });
  }

  /** What would be lost for good. Whatever has been checked stays in the list, until the same MPAN takes its place. */
  function atRisk(handed) {
    const held = recent.of(handed.mpan);
    if (typed.value && !same(work(), last?.asked)) return "What you have typed and not yet checked";
    const differs = Object.entries(held?.facts ?? {}).some(([name, value]) => handed.facts[name] !== value);
    return differs && "The facts that you gave for this MPAN";
  }

  async function start(handed) {
    if (!(await mayReplace(atRisk(handed)))) return;
    put({ registration: false, ...handed, owner: coreOf(handed.mpan) });
    fill(carried, cautions(handed.notes ?? []));
    output.focus();
    await decide();
  }

  function put(kept) {
    setValues(entry, kept);
    facts.reset(kept.facts, kept.supposed);
    owner = kept.owner;
    remember();
  }

  /** An answer is decided again if the published data has changed since, and the form has not. */
  async function enter({ work: handed } = {}) {
    if (handed) return start(handed);
    if (last) return same(work(), last.asked) && ask();
    const health = await get("health").catch(() => null);
    if (!last) offer(health?.imported.length === 0 && { years: [aprilYear(today)] });
  }

  const about =
    "On a bill it is the supply number, beside a large S. The 13-digit core will do; with the top line as well, the registered LLFC is checked too.";
  const example = h("button", { type: "button", onclick: () => start(EXAMPLE) }, "Try an example");
  if (recall("mpan")) put(recall("mpan"));
  if (last) show(last);
  else fill(output, empty("Paste an MPAN to begin", h("p", about), example));
  return {
    title: "Check an MPAN",
    lead: "The tariff that it should be on, the rules that say so, and what a wrong one costs.",
    body,
    enter,
  };
}
