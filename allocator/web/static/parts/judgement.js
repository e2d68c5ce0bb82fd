import { h } from "../dom.js";
import { citation } from "./explanation.js";

/** The rules behind a dispute's or a timeline's ruling. */
export function judgementPath(steps) {
  const step = (each) =>
    h("li", h("p.muted", each.question), h("h3", each.answer), citation({ ...each, id: each.rule }));
  return h("ol.path", steps.map(step));
}
