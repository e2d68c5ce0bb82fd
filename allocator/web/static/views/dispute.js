// A dispute: the request, what was registered, what is true, and then the ruling.

import { encoded, post, present } from "../api.js";
import { fill, h } from "../dom.js";
import { choice, date, factEditor, field, form, text, tick, values } from "../parts/forms.js";
import { history } from "../parts/history.js";
import { action, cautions, loading } from "../parts/notices.js";
import { ruling } from "../parts/ruling.js";
import { fold } from "../parts/table.js";

const GROUNDS = [
  ["", "Choose…"],
  ["voltage", "Voltage of connection"],
  ["band", "Residual charging band"],
  ["lv_substation", "LV Substation tariff"],
  ["non_final_demand", "Non-Final Demand"],
  ["backup", "Back-up Connection"],
  ["capacity", "Agreed capacity"],
  ["import_export", "Import or export details"],
  ["metering_location", "Metering location"],
  ["metering_data", "Metering information"],
];
const REQUESTERS = [
  ["customer", "The customer"],
  ["supplier", "The supplier"],
  ["third_party", "A third party"],
];
const EXAMPLE = {
  fields: {
    mpan: "1799011187858",
    requested: "2025-11-14",
    ground: "voltage",
    explanation: "Metered at 400 V, billed as HV.",
    incorrect_since: "2025-04-01",
    backdating_justification: "The connection agreement has always said LV.",
  },
  rows: [
    { llfc: "P91", measurement_class: "C", voltage: "HV", mic_kva: 200, supplier: "BRVO" },
    {
      effective_from: "2025-08-01",
      llfc: "P91",
      measurement_class: "C",
      voltage: "HV",
      mic_kva: 200,
      supplier: "CHLI",
    },
  ],
  correction: { voltage: "LV" },
};

const step = (heading, ...content) => h("section.card.stack", h("h2", heading), ...content);
const area = (name) => h("textarea", { name, rows: 2 });

export default function disputeView({ columns, today, limits }) {
  const [output, advice, truth] = [h("div.stack", { tabindex: -1 }), h("div", { role: "status" }), h("div")];
  const handover = h("div");
  const stale = h(
    "p.notice.review",
    { hidden: true },
    "The case has changed since this was worked out. Work it out again.",
  );
  const registered = history(columns);
  const consumption = h("input", { type: "file" });
  const unsaid = ["", "The file says"];
  const entry = form(
    "form.stack",
    work,
    h(
      "p",
      h("button.link", { type: "button", onclick: () => (start(EXAMPLE), work()) }, "Fill in an example"),
      ", or start from a finding in an MPAN or a portfolio.",
    ),
    step(
      "1. What was registered",
      h(
        "div.grid",
        field("MPAN", text({ name: "mpan", class: "code", required: true })),
        field("Day of the request", date({ name: "requested", value: today, required: true })),
      ),
      registered.element,
    ),
    step(
      "2. What is true",
      h(
        "p.muted",
        "Give the facts that differ from those above. If they are right, and only the LLFC is wrong, give none.",
      ),
      truth,
    ),
    step(
      "3. The request",
      h("div.buttons", action("Suggest from the check", advice, suggest)),
      advice,
      h(
        "div.grid",
        field("Ground", choice(GROUNDS, { name: "ground", required: true })),
        field("Wrong since", date({ name: "incorrect_since" })),
        field("Asked by", choice(REQUESTERS, { name: "requester" })),
      ),
      h(
        "div.row",
        h("div.wide", field("Why the charge is wrong", area("explanation"))),
        h("div.wide", field("Why it should be backdated", area("backdating_justification"))),
      ),
      h(
        "div.row",
        tick("letter_of_authority", "A letter of authority goes with it"),
        tick("supplier_acknowledged", "The supplier has acknowledged it"),
        tick("band_unresolved", "The band was raised before, with no agreement"),
      ),
      fold(
        "Consumption, to price unit charges too",
        h(
          "div.grid",
          field("Consumption file", consumption),
          field("Its clock", choice([unsaid, ["utc", "UTC"], ["local", "UK clock time"]], { name: "clock" })),
          field("Times mark the half hour's", choice([unsaid, "start", "end"], { name: "stamp" })),
          field("Its readings are", choice([unsaid, "import_kwh", "export_kwh"], { name: "channel" })),
        ),
      ),
      fold(
        "Names and evidence, for the documents",
        h(
          "div.grid",
          field("Your reference", text({ name: "reference" })),
          field("Customer", text({ name: "customer" })),
          field("Site", text({ name: "site" })),
          field("Signed by", text({ name: "requester_name" })),
          field("Evidence", area("evidence"), "One item to a line."),
        ),
      ),
      tick("host_rates", "Estimate on the host's rates where an embedded network's are not held"),
      h("div.buttons", h("button.primary", "Work it out")),
    ),
  );
  entry.addEventListener("input", () => (stale.hidden = !output.querySelector("section")));
  let corrections;

  function set(fields) {
    for (const [name, value] of Object.entries(present(fields))) entry.elements[name].value = value;
  }

  function start({ fields = {}, rows = [{}], correction = {} }) {
    entry.reset();
    set(fields);
    registered.reset(rows);
    corrections = factEditor(columns, [], correction, "Correct a fact");
    fill(truth, corrections.element);
    fill(advice);
    fill(handover);
    loading(output, async () => null);
    stale.hidden = true;
  }

  async function suggest() {
    const { mpan, requested } = values(entry);
    const { fields, notes } = await post("dispute/draft", {
      mpan,
      on: requested,
      ...(await registered.given(mpan, limits.body_bytes)),
    });
    set({ ground: fields.ground, explanation: fields.explanation, incorrect_since: fields.incorrect_since });
    entry.dispatchEvent(new Event("input"));
    return cautions([notes.ground, notes.incorrect_since, notes.correction].filter(Boolean));
  }

  async function work() {
    const { clock, stamp, channel, host_rates, evidence, ...fields } = values(entry);
    const asked = {
      ...present(fields),
      evidence: evidence.split("\n").filter(Boolean),
      correction: corrections.facts(),
    };
    stale.hidden = true;
    fill(output, h("p.muted", "Working it out…"));
    await loading(output, async () => {
      const readings = consumption.files[0] && (await encoded(consumption.files[0], limits.body_bytes));
      const states = await registered.given(fields.mpan, limits.body_bytes);
      return ruling(
        await post("dispute", {
          case: asked,
          ...states,
          consumption_file: readings,
          clock,
          stamp,
          channel,
          host_rates,
          documents: true,
        }),
      );
    });
    output.focus({ preventScroll: true });
    output.scrollIntoView();
  }

  function enter({ work: handed }) {
    if (!handed) return;
    start({ fields: { mpan: handed.mpan, requested: handed.on }, rows: [handed.facts] });
    const notes = [
      ...(handed.notes ?? []),
      "Only the state that was checked is filled in. If the MPAN has had others, add them or choose its portfolio file.",
    ];
    if (handed.on !== today) notes.push("The day of the request is set to the day that was checked.");
    fill(handover, cautions(notes));
    loading(advice, suggest);
  }

  start({});
  return {
    title: "Work through a dispute",
    lead: "Who must hear it, whether the request is complete, how far back it goes, and how much is owed to whom.",
    body: h("div.stack", handover, entry, stale, output),
    enter,
  };
}
