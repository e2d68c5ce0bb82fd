// Results that no longer match their form.

import { h } from "../dom.js";

/**
 * Watches `entry`. While `state()` differs from what it was at the last `mark()`, `notice` shows, and `output` is
 * marked and loses its buttons and downloads. Call `check()` after changing the form from code.
 */
export function freshness(entry, output, state, words = "The form has changed since this was worked out.") {
  const notice = h("p.notice.review", { hidden: true, role: "status" }, words);
  let marked = null;
  function check() {
    const stale = marked !== null && marked !== JSON.stringify(state());
    notice.hidden = !stale;
    output.classList.toggle("stale", stale);
    return stale;
  }
  for (const name of ["input", "change", "click"]) entry.addEventListener(name, check);
  return {
    notice,
    check,
    /** The output now answers this state, which is the form's unless another is given. */
    mark: (answered = state()) => ((marked = JSON.stringify(answered)), check()),
    /** There is no result. */
    clear: () => ((marked = null), check()),
  };
}
