import { h } from "../dom.js";
import { go } from "../router.js";

/** `id` is a case's, or that of a record in the trail. A run of any other kind has no case. */
export const caseLink = (id, kind = "case") =>
  ["case", "dispute"].includes(kind) &&
  h("button", { type: "button", onclick: () => go("dispute", { open: id }) }, "Open the case with its documents");
