// Labelled controls.

import { fill, h } from "../dom.js";
import { columnLabel } from "../words.js";
import { once } from "./acting.js";

let made = 0;

export function field(text, control, hint, aside) {
  control.id = `field-${++made}`;
  if (hint) control.setAttribute("aria-describedby", `${control.id}-hint`);
  const heading = h("div.heading", h("label", { for: control.id }, text), aside);
  return h("div.field", heading, control, hint && h("small", { id: `${control.id}-hint` }, hint));
}

export const text = (more) => h("input", { type: "text", autocomplete: "off", spellcheck: "false", ...more });
export const date = (more) => h("input", { type: "date", min: "1900-01-01", max: "2200-12-31", ...more });
export const tick = (name, words) => h("label.tick", h("input", { type: "checkbox", name }), words);

/** Each option is a value, or a value and its words. */
export const options = (list) =>
  list.map((each) => [each].flat()).map(([value, words]) => h("option", { value }, words ?? value));
export const choice = (list, more = {}) => h("select", more, options(list));

/** While the promise that `submit` gives is pending, the same contents are not submitted again. */
export function form(name, submit, ...children) {
  const contents = () => [...element.elements].map((each) => [each.value, each.checked]);
  const guarded = once(submit, contents);
  const element = h(name, { onsubmit: (event) => (event.preventDefault(), guarded()) }, ...children);
  return element;
}

/** A closed section of settings. Its summary names those that are set, so that none acts unseen. */
export function settings(summary, ...content) {
  const set = h("b.set");
  const element = h("details.settings", h("summary", summary, " ", set), ...content);
  function said(each) {
    const name = each.labels?.[0]?.textContent ?? each.ariaLabel;
    if (each.type === "checkbox") return each.checked && name;
    const value = each.files?.[0]?.name ?? each.selectedOptions?.[0]?.text ?? each.value.trim().slice(0, 40);
    return each.value.trim() && `${name}: ${value}`;
  }
  function show() {
    const list = [...element.querySelectorAll("input, select, textarea")].map(said).filter(Boolean);
    fill(set, list.length > 0 && `(${list.join("; ")})`);
  }
  for (const name of ["change", "toggle", "filled"]) element.addEventListener(name, show);
  return element;
}

/** The named controls of a form, but for its files. */
export function values(element) {
  const named = [...element.elements].filter((each) => each.name && each.type !== "file");
  return Object.fromEntries(
    named.map((each) => [each.name, each.type === "checkbox" ? each.checked : each.value.trim()]),
  );
}

/** Puts back what `values` gave. */
export function setValues(element, given = {}) {
  for (const each of element.elements) {
    if (each.type !== "file" && Object.hasOwn(given, each.name))
      each[each.type === "checkbox" ? "checked" : "value"] = given[each.name] ?? "";
  }
  for (const each of element.querySelectorAll(".settings")) each.dispatchEvent(new Event("filled"));
}

export { columnLabel };

/** The control for a portfolio column. A value that it cannot hold is shown as it was typed. */
export function control(column, value = "") {
  const listed = { choice: column.values, flag: ["yes", "no"] }[column.type];
  let element = text({ inputmode: column.type === "number" ? "decimal" : null });
  const worded = (each) => [each, Object.hasOwn(column.labels, each) ? column.labels[each] : each];
  if (listed) element = choice([["", "Not known"], ...[...new Set([...listed, value].filter(Boolean))].map(worded)]);
  if (column.type === "date" && /^(\d{4}-\d\d-\d\d)?$/.test(value)) element = date();
  element.value = value;
  return element;
}

/** A list of the columns to add one from. It acts on a button, because arrow keys change a list's value. */
export function factPicker(columns, words, add) {
  const names = [...columns.keys()].filter((name) => !["mpan", "msid"].includes(name));
  const list = choice([["", `${words}…`], ...names.map((name) => [name, columnLabel(columns.get(name))])], {
    "aria-label": words,
  });
  const pick = () => {
    if (list.value) add(list.value);
    else list.focus();
    list.value = "";
  };
  return h("div.picker", list, h("button", { type: "button", onclick: pick }, "Add"));
}

/** Some facts that the user chooses and fills in. */
export function factEditor(columns, shown, given, words) {
  const controls = new Map();
  const grid = h("div.grid");
  function add(name) {
    if (!controls.has(name) && columns.has(name)) {
      controls.set(name, control(columns.get(name), String(given[name] ?? "")));
      controls.get(name).title = columns.get(name).means;
      grid.append(field(columnLabel(columns.get(name)), controls.get(name)));
    }
    return controls.get(name);
  }
  [...shown, ...Object.keys(given)].filter((name) => name !== "mpan").forEach(add);
  return {
    element: fill(
      h("div.stack"),
      grid,
      factPicker(columns, words, (name) => add(name).focus()),
    ),
    facts: () =>
      Object.fromEntries([...controls].map(([name, each]) => [name, each.value.trim()]).filter(([, v]) => v)),
  };
}
