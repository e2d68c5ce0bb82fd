// A portfolio: choose its files, check it, and open the checks that are kept.

import { download, get, post, remove } from "../api.js";
import { fill, h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { confirmed, mayReplace } from "../parts/asking.js";
import { filePicker } from "../parts/files.js";
import { date, field, form, setValues, settings, tick, values } from "../parts/forms.js";
import { action, badge, loading, problem } from "../parts/notices.js";
import { results } from "../parts/results.js";
import { freshness } from "../parts/stale.js";
import { table } from "../parts/table.js";
import { follow } from "../parts/upload.js";
import { day, moment, number } from "../words.js";

const KINDS = ["portfolio", "consumption", "capacities"];
const GONE =
  "Those results are not kept: the check was stopped before it ended, or has been deleted. Check the files again.";
const DATED =
  "The published data, the rules or the LLFC policy have changed since this check, so a new one may differ.";

const names = (files) => files.map((file) => file.name).join(" + ");

export default function portfolioView({ today, limits }) {
  const [progress, output, faults] = [h("div"), h("div.stack", { tabindex: -1 }), h("div")];
  const [summary, history, policy, dated] = [h("summary"), h("div"), h("small"), h("div")];
  // `asked` is the form as it was when the check `id` was started, and `view` how its results are being looked at.
  const kept = { id: null, asked: null, view: {}, ...recall("portfolio") };
  const picker = filePicker({ kinds: KINDS, words: "Drop a portfolio here, or choose it", limits, changed });
  const entry = form(
    "form.stack",
    check,
    h(
      "div.row",
      field("On", date({ name: "on", value: today, required: true })),
      tick("registration", "These are new registrations"),
    ),
    settings(
      "Banding",
      field("Last day of the banding window", date({ name: "window_to" }), "If the distributor has said."),
    ),
    h("div.buttons", h("button.primary", "Check"), policy),
    faults,
  );
  const template = h(
    "div.buttons",
    h("small", "Start with what your bills show: each full supply number, and its agreed capacity or a year's use."),
    action("Download a template", faults, () => download("template", {}, "portfolio.xlsx")),
  );
  const setUp = h("details.card.set-up", { open: true }, summary, h("div.stack", picker.element, template, entry));
  const state = () => ({ ...values(entry), files: picker.files() });
  const fresh = freshness(setUp, output, state, "The files or the form have changed since this check. Check again.");
  let [stop, checks, hasPolicy, stamp] = [null, [], false, null];

  function changed() {
    const { on, registration, window_to: end, files } = state();
    const said = [on && `on ${day(on)}`, registration && "new registrations", end && `banding window to ${day(end)}`];
    if (hasPolicy) said.push("with the kept LLFC policy");
    const what =
      files.length > 0 && h("span", { "data-verbatim": true }, [names(files), ...said.filter(Boolean)].join(", "));
    fill(summary, h("h2", "Files and day"), " ", what);
    template.hidden = files.length > 0;
    keep("portfolio", { ...kept, form: state() });
    fresh.check();
  }

  function fillIn({ files, ...fields }) {
    setValues(entry, fields);
    picker.set(files);
  }

  async function check() {
    try {
      fill(faults);
      await picker.ready();
      const asked = state();
      const job = await post("portfolios/kept", asked);
      // A corrected file of the same sites is looked at in the same way, but a filter would hide its new errors.
      await show({ id: job.id, asked, view: { order: kept.view.order, report: kept.view.report } });
      output.focus({ preventScroll: true });
    } catch (error) {
      fill(faults, problem(error));
      setUp.open = true;
    }
  }

  /** An import that brought nothing would only record the same check twice. */
  async function checkIfDated() {
    const now = await get("health").catch(() => null);
    if (stamp !== now?.stamp) await check();
  }

  /** Follows a check, if it is still running, and shows it. */
  async function show(which) {
    stop?.abort();
    const [own, { id }] = [(stop = new AbortController()), Object.assign(kept, which)];
    sayIfDated(null);
    fill(output);
    fresh.clear();
    changed();
    await loading(output, async (current) => {
      try {
        await follow("portfolios", await get(`portfolios/${id}`), progress, own);
        // From here on, opening another check must not stop, and so delete, this one.
        if (stop === own) stop = null;
        const found = await get(`portfolios/kept/${id}`);
        const shown = await results(found, kept.view, changed, checkIfDated);
        if (current()) sayIfDated(found.stamp);
        if (current() && !fresh.mark(kept.asked)) {
          setUp.open = false;
          picker.fold();
          scrollTo(0, 0);
        }
        return shown;
      } catch (error) {
        if (current() && error.status === 404) forget();
        throw error.status === 404 ? new Error(GONE) : error;
      } finally {
        if (current()) fill(progress);
      }
    });
    await listChecks();
  }

  function forget() {
    Object.assign(kept, { id: null, asked: null, view: {} });
    sayIfDated(null);
    setUp.open = true;
    fresh.clear();
    changed();
  }

  async function reopen({ id, files, registration, window_to: end, outcome }) {
    const unchecked = picker
      .files()
      .filter((file) => !checks.some((each) => each.files.some((one) => one.id === file.id)));
    if (!(await mayReplace(unchecked.length > 0 && `What you have not yet checked (${names(unchecked)})`))) return;
    fillIn({ on: outcome.on, registration, window_to: end, files });
    await show({ id, asked: state(), view: {} });
    output.focus({ preventScroll: true });
  }

  async function discard({ id, name, files }) {
    const detail = "Its results and files are deleted. Its decisions stay in the audit trail.";
    if (!(await confirmed(`Delete this check of ${name}?`, detail, "Delete it"))) return;
    await loading(history, async () => {
      await remove(`portfolios/${id}`);
      if (id === kept.id) (fill(output), forget());
      const inUse = new Set(picker.files().map((file) => file.id));
      // The service keeps any that another check was made from.
      await Promise.allSettled(files.filter((file) => !inUse.has(file.id)).map((file) => remove(`files/${file.id}`)));
      return keptChecks();
    });
  }

  async function keptChecks() {
    checks = await get("portfolios/kept");
    const button = (words, act, each) =>
      h(
        "button.small",
        { type: "button", "aria-label": `${words} ${each.name}, ${day(each.outcome.on)}`, onclick: () => act(each) },
        words,
      );
    const shown = ({ id }) => id === kept.id && badge("info", "Shown below");
    const count = (words, verdict) => [words, (each) => number(each.outcome.summary[verdict]), "number"];
    const columns = [
      ["Files", (each) => [h("span", { "data-verbatim": true }, names(each.files)), " ", shown(each)]],
      ["On", (each) => day(each.outcome.on), "nowrap"],
      ["Checked", (each) => moment(each.at), "nowrap"],
      ...Object.entries({ Wrong: "wrong", "To review": "review", Right: "right", Unchecked: "unchecked" }).map((each) =>
        count(...each),
      ),
      ["Next", (each) => h("div.buttons", button("Open", reopen, each), button("Delete", discard, each))],
    ];
    const heading = h("summary", h("h2", "Kept checks"), ` ${number(checks.length)}`);
    const open = history.firstChild?.open ?? !kept.id;
    return (
      checks.length > 0 &&
      h("details.card.set-up", { open }, heading, h("div.capped", table("Kept checks", columns, checks)))
    );
  }

  const listChecks = () => loading(history, keptChecks);

  /** The results stay as they were recorded, so they are marked and not withdrawn. */
  function sayIfDated(checkedWith) {
    stamp = checkedWith;
    loading(dated, async () => {
      if (!stamp || stamp === (await get("health")).stamp) return null;
      const again = h("button", { type: "button", onclick: () => entry.requestSubmit() }, "Check again");
      return h("div.notice.review.buttons", DATED, again);
    });
  }

  async function sayPolicy() {
    const link = (words) => h("a", { href: "#/policy" }, words);
    hasPolicy = (await get("policy")).kept;
    changed();
    return hasPolicy
      ? ["The kept ", link("LLFC policy"), " is used."]
      : ["A distributor can keep an ", link("LLFC policy"), "."];
  }

  if (kept.form) fillIn(kept.form);
  entry.addEventListener("input", changed);
  changed();
  if (kept.id) show({});
  else listChecks();
  return {
    title: "Check a portfolio",
    lead: "Every MPAN in a file, held against its registered LLFC.",
    body: h("div.stack", setUp, history, progress, fresh.notice, dated, output),
    enter: () => (loading(policy, sayPolicy), sayIfDated(stamp)),
  };
}
