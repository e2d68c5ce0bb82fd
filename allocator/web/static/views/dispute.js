// A dispute: its ruling, and the case that it answers.

import { get, post } from "../api.js";
import { fill, h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { mayReplace } from "../parts/asking.js";
import { fromFinding, fromRecord, suggest } from "../parts/case_drafts.js";
import { caseForm } from "../parts/case_form.js";
import { saveCase } from "../parts/case_saving.js";
import { action, cautions, loading } from "../parts/notices.js";
import { claimed, ruling } from "../parts/ruling.js";
import { freshness } from "../parts/stale.js";
import { day, pounds } from "../words.js";

const HV = { llfc: "P91", measurement_class: "C", voltage: "HV", mic_kva: 200 };
const EXAMPLE = {
  fields: {
    mpan: "1799011187858",
    requested: "2025-11-14",
    ground: "voltage",
    explanation: "Metered at 400 V, billed as HV.",
    incorrect_since: "2025-04-01",
    backdating_justification: "The connection agreement has always said LV.",
    evidence: ["The connection agreement"],
  },
  rows: [
    { effective_from: "2025-04-01", ...HV, supplier: "BRVO" },
    { effective_from: "2025-08-01", ...HV, supplier: "CHLI" },
  ],
  correction: { voltage: "LV" },
};

export default function disputeView(context) {
  const { today } = context;
  const [output, advice, handover] = [h("div.stack", { tabindex: -1 }), h("div", { role: "status" }), h("div")];
  const [dated, filing, filed] = [h("div"), h("span.buttons"), h("div", { role: "status" })];
  const suggesting = action("Suggest from the check", advice, async () => {
    const notes = await suggest(entry, origin.foundOn);
    changed();
    return cautions(notes);
  });
  const entry = caseForm(context, { submit: work, changed, suggesting: [h("div.buttons", suggesting), advice] });
  // A letter is dated the day that it is made, so yesterday's is stale too.
  const answered = () => ({ form: entry.state(), today, stamp });
  const fresh = freshness(
    entry.element,
    output,
    answered,
    "The case, the day or the published data has changed since this was worked out. Work it out again for its documents.",
  );
  // Where the case came from: its `saved` standing, the day that it was `foundOn`, and its state while `untouched`.
  let origin = {};
  let [shown, stamp] = [null, null];

  const touched = () => JSON.stringify(entry.state()) !== origin.untouched;

  function changed() {
    keep("dispute", { state: entry.state(), origin });
    fresh.check();
    const { requested } = entry.state().fields;
    const redate = h(
      "button",
      { type: "button", onclick: () => (entry.update({ fields: { requested: today } }), work()) },
      "Date it today",
    );
    const old = requested && requested < today && (origin.saved?.state ?? "draft") === "draft";
    fill(
      dated,
      old && shown && h("div.notice.buttons", `The request is dated ${day(requested)}, which is past.`, redate),
    );
  }

  function start({ state, notes = [], ...from }) {
    entry.reset(state);
    origin = { foundOn: from.foundOn, saved: standing(from.saved), untouched: JSON.stringify(entry.state()) };
    shown = null;
    for (const each of [advice, output]) loading(each, async () => null);
    keep("dispute-ruling", null);
    fresh.clear();
    changed();
    return cautions(notes);
  }

  /** `source` gives the new case. */
  async function replace(source, worked) {
    if (!(await mayReplace(touched() && "The case that you have typed"))) return;
    await loading(handover, async (current) => {
      const found = await source();
      if (!current()) return null;
      const notes = start(found);
      if (worked) work();
      return notes;
    });
  }

  async function work() {
    fill(filed);
    await loading(output, async (current) => {
      ({ stamp } = await get("health"));
      const request = await entry.request();
      const state = answered();
      shown = null;
      keep("dispute-ruling", null);
      fresh.clear();
      const found = await post("dispute", { ...request, documents: true });
      return current() && show({ found, request, state });
    });
    changed();
    output.focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  function show(result) {
    keep("dispute-ruling", (shown = result));
    fresh.mark(result.state);
    showFiling();
    return ruling(result.found, {
      actions: filing,
      outlet: filed,
      again: work,
      edit: () => entry.controls.mpan.focus(),
    });
  }

  function showFiling() {
    const { found } = shown;
    const saved = origin.saved?.mpan === found.mpan ? origin.saved : null;
    const moved = saved && saved.claimed_gbp !== claimed(found);
    const words = saved ? `Save the changes to ${saved.case_id}` : "Save in the register";
    fill(
      filing,
      (!saved || moved || touched()) && action(words, filed, save),
      saved && h("a", { href: `#/cases/${saved.case_id}` }, `Track ${saved.case_id} in the register`),
    );
    const held = moved && (pounds(saved.claimed_gbp) ?? "no amount");
    fill(
      filed,
      cautions(moved ? [`The register holds ${held} for ${saved.case_id}, which is not the figure here.`] : []),
    );
  }

  async function save() {
    const { request, found, state } = shown;
    const saved = await saveCase(request, found, origin.saved?.case_id);
    if (!saved) return null;
    origin = { ...origin, saved: standing(saved), untouched: JSON.stringify(state.form) };
    changed();
    if (shown) showFiling();
    filing.querySelector("a")?.focus();
    // The ruling has the other warnings.
    const news = saved.warnings.filter((each) => each.startsWith(saved.case_id));
    return [h("p.notice.ok", `Saved as ${saved.case_id}.`), cautions(news)];
  }

  function enter({ work: handed }) {
    get("health").then(
      (health) => ((stamp = health.stamp), fresh.check()),
      () => {},
    );
    if (handed?.open) replace(() => fromRecord(handed.open), true);
    else if (handed) replace(() => fromFinding(handed, today), false);
  }

  const [kept, result] = [recall("dispute"), recall("dispute-ruling")];
  entry.reset(kept?.state ?? {});
  origin = kept?.origin ?? { untouched: JSON.stringify(entry.state()) };
  stamp = result?.state.stamp;
  if (result) fill(output, show(result));
  changed();

  const begin = (words, state, worked) =>
    h("button.link", { type: "button", onclick: () => replace(async () => ({ state }), worked) }, words);
  return {
    title: "Work through a dispute",
    lead: "Who must hear it, whether the request is complete, how far back it goes, and how much is owed to whom.",
    body: h(
      "div.stack",
      h(
        "p.buttons",
        begin("Start a new case", {}, false),
        begin("Fill in an example", EXAMPLE, true),
        h("a", { href: "#/cases" }, "Open a saved case"),
      ),
      handover,
      fresh.notice,
      dated,
      output,
      entry.element,
    ),
    enter,
  };
}

const standing = (saved) =>
  saved && { case_id: saved.case_id, mpan: saved.mpan, state: saved.state, claimed_gbp: saved.claimed_gbp };
