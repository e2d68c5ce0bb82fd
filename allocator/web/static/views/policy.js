// A distributor's LLFC policy: the one that is kept, a file to check and keep, and a draft to start from.

import { encoded, get, post, remove } from "../api.js";
import { fill, h, save } from "../dom.js";
import { keep, recall } from "../kept.js";
import { confirmed } from "../parts/asking.js";
import { filePicker } from "../parts/files.js";
import { choice, date, field, form, options, setValues, values } from "../parts/forms.js";
import { action, badge, cautions, loading, problem } from "../parts/notices.js";
import { freshness } from "../parts/stale.js";
import { fold, table } from "../parts/table.js";
import { dropZone } from "../parts/upload.js";
import { counted, factLabel, number } from "../words.js";

const LEVELS = { error: ["error", "Error"], gap: ["review", "Gap"], unchecked: ["unchecked", "Unchecked"] };
const HEADINGS = { mpans: "MPANs", mpan: "MPAN", llfc: "LLFC" };
const WORDY = ["tariff", "description", "candidates"];
const FAULTS = [
  ["Kind", (each) => badge(...LEVELS[each.level])],
  ["Row", (each) => each.row],
  ["Distributor", (each) => each.distributor],
  ["Tariff", (each) => each.tariff],
  ["What is wrong", (each) => each.problem],
];

function cells(name, { columns, rows, total }) {
  const shown = columns.map((column, at) => [
    HEADINGS[column] ?? factLabel(column),
    (row) => row[at],
    WORDY.includes(column) && "roomy",
  ]);
  const more =
    total > rows.length && h("small", `These are the first ${number(rows.length)}. The download has them all.`);
  return fold(`${name} (${counted(total, "row")})`, h("div.capped", table(name, shown, rows)), more);
}

function saveButton(words, { workbook }, name) {
  const bytes = () => Uint8Array.from(atob(workbook), (each) => each.charCodeAt(0));
  return h("button", { type: "button", onclick: () => save(new Blob([bytes()]), name) }, words);
}

const checked = ({ summary, failed, problems }) => [
  h(failed ? "p.notice.error" : "p.notice", summary),
  problems.length > 0 &&
    h(
      "details",
      { open: failed },
      h("summary", "Errors and gaps"),
      h("div.capped", table("Errors and gaps", FAULTS, problems)),
    ),
];

export default function policyView({ today, limits }) {
  const [held, trial, drafted] = [h("div.stack"), h("div.stack"), h("div.stack")];
  // `file` is the last policy that was dropped, and `draft` the last draft, with the form that it was made from.
  const kept = { file: null, draft: null, ...recall("policy") };
  const on = date({ value: kept.on ?? today, required: true });
  const picker = filePicker({
    kinds: ["portfolio"],
    words: "Drop a register of existing MPANs here, or choose it",
    limits,
    changed,
  });
  const distributor = choice([["", "Those in the register"]], { name: "distributor" });
  const entry = form("form.row", makeDraft, field("Distributor", distributor), h("button.primary", "Draft a policy"));
  const drafting = h("div.stack", picker.element, entry);
  const state = () => ({ ...values(entry), on: on.value, files: picker.files() });
  const fresh = freshness(
    drafting,
    drafted,
    state,
    "The register, the distributor or the day has changed since this draft.",
  );
  let isKept = false;

  function changed() {
    keep("policy", { ...kept, ...state() });
    fresh.check();
  }

  const showKept = () =>
    loading(held, async () => {
      const found = await get("policy", { on: on.value });
      isKept = found.kept;
      if (!isKept)
        return h("p", "No policy is kept. Where a tariff has several codes, a check lists them and chooses none.");
      const download = found.table && saveButton("Download the policy", found.table, "llfc-policy.xlsx");
      return [
        h("p", "Every check and allocation in this data folder uses it. Results from before it was kept do not."),
        found.problem ? problem(new Error(found.problem)) : [checked(found.check), cells("The policy", found.table)],
        h("div.buttons", download, h("button", { type: "button", onclick: forget }, "Remove the policy")),
      ];
    });

  async function forget() {
    const detail = "Later checks will not use it. The audit trail still holds it for the decisions that it made.";
    if (!(await confirmed("Remove the LLFC policy?", detail, "Remove it"))) return;
    await remove("policy").then(showKept, (error) => fill(held, problem(error)));
  }

  function keepButton(words, file) {
    const outlet = h("div.stack", { role: "status" });
    const button = action(words, outlet, async () => {
      const detail = "Download it first if you may want it again.";
      if (isKept && !(await confirmed("Replace the policy that is kept?", detail, "Replace it", "Keep it")))
        return null;
      const found = await post("policy", { file, on: on.value, keep: true });
      await showKept();
      return found.failed ? checked(found) : h("p.notice.ok", "It is now the kept policy.");
    });
    return [button, outlet];
  }

  const tryFile = (getFile) =>
    loading(trial, async () => {
      const file = (kept.file = await getFile());
      changed();
      const found = await post("policy", { file, on: on.value });
      const [button, outlet] = keepButton("Keep this policy", file);
      return [
        checked(found),
        found.failed ? h("p", "Correct its errors, and drop it again.") : [h("div.buttons", button), outlet],
      ];
    });

  function showDraft() {
    const { found, asked } = kept.draft;
    const [button, outlet] = keepButton("Keep the draft as it is", {
      name: "The draft.xlsx",
      base64: found.table.workbook,
    });
    const odd = found.exceptions.total > 0;
    fresh.mark(asked);
    return [
      h(
        "ul.points",
        found.notes.map((line) => h("li", line)),
      ),
      cautions(found.warnings),
      cells("The draft", found.table),
      odd && cells("Against the pattern", found.exceptions),
      h(
        "div.buttons",
        saveButton("Download the draft", found.table, "llfc-policy-draft.xlsx"),
        odd && saveButton("Download those against the pattern", found.exceptions, "llfc-exceptions.xlsx"),
        button,
      ),
      outlet,
    ];
  }

  function makeDraft() {
    fresh.clear();
    return loading(drafted, async () => {
      if (!distributor.value && !picker.files().length) throw new Error("Drop a register, or choose a distributor.");
      if (picker.files().length) await picker.ready();
      const asked = state();
      kept.draft = { asked, found: await post("policy/draft", asked) };
      picker.fold();
      changed();
      return showDraft();
    });
  }

  picker.set(kept.files ?? []);
  loading(drafted, async () => {
    const names = new Map((await get("schedules")).schedules.map((each) => [each.distributor, each.name]));
    distributor.append(...options([...names].map(([id, name]) => [id, `${name ?? "Distributor"}, ${id}`])));
    setValues(entry, kept);
    return kept.draft && showDraft();
  });
  const recheck = () => (showKept(), kept.file && tryFile(() => kept.file));
  on.addEventListener("change", () => on.validity.valid && (changed(), recheck()));
  entry.addEventListener("input", changed);
  recheck();

  const section = (title, ...content) => h("section.card.stack", { "aria-label": title }, h("h2", title), ...content);
  const hint = "CSV or Excel. It is checked, and is kept only when you say so.";
  const zone = dropZone("Drop a policy here, or choose it", hint, false, ([file]) =>
    tryFile(() => encoded(file, limits.body_bytes)),
  );
  return {
    title: "LLFC policy",
    lead: "A distributor's own table of which LLFC it gives, where a tariff has several.",
    tab: "portfolio",
    body: h(
      "div.stack",
      h(
        "div.row",
        field("Held against the schedules of", on),
        h("a", { href: "#/portfolio" }, "Back to the portfolio"),
      ),
      section("The kept policy", held),
      section("Check a policy", zone, trial),
      section(
        "Draft a policy",
        h("p", "A register shows which codes are given today. Without one, the draft lists the codes to choose from."),
        drafting,
        fresh.notice,
        drafted,
      ),
    ),
  };
}
