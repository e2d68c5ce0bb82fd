// Figures, dates and names as people read them.

const money = new Intl.NumberFormat("en-GB", { style: "currency", currency: "GBP" });
const days = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" });
const moments = new Intl.DateTimeFormat("en-GB", {
  dateStyle: "medium",
  timeStyle: "short",
  timeZone: "Europe/London",
});

export const pounds = (amount) => (amount == null ? null : money.format(amount));
export const signed = (amount) => (amount > 0 ? `+${pounds(amount)}` : pounds(amount));
export const number = (count) => count.toLocaleString("en-GB");
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
export const day = (iso) => iso && days.format(new Date(iso));
export const moment = (iso) => moments.format(new Date(iso));
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const listed = (words) => new Intl.ListFormat("en-GB").format(words);

/** The year in which a day's charging year starts. */
export const aprilYear = (iso) => Number(iso.slice(0, 4)) - (iso.slice(5, 7) < "04" ? 1 : 0);
export const yearName = (year) => `${year}/${String(year + 1).slice(2)}`;
export const chargingYear = (iso) => yearName(aprilYear(iso));

const SPELT = {
  ...Object.fromEntries(
    "mpan msid llfc mtc ssc gsp mic mec lv hv ehv ct tnuos ldno".split(" ").map((w) => [w, w.toUpperCase()]),
  ),
  tnuos: "TNUoS",
  nfd: "Non-Final Demand",
  backup: "Back-up",
  kva: "(kVA)",
  kwh: "(kWh)",
  kw: "(kW)",
  gbp: "(£)",
};

let [columns, findings] = [new Map(), new Map()];

/** The rule pack's own words, which are fetched once. */
export function learnWords(portfolioColumns, findingKinds) {
  [columns, findings] = [portfolioColumns, new Map(findingKinds.map((each) => [each.code, each]))];
}

/** mic_kva becomes "MIC (kVA)". */
export const label = (name) =>
  capital(
    name
      .split(/[_.]/)
      .map((word) => (Object.hasOwn(SPELT, word) ? SPELT[word] : word))
      .join(" "),
  );
export const columnLabel = ({ label: words, unit }) => capital(words) + (unit ? ` (${unit})` : "");
/** A portfolio column's label, or else the name spelt out. */
export const factLabel = (name) => (columns.has(name) ? columnLabel(columns.get(name)) : label(name));

export const findingKinds = () => [...findings.values()];
export const findingName = (code) => findings.get(code)?.title ?? label(code.toLowerCase());

const SEVERITY = ["info", "review", "error"];

/** The levels that a code may have had, the gravest first. Its result's status, which is the worst, narrows them. */
export function findingLevels(code, status = "error") {
  const worst = Math.max(SEVERITY.indexOf(status), 0);
  const possible = SEVERITY.slice(0, worst + 1).reverse();
  return possible.filter((level) => findings.get(code)?.levels.includes(level));
}
