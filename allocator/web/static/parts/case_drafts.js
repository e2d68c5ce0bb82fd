// Where a case comes from: a finding, an invoice, the register or the trail. Each gives a state for its form.

import { get, post, present } from "../api.js";
import { day, listed } from "../words.js";
import { mayReplace } from "./asking.js";
import { named } from "./history.js";

const SUGGESTED = { ground: "the ground", explanation: "the explanation", incorrect_since: "the first day" };

const advice = ({ ground, incorrect_since: since, correction }) => [ground, since, correction].filter(Boolean);
const has = (facts) => Object.keys(facts ?? {}).length > 0;

/** `handed` has an MPAN, and its `facts` or the files that it was `checked` in. `supposed` facts were only tried. */
export async function fromFinding(handed, today) {
  const { mpan, facts, supposed, checked, invoice, notes = [] } = handed;
  const files = (checked?.files ?? []).filter((file) => invoice || file.kind !== "invoice");
  const foundOn = handed.on ?? checked?.on;
  const source = checked ? { files } : { rows: named([facts], mpan) };
  const asked = { mpan, on: handed.requested ?? today, found_on: foundOn, correction: supposed, ...source };
  const { fields, placed, notes: said } = await post("dispute/draft", asked);
  const remarks = [
    foundOn &&
      foundOn !== fields.requested &&
      `It was checked for ${day(foundOn)}. The request is dated ${day(fields.requested)}.`,
    !checked &&
      "Only the state that was checked is filled in. If the MPAN has had others, add them or drop its portfolio.",
    files.some((file) => file.kind === "capacities") && "The table of monthly capacities is not part of this case.",
  ];
  return {
    state: {
      fields: { ...fields, ...present(handed.fields ?? {}), what_if: Boolean(fields.what_if) || has(supposed) },
      rows: placed.rows,
      correction: placed.correction,
      invoiced: fields.invoiced ?? {},
      files: files.filter((file) => ["consumption", "invoice"].includes(file.kind)),
    },
    foundOn,
    notes: [...notes, ...advice(said), ...remarks.filter(Boolean)],
  };
}

export async function fromRecord(id) {
  const {
    case: fields,
    rows,
    files,
    host_rates,
    estimate_rates,
    saved,
    warnings,
  } = await get(`cases/${encodeURIComponent(id)}/form`);
  const { correction = {}, invoiced = {} } = fields;
  return {
    state: { fields: { ...fields, host_rates, estimate_rates }, rows, files, correction, invoiced },
    saved,
    notes: warnings,
  };
}

/** Fills in the request from the facts in the form, and gives what to check. It asks before it replaces a field. */
export async function suggest(entry, foundOn) {
  if (!entry.controls.mpan.reportValidity()) return [];
  const sources = await entry.sources(true);
  const { fields: asked, correction, invoiced } = entry.state();
  const known = { correction, invoiced, found_on: foundOn ?? asked.incorrect_since };
  const { fields, notes } = await post("dispute/draft", {
    mpan: asked.mpan,
    on: asked.requested,
    ...known,
    ...sources,
  });
  // The user may have typed on meanwhile.
  const now = entry.state();
  const offered = Object.keys(SUGGESTED).filter((name) => fields[name] && fields[name] !== now.fields[name]);
  const typed = offered.filter((name) => now.fields[name]);
  const lost = typed.length > 0 && `What you gave as ${listed(typed.map((name) => SUGGESTED[name]))}`;
  const taken = (await mayReplace(lost)) ? offered : offered.filter((name) => !typed.includes(name));
  entry.update({
    fields: {
      ...Object.fromEntries(taken.map((name) => [name, fields[name]])),
      ...(fields.back_to_limit && !now.fields.incorrect_since && { back_to_limit: true }),
      ...(fields.what_if && { what_if: true }),
      ...(fields.evidence && !now.fields.evidence && { evidence: fields.evidence }),
    },
    correction: fields.what_if && { ...fields.correction, ...now.correction },
    invoiced: has(fields.invoiced) && { ...fields.invoiced, ...now.invoiced },
  });
  return advice(notes);
}
