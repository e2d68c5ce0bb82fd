// An MPAN's states as they were registered, and the rows of any other MPANs that bear on it.

import { fill, h } from "../dom.js";
import { counted, day } from "../words.js";
import { factEditor } from "./forms.js";

const USUAL = ["effective_from", "llfc", "measurement_class", "voltage", "mic_kva", "supplier"];
const MOST_OPEN = 3;

const idOf = (row) => row.msid ?? row.mpan;

/** An editor of facts as a case stores them. One that the case clears stays cleared until it is given a value. */
export function caseFacts(columns, shown, given, words) {
  const typed = ([name, value]) => {
    const flag = columns.get(name)?.type === "flag" && { true: "yes", false: "no" }[value];
    return [name, flag || value];
  };
  const editor = factEditor(columns, shown, Object.fromEntries(Object.entries(given).map(typed)), words);
  const cleared = Object.fromEntries(Object.entries(given).filter(([, value]) => value === null));
  if (Object.keys(cleared).length) editor.element.append(h("small", "A blank here clears the registered fact."));
  return { element: editor.element, facts: () => ({ ...cleared, ...editor.facts() }) };
}

export function history(columns) {
  const [list, shared] = [h("div.stack"), h("div")];
  const button = (words, onclick) => h("button", { type: "button", onclick }, words);
  const later = button("Add a later state", () => {
    add({ ...editors.at(-1).facts(), effective_from: "" }, true);
    list.lastChild.querySelector("input").focus();
  });
  // The first of a connection's MPANs carries its shared charges, so the others keep their places.
  let [editors, before, after] = [[], [], []];

  function add(facts, open) {
    const editor = caseFacts(columns, USUAL, facts, "Give another fact");
    const drop = () => {
      editors = editors.filter((each) => each !== editor);
      box.remove();
      later.focus();
      list.dispatchEvent(new Event("input", { bubbles: true }));
    };
    const box = h(
      "fieldset.stack.state",
      h("legend", editors.length ? "A later state" : "The first state"),
      editor.element,
      editors.length > 0 && h("div", button("Remove this state", drop)),
    );
    editors.push(editor);
    list.append(box);
    if (!open) {
      const summary = h("summary");
      const retitle = () => fill(summary, gist(editor.facts()));
      list.append(h("details", { oninput: retitle }, retitle(), box));
      box.addEventListener("click", () => box.isConnected || summary.parentNode.remove());
    }
  }

  function showOthers() {
    const ids = [...new Set([...before, ...after].map(idOf))];
    const leave = button("Leave them out", () => {
      [before, after] = [[], []];
      showOthers();
      later.focus();
    });
    const words = `The rows of ${counted(ids.length, "other MPAN")} of its site or connection count too: ${ids.join(", ")}.`;
    fill(shared, ids.length > 0 && h("div.notice.buttons", words, leave));
  }

  return {
    element: h(
      "div.stack",
      list,
      h("div.buttons", later, h("small", "For a change of supplier, capacity or LLFC.")),
      shared,
    ),
    /** A row that names no MPAN is the case's own. */
    reset(rows, mpan) {
      const isOwn = (row) => [undefined, mpan].includes(idOf(row));
      const [own, at] = [rows.filter(isOwn), rows.findIndex(isOwn)];
      [editors, before, after] = [[], rows.slice(0, Math.max(at, 0)), rows.slice(at + 1).filter((row) => !isOwn(row))];
      fill(list);
      for (const { mpan: _, msid: __, ...facts } of own.length ? own : [{}]) {
        // An MPAN says whose it is, and another may be typed in its place.
        if (mpan?.startsWith(facts.distributor) && mpan.length > 4) delete facts.distributor;
        add(facts, own.length <= MOST_OPEN);
      }
      showOthers();
    },
    rows: () => [...before, ...editors.map((editor) => editor.facts()), ...after],
  };
}

/** With the case's MPAN in its own rows. */
export const named = (rows, mpan) =>
  rows.map((row) => (idOf(row) ? row : { [mpan.length === 4 ? "msid" : "mpan"]: mpan, ...row }));

function gist({ effective_from: from, llfc, mic_kva: kva, supplier }) {
  const since = /^\d{4}-\d\d-\d\d$/.test(from) ? `From ${day(from)}` : (from ?? "No date");
  return [since, llfc && `LLFC ${llfc}`, kva && `${kva} kVA`, supplier].filter(Boolean).join(", ");
}
