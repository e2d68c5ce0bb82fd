// What every wrong or doubtful MPAN of a portfolio is worth, with the letters and the saving of the cases.

import { download, present } from "../api.js";
import { fill, h } from "../dom.js";
import { confirmed } from "../parts/asking.js";
import {
  GROUNDS,
  area,
  lines,
  otherRates,
  owed,
  pagedTable,
  pricedBadge,
  reason,
  unsigned,
  whoAsks,
} from "../parts/case_words.js";
import { choice, date, field, form, values } from "../parts/forms.js";
import { lackingRates } from "../parts/lacking_rates.js";
import { action, cautions, empty } from "../parts/notices.js";
import { pricing } from "../parts/pricing.js";
import { figure } from "../parts/table.js";
import { go } from "../router.js";
import { counted, day, number, pounds } from "../words.js";

const MOST_SHOWN = 200;
const PAGE = 20;
const ORDERS = { rank: "Largest first", expiring_rank: "Most urgent first" };

export default function claimsView({ today, limits }) {
  const entry = form(
    "form.stack",
    () => job.work(),
    h(
      "section.card.stack",
      h("h2", "The request"),
      h(
        "div.grid",
        field(
          "Day of the request",
          date({ name: "on", value: today, required: true }),
          "The time limit counts from it.",
        ),
      ),
      otherRates(),
      h("div.buttons", h("button.primary", "Price the claims")),
    ),
    h(
      "section.card.stack",
      h("h2", "Who asks, for the letters and the register"),
      whoAsks(),
      field(
        "Why they should be backdated",
        area("backdating_justification"),
        "If it is blank, the letters say that your records show no day on which the allocation was right.",
      ),
      h(
        "div.grid",
        field(
          "Only the largest",
          h("input", { type: "number", name: "most", min: 1, max: 1e6 }),
          "How many to write and save. Blank is all.",
        ),
      ),
    ),
  );
  const details = ({ on, host_rates, estimate_rates, most, evidence, ...shared }) => ({
    ...present(shared),
    evidence: lines(evidence),
  });
  const bearing = ({ on, host_rates, estimate_rates }) => ({ on, host_rates, estimate_rates });
  const job = pricing({
    name: "claims",
    path: "claim-lists",
    picking: {
      kinds: ["portfolio", "consumption"],
      words: "Drop a portfolio and any consumption here, or choose them",
      limits,
    },
    entry,
    ask: (typed) => ({ ...bearing(typed), details: details(typed), most: typed.most }),
    bearing,
    show,
  });

  function show(outcome, { words }) {
    const outlet = h("div.stack", { role: "status" });
    const heading = h("h2", `${counted(outcome.count, "MPAN")} wrong or in doubt${words ? `: ${words}` : ""}`);
    if (!outcome.count)
      return h(
        "section.card",
        empty(
          "There is nothing to claim",
          outcome.summary.map((each) => h("p", each)),
        ),
      );
    const made = (done) => done.outcome.notes.map((each, at) => h(at ? "p.notice.review" : "p.notice", each));
    const papers = action("Letters and case files (zip)", outlet, async () => {
      const done = await job.run({ make: "papers" });
      await download(`claim-lists/${done.id}/download`, { file: "papers" }, `claims-${values(entry).on}.zip`);
      return [made(done), cautions(unsigned(values(entry)))];
    });
    const saver = action("Save them in the register", outlet, async () => {
      let done = await job.run({ make: "register" });
      const drafts = done.outcome.drafts_kept;
      const detail = `The register already has other drafts of these claims: ${drafts.slice(0, 10).join(", ")}${drafts.length > 10 ? " and more" : ""}.`;
      if (
        drafts.length &&
        (await confirmed(`Replace ${counted(drafts.length, "draft")}?`, detail, "Replace them", "Keep them"))
      )
        done = await job.run({ make: "register", replace_drafts: true });
      return [made(done), h("p", h("a", { href: "#/cases" }, "Track them in the register"))];
    });
    const workbook = action("Every claim (Excel)", outlet, () =>
      job.saveFile("claims", `claims-${values(entry).on}.xlsx`),
    );
    return [
      h(
        "section.card.stack",
        { "aria-label": "Totals" },
        heading,
        h(
          "div.figures.sums",
          figure("info", pounds(outcome.refund_gbp) ?? "Not priced", "in refunds, of what could be priced"),
          figure("info", pounds(outcome.charge_gbp) ?? "Not priced", "in further charges, of what could be priced"),
        ),
        h(
          "div.sentences",
          outcome.summary.map((each) => h("p", each)),
        ),
        cautions(outcome.warnings),
        h(
          "div.buttons",
          papers,
          saver,
          workbook,
          h("button.link", { type: "button", onclick: () => entry.elements.requester.focus() }, "Say who asks"),
        ),
        outlet,
      ),
      lackingRates(outcome.not_held, outcome.refund_gbp != null, job.work),
      listed(outcome),
    ];
  }

  function listed({ claims, count, justification }) {
    const list = h("div");
    const order = choice(Object.entries(ORDERS), { onchange: draw });
    const open = (row) => {
      const { on, host_rates, estimate_rates } = values(entry);
      const fields = { backdating_justification: justification, ...details(values(entry)), host_rates, estimate_rates };
      go("dispute", { mpan: row.mpan, requested: on, checked: { files: job.files() }, fields });
    };
    const columns = [
      [
        "MPAN",
        (row) => (row.ground ? h("button.link", { type: "button", onclick: () => open(row) }, row.mpan) : row.mpan),
        "nowrap",
      ],
      [
        "Ground",
        (row) => [GROUNDS[row.ground] ?? "None", h("small.under.nowrap", row.route && `For the ${row.route}`)],
      ],
      ["From", (row) => day(row.backdate_from), "nowrap"],
      ["DUoS", (row) => [owed(row.duos_gbp), h("span.under", pricedBadge(row.status, row.what_if))], "number"],
      [
        "Lost in a month",
        (row) =>
          row.expiring_days > 0 && (owed(row.expiring_gbp) ?? `${counted(row.expiring_days, "day")}, not priced`),
        "number",
      ],
      ["Transmission", (row) => row.status !== "none" && (transmission(row.tnuos_gbp) ?? "Not priced"), "number"],
      [
        "Notes",
        (row) => [
          reason(row.reason),
          row.if_backdated_gbp != null && h("small", `If backdated: ${owed(row.if_backdated_gbp)}.`),
        ],
        "roomy",
      ],
    ];
    function draw() {
      const place = (row) => row[order.value] ?? count + row.rank;
      fill(
        list,
        pagedTable("Claims", columns, claims.toSorted((a, b) => place(a) - place(b)).slice(0, MOST_SHOWN), PAGE),
      );
    }
    draw();
    return h(
      "section.card.stack",
      h(
        "div.row",
        field("Order", order),
        h("small", "An MPAN opens as a case of its own. Transmission is no part of a claim."),
      ),
      list,
      count > MOST_SHOWN && h("p.muted", `These are ${MOST_SHOWN} of ${number(count)}. The workbook has them all.`),
    );
  }

  return {
    title: "Claims across a portfolio",
    lead: "Every wrong or doubtful MPAN, priced back to its time limit, with a letter for each distributor.",
    body: job.restore(),
    enter: async ({ work }) => (await job.take(work?.checked)) && job.work(),
  };
}

const transmission = (amount) =>
  amount == null ? null : amount ? `${pounds(Math.abs(amount))} ${amount < 0 ? "lower" : "higher"}` : "The same";
