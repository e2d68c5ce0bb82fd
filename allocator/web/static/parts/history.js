// An MPAN's states as they were registered: typed in, or from a portfolio file.

import { encoded } from "../api.js";
import { fill, h } from "../dom.js";
import { factEditor, field } from "./forms.js";

const USUAL = ["effective_from", "llfc", "measurement_class", "voltage", "mic_kva", "supplier"];

export function history(columns) {
  const list = h("div.stack");
  const file = h("input", { type: "file" });
  const button = (words, onclick) => h("button", { type: "button", onclick }, words);
  const later = button("Add a later state", () => {
    add({ ...editors.at(-1).facts(), effective_from: "" });
    list.lastChild.querySelector("input").focus();
  });
  const typed = h(
    "div.stack",
    list,
    h("div.buttons", later, h("small", "For a change of supplier, capacity or LLFC.")),
  );
  const clear = button("Type the states instead", () => ((file.value = ""), showSource(), later.focus()));
  let editors = [];
  file.addEventListener("change", showSource);

  function showSource() {
    typed.hidden = file.files.length > 0;
    clear.hidden = !typed.hidden;
  }

  function add(facts) {
    const editor = factEditor(columns, USUAL, facts, "Give another fact");
    const drop = () => {
      editors = editors.filter((each) => each !== editor);
      box.remove();
      later.focus();
      list.dispatchEvent(new Event("input", { bubbles: true }));
    };
    const box = h(
      "fieldset.stack",
      h("legend", editors.length ? "A later state" : "The first state"),
      editor.element,
      editors.length > 0 && h("div", button("Remove this state", drop)),
    );
    editors.push(editor);
    list.append(box);
  }

  return {
    element: h("div.stack", typed, h("div.row", field("Or take the states from a portfolio file", file), clear)),
    reset(rows) {
      editors = [];
      fill(list);
      rows.forEach(add);
      showSource();
    },
    async given(mpan, limit) {
      if (file.files.length) return { portfolio_file: await encoded(file.files[0], limit) };
      return { rows: editors.map((editor) => ({ [mpan.length === 4 ? "msid" : "mpan"]: mpan, ...editor.facts() })) };
    },
  };
}
