// One MPAN: its parts, the questions that matter, and the decision.

import { post } from "../api.js";
import { fill, h } from "../dom.js";
import { decisionButton } from "../parts/decision.js";
import { answer, changes, evidence, path, tariffOf, worth } from "../parts/explanation.js";
import { date, field, form, text, tick, values } from "../parts/forms.js";
import { cautions, empty, loading, verdictBadge } from "../parts/notices.js";
import { questions } from "../parts/questions.js";
import { go } from "../router.js";
import { label, pounds, signed } from "../words.js";

const EXAMPLE = { mpan: "00 845 P82 17 9901 0791 903", on: "2025-06-01", facts: {} };

export default function mpanView({ columns, today }) {
  const [parts, output, spoken] = [h("div"), h("div.stack"), h("p.summary.unseen", { role: "status" })];
  // While the answer is scrolled out of sight, its gist stays in view.
  const watcher = new IntersectionObserver((seen) => spoken.classList.toggle("unseen", seen.at(-1).isIntersecting));
  const carried = h("div");
  const facts = questions(columns, decide);
  const factCard = h(
    "section.card",
    { "aria-label": "Facts", hidden: true },
    h("h2", "Facts"),
    h("p.muted", "Only blanks that bear on the answer are asked. Change any, and it is decided again."),
    facts.element,
  );
  const entry = form(
    "form.card.row",
    decide,
    h(
      "div.wide",
      field(
        "MPAN",
        text({ name: "mpan", class: "code", required: true, maxlength: 100, placeholder: "As printed on the bill" }),
      ),
    ),
    field("On", date({ name: "on", value: today, required: true })),
    tick("registration", "New registration"),
    h("button.primary", "Check"),
  );
  const { mpan, on, registration } = entry.elements;
  let [decided, last] = [null, null];
  for (const each of [on, registration])
    each.addEventListener("change", () => decided && on.validity.valid && decide());

  function decide() {
    if (!entry.reportValidity()) return;
    const asked = values(entry);
    // Another MPAN must not inherit the facts of the one before.
    if (asked.mpan !== decided) forget({}, []);
    decided = asked.mpan;
    watcher.disconnect();
    loading(output, async (current) => {
      const found = await post("explain", { ...asked, facts: facts.facts() }).catch((error) => {
        fill(spoken, error.message);
        throw error;
      });
      return current() && show(found);
    });
  }

  function forget(given, notes) {
    facts.reset(given);
    fill(parts);
    fill(carried, cautions(notes));
    last = null;
  }

  function show(found) {
    const { result } = found;
    const moved = last && movement(last, found);
    last = found;
    fill(parts, found.parts.length > 0 && split(found.parts));
    const cost = found.yearly_gbp != null && `${pounds(found.yearly_gbp)} a year`;
    fill(
      spoken,
      verdictBadge(result),
      " ",
      [tariffOf(found), cost, worth(result.yearly_difference_gbp)]
        .filter(Boolean)
        .join(" · "),
    );
    const topLine = found.parts
      .filter(({ name }) => name !== "distributor" && columns.has(name))
      .map(({ name, value }) => [name, value]);
    const work = { mpan: result.mpan, on: found.on, facts: { ...Object.fromEntries(topLine), ...facts.facts() } };
    const card = answer(found, moved && h("p.notice", moved));
    watcher.observe(card.querySelector("h2"));
    factCard.hidden = (result.findings ?? "").includes("MPAN_INVALID");
    facts.ask(found.questions);
    const dispute =
      result.tariff && h("button", { type: "button", onclick: () => go("dispute", work) }, "Start a dispute");
    return [
      card,
      changes(found.changes, tryChange),
      path(found),
      evidence(found),
      h("div.buttons", dispute, h("span.muted", "Recorded as ", decisionButton(result.decision_id))),
    ];
  }

  function tryChange({ fact, value }) {
    if (fact === "on") on.value = value;
    else facts.reset({ ...facts.facts(), [fact]: value });
    output.focus();
    decide();
  }

  function start(work) {
    [mpan.value, on.value, registration.checked] = [work.mpan, work.on, Boolean(work.registration)];
    decided = mpan.value.trim();
    forget(work.facts, work.notes ?? []);
    decide();
  }

  output.tabIndex = -1;
  fill(
    output,
    empty(
      "Paste an MPAN to begin",
      h(
        "p",
        "On a bill it is the supply number, beside a large S. The 13-digit core will do; with the top line as well, the registered LLFC is checked too.",
      ),
      h("button", { type: "button", onclick: () => (mpan.focus(), start(EXAMPLE)) }, "Try an example"),
    ),
  );
  return {
    title: "Check an MPAN",
    lead: "The tariff that it should be on, the rules that say so, and what a wrong one costs.",
    body: h("div.stack", entry, carried, parts, h("div.split", factCard, output), spoken),
    enter: ({ work }) => work && start(work),
  };
}

function split(parts) {
  const part = ({ name, value, meaning }) =>
    h("div", { "data-part": name }, h("dt", label(name)), h("dd", h("b", value), h("small", meaning)));
  return h("dl.parts", { "aria-label": "The MPAN's parts" }, parts.map(part));
}

function movement(before, after) {
  const priced = before.yearly_gbp != null && after.yearly_gbp != null;
  const difference = priced ? Math.round((after.yearly_gbp - before.yearly_gbp) * 100) / 100 : 0;
  const was = before.result.tariff !== after.result.tariff && before.result.tariff;
  return [was && `Before that change it was ${was}.`, difference && `The change is ${signed(difference)} a year.`]
    .filter(Boolean)
    .join(" ");
}
