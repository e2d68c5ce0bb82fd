// A long list, a page at a time. Turning a page only reads.

import { h } from "../dom.js";
import { number } from "../words.js";
import { loading } from "./notices.js";

/** `fetch({offset, limit})` gives an answer with a `total`, and `draw` shows it. `turned` hears each new offset. */
export function paged(limit, fetch, draw, turned = () => {}) {
  const [list, position] = [h("div.stack"), h("span.muted", { role: "status" })];
  let [offset, total] = [0, 0];
  const turn = (words, by) => {
    const onclick = () => offset + by >= 0 && offset + by < total && turnTo(offset + by).then(reveal);
    return h("button", { type: "button", hidden: true, "data-repeats": true, onclick }, words);
  };
  const [back, forward] = [turn("Previous", -limit), turn("Next", limit)];
  const reveal = () => list.getBoundingClientRect().top < 0 && list.scrollIntoView();

  const turnTo = (first) =>
    loading(list, async (current) => {
      const page = await fetch({ offset: first, limit });
      if (!current()) return null;
      [offset, total] = [first, page.total];
      const last = Math.min(first + limit, total);
      position.textContent = total ? `${number(first + 1)} to ${number(last)} of ${number(total)}` : "";
      [back.ariaDisabled, forward.ariaDisabled] = [first === 0, last === total];
      back.hidden = forward.hidden = total <= limit;
      turned(first);
      return draw(page);
    });

  return { element: h("div.stack", list, h("div.buttons", back, forward, position)), turnTo };
}
