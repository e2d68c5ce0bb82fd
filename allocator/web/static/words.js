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

export function chargingYear(iso) {
  const year = Number(iso.slice(0, 4)) - (iso.slice(5, 7) < "04" ? 1 : 0);
  return `${year}/${String(year + 1).slice(2)}`;
}

const SPELT = {
  ...Object.fromEntries("mpan msid llfc mtc ssc gsp mic mec lv tnuos ldno".split(" ").map((w) => [w, w.toUpperCase()])),
  tnuos: "TNUoS",
  nfd: "Non-Final Demand",
  backup: "Back-up",
  kva: "(kVA)",
  kwh: "(kWh)",
  kw: "(kW)",
  gbp: "(£)",
};

/** mic_kva becomes "MIC (kVA)". */
export const label = (name) =>
  capital(
    name
      .split(/[_.]/)
      .map((word) => (Object.hasOwn(SPELT, word) ? SPELT[word] : word))
      .join(" "),
  );
