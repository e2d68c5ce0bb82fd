// The bands of a checked portfolio: each site's history against the limits, and who moves with a new round.

import { download, get, post } from "../api.js";
import { fill, h } from "../dom.js";
import { keep, recall } from "../kept.js";
import { bandChart, ceilingOf } from "../parts/band-chart.js";
import { decisionButton } from "../parts/decision.js";
import { choice, date, field, form } from "../parts/forms.js";
import { action, badge, cautions, empty, loading } from "../parts/notices.js";
import { paged } from "../parts/paging.js";
import { freshness } from "../parts/stale.js";
import { codes, fold, pairs, table } from "../parts/table.js";
import { follow } from "../parts/upload.js";
import { day, number, signed } from "../words.js";

const [SITES, MOVES] = [10, 20];
const LISTINGS = { banded: "Banded sites and errors", attention: "Errors and doubts", moves: "Those that move" };
const KEY =
  "Bars are the months of the history. The amber line is the figure that the site is banded on, and an amber box is its range while the window is not known.";

const SOURCES = { basis: "by its banding figure", history: "by its history", published: "by the schedule" };
const DATED =
  "The published data, the rules or the LLFC policy have changed since the check. " +
  "Its bands still use the old ones, and may lack another year's rates. ";

const rounds = new Intl.DateTimeFormat("en-GB", { month: "long", year: "numeric", timeZone: "UTC" });
const worth = (amount) => signed(amount) ?? "not priced";
const mpanOf = (site) => decisionButton(site.decision_id, site.mpan?.slice(0, 30) || "(blank)");
const back = (words) => h("a", { href: "#/portfolio" }, words);

const MOVE_COLUMNS = [
  ["MPAN", mpanOf, "nowrap"],
  ["Moves", (site) => badge("info", site.move === "up" ? "Up" : "Down")],
  ["From", (site) => `Band ${site.band_before} (${SOURCES[site.band_before_source] ?? site.band_before_source})`],
  ["To", (site) => `Band ${site.band_after}`],
  ["DUoS a year", (site) => worth(site.yearly_move_gbp), "number"],
  ["Transmission residual a year", (site) => worth(site.yearly_move_tnuos_gbp), "number"],
];

function siteCard(site) {
  const alike = (round) => site.rounds.filter((each) => each.unit === round.unit);
  const facts = pairs([
    ["Site", site.site_id && h("span", { "data-verbatim": true }, site.site_id)],
    ["Registered band", site.registered ?? "Not known"],
    ["Nearest limit", site.nearest_limit],
    ["If re-banded", site.review_band && `Band ${site.review_band}`],
    ["DUoS a year", site.review_band && worth(site.yearly_review_gbp)],
    ["Transmission a year", site.review_band && worth(site.yearly_review_tnuos_gbp)],
  ]);
  return h(
    "article.site",
    { "aria-label": site.mpan },
    h(
      "div.stack",
      h("h3", mpanOf(site)),
      facts,
      site.findings && codes(site.findings, site.status),
      site.status !== "ok" && fold("Why, and what to do", h("small", site.message)),
    ),
    site.rounds.map((round) => bandChart(round, ceilingOf(alike(round)))),
  );
}

export default function bandsView() {
  const [heading, progress, dated, output] = [h("div.stack"), h("div"), h("div"), h("div.stack")];
  const end = date();
  const entry = form(
    "form.row",
    () => open(true),
    field("Last day of the banding window", end),
    h("button", "Work out the bands again"),
    h("small.wide", "Where the distributor has not said, every window that is possible is tried."),
  );
  const fresh = freshness(entry, output, () => end.value, "These bands are for another window. Work them out again.");
  const card = h("section.card.stack", { "aria-label": "What is banded" }, heading, entry);
  const kept = { checked: null, job: null, show: "banded", offset: 0, ...recall("bands") };
  const changed = (more) => keep("bands", Object.assign(kept, more));

  const path = () => `portfolios/${kept.checked.id}`;
  const listed = (show, page) => get(`${path()}/bands`, { ...kept.checked.filter, show, ...page });

  /** The first page. The bands are worked out, and so recorded, only if the check has none or the user asks. */
  async function banded(afresh) {
    const running = kept.job && !afresh && (await get(`bands/${kept.job}`).catch(() => null));
    if (running || afresh) {
      const job = running || (await post(`${path()}/bands`, { window_to: end.value }));
      changed({ job: job.id });
      await follow("bands", job, progress, new AbortController()).finally(
        () => (fill(progress), changed({ job: null })),
      );
    }
    return listed("banded", { limit: 1 }).catch(async (error) => {
      if (error.status !== 409 || afresh) throw error;
      end.value = (await get(`portfolios/kept/${kept.checked.id}`)).window_to ?? "";
      return banded(true);
    });
  }

  function shown({ summary, warnings, counts, round_began: began, run }) {
    const moves = paged(
      MOVES,
      (page) => listed("moves", page),
      (page) => (page.total ? table("Moves", MOVE_COLUMNS, page.sites) : h("p", "No site is known to move.")),
    );
    const listings = Object.entries(LISTINGS).map(([name, words]) => [name, `${words} (${number(counts[name])})`]);
    const listing = choice(listings, { onchange: () => (changed({ show: listing.value }), sites.turnTo(0)) });
    const sites = paged(
      SITES,
      (page) => listed(kept.show, page),
      (page) => (page.total ? page.sites.map(siteCard) : h("p", "There is none.")),
      (offset) => changed({ offset }),
    );
    const saving = h("div");
    const save = (words, format) => {
      const name = `bands-${kept.checked.words ? "filtered-" : ""}${kept.checked.on}.${format}`;
      return action(words, saving, () =>
        download(`${path()}/bands/download`, { ...kept.checked.filter, format }, name),
      );
    };
    const section = (title, ...content) => h("section.card.stack", { "aria-label": title }, h("h2", title), ...content);
    listing.value = kept.show;
    moves.turnTo(0);
    sites.turnTo(kept.offset);
    return [
      section(
        "In short",
        h(
          "ul.points",
          summary.map((line) => h("li", line)),
        ),
        cautions(warnings),
        h(
          "div.buttons",
          save("Bands (CSV)", "csv"),
          save("Bands (Excel)", "xlsx"),
          h("small", `Recorded as run ${run}.`),
        ),
        saving,
      ),
      began && section(`Who moves in ${rounds.format(new Date(began))}`, moves.element),
      section("Each site", h("div.row", field("Show", listing), h("small.wide", KEY)), sites.element),
    ];
  }

  function open(afresh) {
    card.hidden = !kept.checked;
    if (!kept.checked)
      return fill(
        output,
        empty("No portfolio yet", h("p", back("Check a portfolio"), ", and choose Bands under its totals.")),
      );
    const { name, on, words } = kept.checked;
    fill(
      heading,
      h("h2", h("span", { "data-verbatim": true }, name), ` on ${day(on)}`),
      h("p", words && h("b", `Only the MPANs that passed the filter: ${words}. `), back("Back to the results")),
    );
    if (afresh) changed({ offset: 0 });
    fill(output);
    fresh.clear();
    return loading(output, async (current) => {
      const found = await banded(afresh);
      if (!current()) return null;
      end.value = found.window_to ?? "";
      fresh.mark();
      return shown(found);
    });
  }

  async function sayIfDated() {
    if (!kept.checked) return null;
    // If the check has gone, the bands themselves say so.
    const check = await get(`portfolios/kept/${kept.checked.id}`).catch(() => null);
    const { stamp } = await get("health");
    return check && check.stamp !== stamp && h("p.notice.review", DATED, back("Check the portfolio again"), ".");
  }

  let opened = false;
  return {
    title: "Bands",
    lead: "Each site's residual band, from its history.",
    tab: "portfolio",
    body: h("div.stack", card, progress, fresh.notice, dated, output),
    enter({ work }) {
      if (work)
        changed({ checked: work.checked, offset: 0, job: work.checked.id === kept.checked?.id ? kept.job : null });
      if (work || !opened) open(false);
      opened = true;
      loading(dated, sayIfDated);
    },
  };
}
