// A site's months in one round of banding, drawn against the limits of the bands.

import { h } from "../dom.js";
import { number } from "../words.js";

const [WIDTH, HEIGHT] = [340, 170];
const [LEFT, RIGHT, TOP, BOTTOM] = [58, WIDTH - 46, 8, HEIGHT - 20];
// The least height at which a band has room for its name, and a limit for its figure.
const LINE = 12;

const months = new Intl.DateTimeFormat("en-GB", { month: "short", year: "numeric", timeZone: "UTC" });
const monthName = (iso) => months.format(new Date(iso));
const counter = (iso) => Number(iso.slice(0, 4)) * 12 + Number(iso.slice(5, 7));
// The limits are for a year, so a month's readings are drawn at their yearly rate.
const height = ({ figure, unit }) => (unit === "kWh" ? figure * 12 : figure);
const rounded = (figure) => number(Math.round(figure * 100) / 100);

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** High enough for the figures of all these rounds, and for the next limit above them. */
export function ceilingOf(rounds) {
  const highest = Math.max(1, ...rounds.flatMap((round) => [round.basis_high ?? 0, ...round.history.map(height)]));
  const above = rounds.map(({ limits }) => limits.find((limit) => limit >= highest) ?? 0);
  return Math.max(highest, ...above) * 1.15;
}

function bands(limits, y, ceiling) {
  const edges = [0, ...limits.filter((limit) => limit < ceiling), ceiling];
  return edges.slice(1).flatMap((edge, at) => {
    const [top, bottom] = [y(edge), y(edges[at])];
    const roomy = bottom - top >= LINE;
    return [
      shape("rect", {
        class: at % 2 ? "band" : "band odd",
        x: LEFT,
        y: top,
        width: RIGHT - LEFT,
        height: bottom - top,
      }),
      roomy && limits.length > 0 && shape("text", { x: RIGHT + 5, y: (top + bottom) / 2 }, `Band ${at + 1}`),
      at > 0 && shape("line", { class: "limit", x1: LEFT, x2: RIGHT, y1: bottom, y2: bottom }),
      (roomy || edge === ceiling) && shape("text", { class: "end", x: LEFT - 5, y: bottom }, rounded(edges[at])),
    ];
  });
}

function bars(history, y) {
  const first = counter(history[0].month);
  const step = (RIGHT - LEFT) / (counter(history.at(-1).month) - first + 1);
  const bar = (each) => {
    const [x, top] = [LEFT + (counter(each.month) - first + 0.15) * step, y(height(each))];
    const title = shape("title", {}, `${monthName(each.month)}: ${rounded(each.figure)} ${each.unit}`);
    return shape("rect", { class: "month", x, y: top, width: step * 0.7, height: BOTTOM - top }, title);
  };
  return [
    ...history.map(bar),
    shape("text", { x: LEFT, y: BOTTOM + 12 }, monthName(history[0].month)),
    history.length > 1 && shape("text", { class: "end", x: RIGHT, y: BOTTOM + 12 }, monthName(history.at(-1).month)),
  ];
}

export function bandChart(round, ceiling) {
  const { began, basis_low: low, basis_high: high, unit, limits, history } = round;
  const y = (figure) => BOTTOM - ((BOTTOM - TOP) * figure) / ceiling;
  const figure =
    low == null ? "no figure" : `${[...new Set([low, high])].map(rounded).join(" to ")} ${unit} (${round.basis_from})`;
  const band = round.band ?? round.possible_bands?.replaceAll(" ", " or ");
  const words = `${figure}${band ? `, so Band ${band}` : ""}.`;
  const ends = `The bands end at ${limits.map(rounded).join(", ")} ${unit}.`;
  const picture = shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `${words} ${ends}` },
    bands(limits, y, ceiling),
    history.length ? bars(history, y) : [shape("text", { x: LEFT, y: BOTTOM + 12 }, "No month is behind this figure.")],
    low != null &&
      shape("rect", { class: "figure", x: LEFT, y: y(high) - 1, width: RIGHT - LEFT, height: y(low) - y(high) + 2 }),
  );
  const yearly = history.some((each) => each.unit === "kWh") && " Each month's readings are drawn twelve times over.";
  return h(
    "figure.band-chart",
    h("figcaption", h("b", began ? `Round of ${monthName(began)}: ` : ""), words, yearly),
    picture,
  );
}
