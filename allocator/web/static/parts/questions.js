// The facts given so far, followed by the blanks that still matter.

import { arrange, fill, h } from "../dom.js";
import { columnLabel } from "../words.js";
import { onSettled } from "./acting.js";
import { control, factPicker, field } from "./forms.js";
import { badge } from "./notices.js";

const WHY = {
  needed: ["error", "Needed"],
  checks: ["review", "Checks it"],
  llfc: ["review", "Settles the LLFC"],
  pounds: ["info", "Prices it"],
  assumed: ["info", "Assumed"],
  could_change: ["info", "Could change it"],
  supposed: ["review", "What-if"],
};

const filled = (facts) => Object.fromEntries(Object.entries(facts).filter(([, value]) => value));

/** `settled` is called when the user has finished with a field. A `supposed` value stands over the fact until then. */
export function questions(columns, settled) {
  const list = h("div.stack");
  const fields = new Map();
  let [given, supposed, asked] = [{}, {}, []];

  function fieldOf(name) {
    if (!fields.has(name)) {
      const column = columns.get(name);
      const input = onSettled(control(column, supposed[name] ?? given[name]), settled);
      input.addEventListener("input", () => {
        given[name] = input.value.trim();
        delete supposed[name];
      });
      const tag = h("span");
      fields.set(name, { input, tag, element: field(columnLabel(column), input, column.means, tag) });
    }
    return fields.get(name);
  }

  function show(added) {
    const reasons = new Map(asked.map((each) => [each.fact, each.why]));
    for (const name of Object.keys(supposed)) reasons.set(name, "supposed");
    const focused = [...fields].find(([, each]) => each.input === document.activeElement)?.[0];
    const names = new Set([...Object.keys(filled(given)), ...Object.keys(supposed), ...reasons.keys(), focused, added]);
    const shown = [...names].filter((name) => columns.has(name));
    for (const name of shown) fill(fieldOf(name).tag, reasons.has(name) && badge(...(WHY[reasons.get(name)] ?? [])));
    arrange(
      list,
      shown.map((name) => fieldOf(name).element),
    );
    if (added) fieldOf(added).input.focus();
  }

  return {
    element: h("div.stack", list, factPicker(columns, "Give another fact", show)),
    facts: () => filled(given),
    supposed: () => ({ ...supposed }),
    ask(open) {
      asked = open;
      show();
    },
    reset(facts, tried = {}) {
      [given, supposed] = [{ ...facts }, { ...tried }];
      fields.clear();
      list.replaceChildren();
      show();
    },
  };
}
