// One case of the register: where it stands, its next mark, and its history.

import { post } from "../api.js";
import { h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { capital, day, moment, pounds } from "../words.js";
import { confirmed } from "./asking.js";
import { caseLink } from "./case_link.js";
import { GROUNDS, pricedBadge } from "./case_words.js";
import { decisionButton } from "./decision.js";
import { choice, date, field, form, setValues, text, values } from "./forms.js";
import { action, badge, loading } from "./notices.js";
import { figure, pairs, table } from "./table.js";

const MARKS = {
  sent: "The letter was sent",
  agreed: "An amount was agreed",
  rejected: "It was rejected",
  paid: "A payment was made",
  withdrawn: "It was withdrawn",
};
const LEVELS = { agreed: "ok", paid: "ok", rejected: "error" };
const HISTORY = [
  ["Day", (each) => day(each.on), "nowrap"],
  ["Change", (each) => (each.event === "undone" ? "Last mark taken back" : capital(each.event))],
  ["Amount", (each) => pounds(each.amount_gbp), "number"],
  ["Note", (each) => each.note && h("span", { "data-verbatim": true }, each.note)],
  ["Recorded", (each) => decisionButton(each.record_id, `${moment(each.recorded_at)} by ${each.who}`)],
];

export const stateBadge = (held) =>
  held.days_overdue ? badge("error", "Overdue") : badge(LEVELS[held.state] ?? "info", capital(held.state));
export const dueWords = ({ state, due, days_overdue: late }) =>
  state === "sent" && due && `Due ${day(due)}${late ? `, ${late} ${late === 1 ? "day" : "days"} ago` : ""}`;
/** The register counts a refund as positive. */
export const claimWords = ({ claimed_gbp: amount }) => (amount < 0 ? `${pounds(-amount)} to pay` : pounds(amount));

/** `done` is given the case after each change. */
export function savedCase(held, today, done) {
  const outlet = h("div");
  const undo = action("Take back the last mark", outlet, async () => {
    const detail = `${held.case_id} will no longer be marked ${held.state}. Its history keeps both.`;
    if (await confirmed("Take back the last mark?", detail, "Take it back"))
      done(await post(`cases/${held.case_id}/undo`, {}));
  });
  const own = (words) => words && h("span", { "data-verbatim": true }, words);
  return [
    h(
      "section.card.stack",
      { "aria-label": "Case" },
      h("h2", { tabindex: -1 }, `${held.case_id}: `, h("code", held.mpan), " ", stateBadge(held)),
      h(
        "div.figures.sums",
        figure("info", claimWords(held) ?? "No amount", ["claimed ", pricedBadge(held.priced, held.case.what_if)]),
        figure("info", pounds(held.agreed_gbp) ?? "None yet", "agreed"),
        figure(held.recovered_gbp ? "ok" : "info", pounds(held.recovered_gbp) ?? "None yet", "recovered"),
        held.outstanding_gbp ? figure("review", pounds(held.outstanding_gbp), "agreed and not yet paid") : null,
      ),
      pairs([
        ["Ground", GROUNDS[held.ground]],
        ["Goes to", held.route && `The ${held.route}, ${held[held.route] ?? "not named"}`],
        ["Customer", own(held.case.customer)],
        ["Your reference", own(held.reference)],
        ["Day of the request", day(held.case.requested)],
        ["Sent", day(held.sent)],
        ["Decision", day(held.decided) ?? (dueWords(held) || null)],
        ["Explanation", own(held.case.explanation)],
      ]),
      h("div.buttons", caseLink(held.case_id), held.state !== "draft" && undo),
      outlet,
    ),
    markForm(held, today, done),
    h("section.card", h("h2", "History"), table("History", HISTORY, held.history)),
  ];
}

function markForm(held, today, done) {
  const outlet = h("div");
  const amount = field(
    "Amount (£)",
    text({ name: "amount_gbp", inputmode: "decimal" }),
    "A refund is positive. Payments add up.",
  );
  const entry = form(
    "form.card.stack",
    () =>
      loading(outlet, async () => {
        const { amount_gbp: typed, ...mark } = values(entry);
        const changed = await post(`cases/${held.case_id}/mark`, { ...mark, amount_gbp: amount.hidden ? null : typed });
        keep("case-mark", null);
        done(changed);
      }),
    h("h2", "Record what has happened"),
    h(
      "div.grid",
      field(
        "What happened",
        choice(
          held.next_marks.map((mark) => [mark, MARKS[mark]]),
          { name: "mark" },
        ),
      ),
      field("On", date({ name: "on", value: today, max: today, required: true })),
      amount,
      field("Note", text({ name: "note", maxlength: 2000 })),
    ),
    h("div.buttons", h("button.primary", "Record it")),
    outlet,
  );
  // What was typed belongs to the case as it stood then.
  const at = `${held.case_id} ${held.history.length}`;
  function show() {
    amount.hidden = !["agreed", "paid"].includes(entry.elements.mark.value);
    entry.elements.amount_gbp.required = !amount.hidden;
  }
  entry.addEventListener("input", () => (show(), keep("case-mark", { at, typed: values(entry) })));
  if (recall("case-mark")?.at === at) setValues(entry, recall("case-mark").typed);
  show();
  return entry;
}
