// Questions that are put before anything is overwritten or overruled.

import { h } from "../dom.js";

/** True if the user agrees. Escape, and Enter at once, both decline. */
export function confirmed(question, detail, yes, no = "Cancel") {
  const buttons = h(
    "div.buttons",
    h("button.primary", { value: "yes" }, yes),
    h("button", { value: "no", autofocus: true }, no),
  );
  const dialog = h(
    "dialog.prompt",
    { role: "alertdialog", "aria-label": question },
    h("form.stack", { method: "dialog" }, h("h2", question), h("div", detail), buttons),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => (dialog.remove(), resolve(dialog.returnValue === "yes"))),
  );
}

/** Asks only if something would be lost. `lost` says what, as in "The case that you have typed", or is empty. */
export const mayReplace = async (lost) =>
  !lost || confirmed("Replace what you have typed?", `${lost} will be replaced.`, "Replace it", "Keep it");
