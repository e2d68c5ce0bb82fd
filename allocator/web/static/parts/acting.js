// When an action happens: once for a double click, and only when the user has settled on a value.

let pressed = false;
const afterClick = [];

/** Holds for the whole page. A button that is meant to be clicked in quick succession has `data-repeats`. */
export function guardClicks() {
  addEventListener(
    "click",
    (event) => {
      if (event.detail < 2 || !event.target.closest("button:not([data-repeats])")) return;
      event.preventDefault();
      event.stopPropagation();
    },
    true,
  );
  addEventListener("pointerdown", (event) => (pressed = !event.target.closest("select, input")), true);
  for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => setTimeout(release), true);
}

function release() {
  pressed = false;
  for (const act of afterClick.splice(0)) act();
}

/** `work`, but not while it is still running on the same `state()`. */
export function once(work, state = () => null) {
  const running = new Set();
  return async (...given) => {
    const key = JSON.stringify(state());
    if (running.has(key)) return;
    running.add(key);
    try {
      return await work(...given);
    } finally {
      running.delete(key);
    }
  };
}

/**
 * Calls `act` when the user has settled on a control's new value. Keys change a list or a date at each stroke, so
 * those wait for Enter or for the focus to leave. If a click takes the focus, `act` waits until that has landed, so
 * that nothing moves from under the pointer.
 */
export function onSettled(control, act) {
  const byStrokes = control.matches("select, [type=date]");
  let [keyed, changed] = [false, false];
  function settle() {
    if (!changed || !control.validity.valid) return;
    changed = false;
    if (pressed) afterClick.push(act);
    else act();
  }
  control.addEventListener("pointerdown", () => (keyed = false));
  control.addEventListener("keydown", (event) => {
    keyed = byStrokes && event.key !== "Enter";
    if (event.key === "Enter") settle();
  });
  control.addEventListener("change", () => {
    changed = true;
    if (!keyed) settle();
  });
  control.addEventListener("blur", () => ((keyed = false), settle()));
  return control;
}
