// The register of cases: the list with its totals, or one case.

import { download, get, post } from "../api.js";
import { fill, h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { GROUNDS, pagedTable, pricedBadge } from "../parts/case_words.js";
import { choice, date, field, form, setValues, text, tick, values } from "../parts/forms.js";
import { action, cautions, empty, loading } from "../parts/notices.js";
import { claimWords, dueWords, savedCase, stateBadge } from "../parts/saved_case.js";
import { figure } from "../parts/table.js";
import { capital, counted, number, pounds } from "../words.js";

const STATES = ["draft", "sent", "agreed", "rejected", "paid", "withdrawn"];
const PAGE = 100;
const TYPING_MS = 250;

const sendable = (held) => held.next_marks.includes("sent") && !held.case.what_if;
const ticker = (held) =>
  h("input", { type: "checkbox", name: "case", value: held.case_id, "aria-label": `Choose ${held.case_id}` });
const COLUMNS = [
  [
    "Case",
    (held) => [
      h("span.chosen", sendable(held) && ticker(held)),
      h("a", { href: `#/cases/${held.case_id}` }, held.case_id),
    ],
    "nowrap",
  ],
  [
    "MPAN",
    (held) => [h("code", held.mpan), held.reference && h("small.under", { "data-verbatim": true }, held.reference)],
  ],
  ["Ground", (held) => GROUNDS[held.ground]],
  ["Goes to", (held) => held[held.route] ?? held.route],
  ["State", (held) => [stateBadge(held), h("small.under", dueWords(held))]],
  ["Claimed", (held) => [claimWords(held), h("span.under", pricedBadge(held.priced, held.case.what_if))], "number"],
  ["Agreed", (held) => pounds(held.agreed_gbp), "number"],
  ["Recovered", (held) => pounds(held.recovered_gbp), "number"],
];

export default function casesView({ today }) {
  const [list, one, said] = [h("div.stack"), h("div.stack"), h("div.stack", { role: "status" })];
  const filters = form(
    "form.card.row",
    showList,
    field("State", choice([["", "Any"], ...STATES.map((each) => [each, capital(each)])], { name: "state" })),
    h(
      "div.wide",
      field("Search", text({ name: "search", maxlength: 100, placeholder: "MPAN, case, reference or party" })),
    ),
    tick("overdue", "Only those overdue for a decision"),
  );
  const all = h("div.stack", filters, list);
  let typing = null;
  setValues(filters, recall("cases"));
  filters.addEventListener("input", () => {
    keep("cases", values(filters));
    clearTimeout(typing);
    typing = setTimeout(showList, TYPING_MS);
  });

  function showList() {
    const query = values(filters);
    return loading(list, async () => {
      const { cases, totals, summary } = await get("cases", query);
      if (cases.length) return [sums(totals, summary, query), listed(cases)];
      if (Object.values(query).some(Boolean)) return empty("No case matches", h("p", "Widen the filters to see more."));
      const ways = [
        "Save one from ",
        h("a", { href: "#/dispute" }, "a dispute"),
        ", or many from ",
        h("a", { href: "#/claims" }, "a portfolio's claims"),
        ".",
      ];
      return empty("No case has been saved", h("p", ways));
    });
  }

  function sums(totals, summary, query) {
    const outlet = h("div");
    const made = totals.cases - totals.states.draft - totals.states.withdrawn;
    const claimed = !made ? "None sent" : made > totals.unpriced ? pounds(totals.claimed_gbp) : "Not priced";
    const saver = (words, format) =>
      action(words, outlet, () => download("cases/download", { ...query, format }, `cases.${format}`));
    return h(
      "section.card.stack",
      { "aria-label": "Totals" },
      h(
        "div.figures.sums",
        figure("info", claimed, "claimed"),
        figure("info", pounds(totals.agreed_gbp), "agreed"),
        figure(totals.recovered_gbp ? "ok" : "info", pounds(totals.recovered_gbp), "recovered"),
        figure(totals.overdue ? "error" : "info", number(totals.overdue), "overdue for a decision"),
      ),
      h("p", summary.join(" ")),
      h(
        "div.buttons",
        saver("List (Excel)", "xlsx"),
        saver("List (CSV)", "csv"),
        h("small", "Totals and lists follow the filters."),
      ),
      outlet,
    );
  }

  function listed(cases) {
    const boxes = () => [...entry.querySelectorAll("[name=case]")];
    const tickAll = h(
      "button",
      { type: "button", onclick: () => boxes().forEach((box) => (box.checked = true)) },
      "Tick them all",
    );
    const markSent = () =>
      loading(said, async () => {
        const ids = boxes().flatMap((box) => (box.checked ? [box.value] : []));
        if (!ids.length) throw new Error("Tick the cases that have been sent.");
        const { warnings } = await post("cases/marks", { case_ids: ids, mark: "sent", on: entry.elements.on.value });
        await showList();
        said.scrollIntoView({ block: "nearest" });
        return [h("p.notice.ok", `Marked ${counted(ids.length, "case")} as sent.`), cautions(warnings.slice(0, 3))];
      });
    const entry = form(
      "form.card.stack",
      markSent,
      pagedTable("Cases", COLUMNS, cases, PAGE),
      cases.some(sendable) &&
        h(
          "div.row",
          tickAll,
          field("Sent on", date({ name: "on", value: today, max: today, required: true })),
          h("button", "Mark the ticked cases as sent"),
        ),
    );
    return entry;
  }

  function showCase(held) {
    return savedCase(held, today, (changed) => {
      fill(one, showCase(changed));
      fill(
        said,
        h("p.notice.ok", `${changed.case_id} is now ${changed.state === "draft" ? "a draft" : changed.state}.`),
        cautions(changed.warnings ?? []),
      );
      one.querySelector("h2").focus();
    });
  }

  const back = h("p", h("a", { href: "#/cases" }, "All cases"));
  return {
    title: "The register of cases",
    lead: "Each claim from its draft to its refund. Pounds are DUoS owed to the customer, without VAT.",
    body: h("div.stack", back, said, all, one),
    enter({ rest }) {
      [all.hidden, back.hidden] = [Boolean(rest), !rest];
      for (const each of [said, one]) fill(each);
      loading(one, async () => rest && showCase(await get(`cases/${encodeURIComponent(rest)}`)));
      if (!rest) showList();
    },
  };
}
