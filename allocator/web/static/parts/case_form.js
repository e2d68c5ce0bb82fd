// A dispute's case as a form: its files, what was registered, what is true, and the request.

import { present } from "../api.js";
import { fill, h } from "../dom.js";
import { GROUNDS, area, lines, otherRates, whoAsks } from "./case_words.js";
import { filePicker } from "./files.js";
import { choice, date, field, form, setValues, text, tick, values } from "./forms.js";
import { caseFacts, history, named } from "./history.js";

const step = (heading, ...content) => h("section.card.stack", h("h2", heading), ...content);

/** A case's state is {fields, rows, correction, invoiced, files}. `suggesting` goes at the head of the request. */
export function caseForm({ columns, today, limits }, { submit, changed, suggesting }) {
  const [truth, billed, fromFile] = [h("div"), h("div.stack"), h("p.notice")];
  const registered = history(columns);
  const picker = filePicker({
    kinds: ["portfolio", "consumption", "invoice"],
    words: "Drop a portfolio, consumption or an invoice here, or choose them",
    limits,
    changed: () => (showSource(), changed()),
  });
  const entry = form(
    "form.stack",
    submit,
    step(
      "1. What was registered",
      h(
        "div.grid",
        field("MPAN", text({ name: "mpan", class: "code", required: true })),
        field("Site", text({ name: "site" }), "Its address, for the documents."),
      ),
      fromFile,
      registered.element,
      billed,
    ),
    step(
      "2. What is true",
      h("p.muted", "Give the facts that differ from those registered. If only the LLFC is wrong, give none."),
      truth,
      tick("what_if", "This is a what-if: these facts are supposed, and have not been shown to be true"),
    ),
    step(
      "3. The request",
      suggesting,
      h(
        "div.grid",
        field("Ground", choice([["", "Choose…"], ...Object.entries(GROUNDS)], { name: "ground", required: true })),
        field("Wrong since", date({ name: "incorrect_since" })),
        field("Day of the request", date({ name: "requested", required: true }), "The time limit counts from it."),
      ),
      tick("back_to_limit", "If no day is given for the error, claim as far back as is allowed"),
      h(
        "div.row.level",
        h("div.wide", field("Why the charge is wrong", area("explanation"))),
        h(
          "div.wide",
          field("Why it should be backdated", area("backdating_justification"), "Without this, no refund is claimed."),
        ),
      ),
      tick("band_unresolved", "The band was raised before, with no agreement"),
    ),
    step("4. Who asks", whoAsks(), otherRates(), h("div.buttons", h("button.primary", "Work it out"))),
  );
  for (const name of ["input", "click"]) entry.addEventListener(name, changed);
  let [correction, invoiced] = [null, null];

  const portfolio = () => picker.files().find((file) => file.kind === "portfolio");

  function showSource() {
    const file = portfolio();
    fill(fromFile, file && `The MPAN's states are taken from ${file.name}. Remove that file to type them instead.`);
    registered.element.hidden = Boolean(file);
  }

  /** Changes only the parts that it is given. */
  function update({ fields = {}, rows, files, ...facts }) {
    setValues(entry, Array.isArray(fields.evidence) ? { ...fields, evidence: fields.evidence.join("\n") } : fields);
    if (rows) registered.reset(rows, fields.mpan);
    if (files) picker.set(files);
    if (facts.correction)
      fill(truth, (correction = caseFacts(columns, [], facts.correction, "Correct a fact")).element);
    if (facts.invoiced) {
      invoiced = caseFacts(columns, [], facts.invoiced, "Another fact invoiced");
      fill(
        billed,
        Object.keys(facts.invoiced).length > 0 && [h("h3", "What the invoice shows instead"), invoiced.element],
      );
    }
    showSource();
  }

  const state = () => ({
    fields: values(entry),
    rows: registered.rows(),
    correction: correction.facts(),
    invoiced: invoiced.facts(),
    files: picker.files(),
  });

  /** The rows or the files, as a request carries them. */
  async function sources(withInvoices) {
    // A case needs no file.
    await picker.ready().catch((error) => picker.files().length > 0 && Promise.reject(error));
    const { fields, rows, files } = state();
    return {
      rows: portfolio() ? null : named(rows, fields.mpan),
      files: files.filter((file) => withInvoices || file.kind !== "invoice"),
    };
  }

  return {
    element: h(
      "div.stack",
      step(
        "Files, if you have them",
        h(
          "p.muted",
          "A portfolio gives the MPAN's history, consumption prices its units, and an invoice suggests a case.",
        ),
        picker.element,
      ),
      entry,
    ),
    controls: entry.elements,
    state,
    update,
    sources,
    reset({ fields, ...rest }) {
      entry.reset();
      update({
        fields: { requested: today, ...present(fields ?? {}) },
        rows: [],
        files: [],
        correction: {},
        invoiced: {},
        ...rest,
      });
    },
    /** What /api/dispute and /api/cases take. */
    async request() {
      const given = await sources(false);
      picker.fold();
      const { fields, ...facts } = state();
      const { host_rates, estimate_rates, evidence, ...own } = fields;
      const asked = {
        ...present(own),
        evidence: lines(evidence),
        correction: facts.correction,
        invoiced: facts.invoiced,
      };
      return { case: asked, ...given, host_rates, estimate_rates };
    },
  };
}
