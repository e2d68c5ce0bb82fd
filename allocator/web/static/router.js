// Each view is built on its first visit and then kept, so that work in it survives a look at another.

import { h } from "./dom.js";

const built = new Map();
let handed = null;

/** Opens a view with something to work on. It is not put in the address, to keep MPANs out of the history. */
export function go(name, work) {
  handed = work;
  if (location.hash === `#/${name}`) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = `#/${name}`;
}

/** A view is a function of the context. It gives {title, lead, body, enter({work, rest})}, and any other view's tab. */
export function route(main, views, context) {
  function show(event) {
    const [, asked, rest = ""] = location.hash.match(/^#\/(\w+)\/?(.*)/) ?? [];
    const name = Object.hasOwn(views, asked) ? asked : Object.keys(views)[0];
    if (!built.has(name)) {
      const view = views[name](context);
      const heading = h("h1", { tabindex: -1 }, view.title);
      built.set(name, { ...view, heading, element: h("div", heading, h("p.lead", view.lead), view.body) });
    }
    const view = built.get(name);
    for (const dialog of document.querySelectorAll("dialog.sheet")) dialog.close();
    main.replaceChildren(view.element);
    const tab = `#/${view.tab ?? name}`;
    for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === tab ? "page" : null;
    document.title = `${view.title} · duos`;
    if (event) view.heading.focus();
    view.enter?.({ work: handed, rest });
    handed = null;
  }
  addEventListener("hashchange", show);
  show();
}
