// Prices come as integers of 0.0001 peso, and times as seconds since 1970.

const PESO = 10_000;
const ZONE = { timeZone: "America/Mexico_City" };
const WHOLE = new Intl.NumberFormat("en-US");
const SHORT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const TIME = new Intl.DateTimeFormat("en-GB", { ...ZONE, timeStyle: "medium" });
const DATE = new Intl.DateTimeFormat("en-GB", { ...ZONE, weekday: "short", day: "numeric", month: "short" });

export const count = (number) => WHOLE.format(number);
export const short = (number) => SHORT.format(number);
export const time = (seconds) => TIME.format(seconds * 1000);
export const date = (seconds) => DATE.format(seconds * 1000);
export const words = (name) => name.replace(/[-_]/g, " ").replace(/^./, (first) => first.toUpperCase());
export const direction = (change) => (change > 0 ? "up" : change < 0 ? "down" : "flat");
export const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

const sign = (number) => (number > 0 ? "+" : number < 0 ? "−" : "");

function pesos(amount) {
  const size = Math.abs(amount);
  const decimals = String(size % PESO).padStart(4, "0").replace(/0{1,2}$/, "");
  return `${amount < 0 ? "−" : ""}${count(Math.floor(size / PESO))}.${decimals}`;
}

/** An amount that the exchange has already written out. */
export const money = (text) => text.replace(/\d(?=(\d{3})+\.)/g, "$&,").replace("-", "−");
export const price = (amount) => (amount ? pesos(amount) : "–");
export const change = (amount) => sign(amount) + pesos(Math.abs(amount));

export function percent(last, previous) {
  return previous ? `${sign(last - previous)}${Math.abs((100 * last) / previous - 100).toFixed(2)}%` : "–";
}

export function countdown(seconds) {
  if (seconds <= 0) return "ending";
  const two = (number) => String(Math.floor(number)).padStart(2, "0");
  const hours = seconds >= 3600 ? `${Math.floor(seconds / 3600)}:` : "";
  return `${hours}${two((seconds % 3600) / 60)}:${two(seconds % 60)}`;
}
