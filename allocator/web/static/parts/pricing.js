// What the claims and the bill share: their files, the filter that came with them, their job and its kept result.

import { download, get, post } from "../api.js";
import { fill, h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { mayReplace } from "./asking.js";
import { filePicker } from "./files.js";
import { setValues, values } from "./forms.js";
import { loading } from "./notices.js";
import { freshness } from "./stale.js";
import { follow } from "./upload.js";

const TABLES = ["portfolio", "join", "capacities"];

const tableIds = (files) => JSON.stringify(files.filter((file) => TABLES.includes(file.kind)).map((file) => file.id));

/**
 * `entry` is the view's form, `ask(values)` its part of a request to `path`, and `show(outcome, {fields, words})` draws the result.
 * `bearing(values)` picks those of the values on which the result rests.
 */
export function pricing({ name, path, picking, entry, ask, show, bearing = (all) => all }) {
  const [output, progress, scope] = [h("div.stack", { tabindex: -1 }), h("div"), h("div")];
  const picker = filePicker({ ...picking, changed });
  const element = h("div.stack", h("section.card.stack", h("h2", "Files"), scope, picker.element), entry);
  const kept = recall(name) ?? {};
  let { checked = null, result = null } = { ...kept, result: recall(`${name}-result`) };
  let [stop, stamp] = [null, result?.state.stamp];

  const state = () => ({ fields: bearing(values(entry)), files: picker.files(), filter: checked?.filter, stamp });
  const fresh = freshness(
    element,
    output,
    state,
    "The files, the form or the published data have changed since this was worked out.",
  );

  function changed() {
    // A filter means nothing for another portfolio.
    if (checked && tableIds(checked.files) !== tableIds(picker.files())) checked = null;
    const widen = h(
      "button",
      { type: "button", onclick: () => ((checked = { ...checked, filter: {}, words: "" }), changed()) },
      "Use every MPAN",
    );
    const words = checked?.words && `Only the MPANs that passed the filter of the results: ${checked.words}.`;
    fill(scope, words && h("div.notice.buttons", words, widen));
    keep(name, { fields: values(entry), files: picker.files(), checked });
    fresh.check();
  }

  async function restamp() {
    ({ stamp } = await get("health"));
    fresh.check();
  }

  /** Runs the job, with any further fields, and shows its result. */
  async function run(more = {}) {
    await picker.ready();
    picker.fold();
    await restamp();
    const [asked, files] = [state(), picker.files()];
    stop?.abort();
    const own = (stop = new AbortController());
    const cut = checked && { checked: checked.id, filter: checked.filter };
    const started = await post(path, { ...ask(values(entry)), ...more, files, ...cut });
    const job = await follow(path, started, progress, own).finally(() => own === stop && fill(progress));
    return { id: job.id, outcome: job.outcome, state: asked, words: checked?.words };
  }

  function settle(found) {
    keep(`${name}-result`, (result = found));
    if (found) fresh.mark(found.state);
    else fresh.clear();
    return found && show(found.outcome, { fields: found.state.fields, words: found.words });
  }

  async function work() {
    fill(output, settle(null));
    scrollTo(0, 0);
    await loading(output, async (current) => {
      const found = await run();
      return current() && settle(found);
    });
    output.focus({ preventScroll: true });
  }

  /** A job's files do not outlive the service, so it is run again if they have gone. */
  async function saveFile(file, fileName) {
    const fetch = () => download(`${path}/${result.id}/download`, { file }, fileName);
    await fetch().catch(async (error) => {
      if (error.status !== 404) throw error;
      fill(output, settle(await run()));
      await fetch();
    });
  }

  /** On each visit. It takes over any check's portfolio and filter. Other files stay if it is the same portfolio. */
  async function take(handed) {
    restamp().catch(() => {});
    if (!handed) return false;
    const [held, given] = [picker.files(), handed.files];
    const own = held.filter((file) => !given.some((each) => each.id === file.id));
    const same = tableIds(held) === tableIds(given);
    const lost = !same && own.filter((file) => !checked?.files.some((each) => each.id === file.id));
    if (
      !(await mayReplace(
        lost.length > 0 && `The files that you dropped here (${lost.map((file) => file.name).join(", ")})`,
      ))
    )
      return false;
    const usable = given.filter((file) => [...TABLES, ...picking.kinds].includes(file.kind));
    picker.set([...usable, ...(same ? own : [])]);
    checked = handed;
    changed();
    return true;
  }

  /** Once the view has been built. */
  function restore() {
    setValues(entry, kept.fields);
    picker.set(kept.files ?? []);
    fill(output, settle(result));
    changed();
    entry.addEventListener("input", changed);
    return h("div.stack", progress, fresh.notice, output, element);
  }

  return { restore, work, run, take, saveFile, files: picker.files };
}
