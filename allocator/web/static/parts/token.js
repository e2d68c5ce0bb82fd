// The service's token is kept for this tab alone.

import { h } from "../dom.js";

const KEY = "duos-token";
let asking = null;

export function authorization() {
  const token = sessionStorage.getItem(KEY);
  return token ? { Authorization: `Bearer ${token}` } : {};
}

export function askForToken() {
  asking ??= new Promise((resolve) => {
    const input = h("input", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*", autocomplete: "off" });
    const refused = sessionStorage.getItem(KEY) && h("p.notice.error", { role: "alert" }, "That token was refused.");
    const dialog = h(
      "dialog.prompt",
      { "aria-label": "Token" },
      h(
        "form.stack",
        { method: "dialog" },
        h("h2", "This service needs its token"),
        refused,
        h("label.field", h("span", "Token"), input, h("small", "Whoever started the service has it.")),
        h("button.primary", "Continue"),
      ),
    );
    dialog.addEventListener("close", () => {
      if (input.validity.valid) sessionStorage.setItem(KEY, input.value.trim());
      dialog.remove();
      asking = null;
      resolve();
    });
    document.body.append(dialog);
    dialog.showModal();
  });
  return asking;
}
