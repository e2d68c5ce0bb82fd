// The facts given so far, followed by the blanks that still matter.

import { arrange, fill, h } from "../dom.js";
import { columnLabel, control, factPicker, field } from "./forms.js";
import { badge } from "./notices.js";

const WHY = {
  needed: ["error", "Needed"],
  checks: ["review", "Checks it"],
  llfc: ["review", "Settles the LLFC"],
  pounds: ["info", "Prices it"],
  assumed: ["info", "Assumed"],
  could_change: ["info", "Could change it"],
};

export function questions(columns, changed) {
  const list = h("div.stack");
  const fields = new Map();
  let given = {};
  let asked = [];

  function fieldOf(name) {
    if (!fields.has(name)) {
      const input = control(columns.get(name), given[name]);
      input.addEventListener("change", () => {
        if (!input.validity.valid) return;
        given[name] = input.value.trim();
        changed();
      });
      const tag = h("span");
      const column = columns.get(name);
      fields.set(name, { input, tag, element: field(columnLabel(column), input, column.means, tag) });
    }
    return fields.get(name);
  }

  function show(added) {
    const reasons = new Map(asked.map((each) => [each.fact, each.why]));
    const focused = [...fields].find(([, each]) => each.input === document.activeElement)?.[0];
    const names = new Set([...Object.keys(given).filter((name) => given[name]), ...reasons.keys(), focused, added]);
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
    facts: () => Object.fromEntries(Object.entries(given).filter(([, value]) => value)),
    ask(open) {
      asked = open;
      show();
    },
    reset(facts) {
      given = { ...facts };
      fields.clear();
      list.replaceChildren();
    },
  };
}
