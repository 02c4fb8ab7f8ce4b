// A symbol's candles and volume, with its static and dynamic ranges as they are now.

import { h } from "../core/dom.js";
import { count, direction, price, time } from "../core/format.js";
import { choose, store } from "../core/store.js";
import { linear, priceScale, ticks, timeTicks, widthOf } from "./scale.js";

const [HEIGHT, TOP, BOTTOM, FLOOR, AXIS, STRIP] = [456, 40, 366, 432, 78, 26];
const FEWEST_SLOTS = 60;

export function priceChart(quote, { candles, width: seconds, is_whole }, now, isToScale) {
  const width = widthOf(".price-chart", 800);
  const right = width - AXIS;
  const start = candles[0]?.[0] ?? now;
  const end = Math.max(start + ((candles.at(-1)?.[0] ?? now) - start) * 1.09, start + FEWEST_SLOTS * seconds);
  const x = linear(start - seconds, end, 0, right);
  const limits = [...(quote.static ?? []), ...(quote.dynamic ?? [])];
  const [low, high] = extent(quote, candles, isToScale ? limits : []);
  const { y, breaks } = priceScale(low, high, limits, TOP, BOTTOM, STRIP);
  const tagged = [quote.last, quote.auction?.price ?? quote.last, ...limits].map(y);
  const pointed = nearest(candles, x, store.view.pointer);
  const events = {
    onpointermove: (event) => choose({ pointer: event.clientX - event.currentTarget.getBoundingClientRect().left }),
    onpointerleave: () => choose({ pointer: undefined }),
  };
  return h("div.price-chart", events, h(
    "svg",
    { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": `Prices of ${quote.symbol}, with its ranges` },
    quote.dynamic && h("rect.band", { width: right, y: y(quote.dynamic[1]), height: y(quote.dynamic[0]) - y(quote.dynamic[1]) }),
    ticks(low, high, 7).map((value) => gridLine(value, y(value), right, tagged)),
    timeTicks(start + seconds, end - seconds, right / 110).map((moment) => timeMark(moment, x(moment), end - start)),
    breaks.map((at) => h("path.break", { d: `M0 ${at}${"l4 -3l4 3".repeat(right / 8)}` })),
    candles.length > 0 && h("path.closes", { d: closes(candles, x, y) }),
    bars(candles, x, y, Math.max((x(start + seconds) - x(start)) * 0.7, 1)),
    ["static", "dynamic"].map((kind) => quote[kind]?.map((value, side) =>
      level(kind, `${kind} ${side ? "high" : "low"}`, value, y(value), right))),
    level(`last ${direction(quote.last - quote.previous)}`, "", quote.last, y(quote.last), right),
    quote.auction?.price && level("indicative", "indicative", quote.auction.price, y(quote.auction.price), right),
    pointed && h("line.pointer", { x1: x(pointed[0]), x2: x(pointed[0]), y1: TOP, y2: FLOOR }),
    h("text.readout", { x: 14, y: 18 }, is_whole ? readout(pointed ?? candles.at(-1), seconds) : "Reading the day's trades…"),
  ));
}

function extent(quote, candles, limits) {
  const prices = [quote.last, quote.auction?.price ?? quote.last, ...limits, ...candles.flatMap((row) => row.slice(2, 4))];
  const [low, high] = [Math.min(...prices), Math.max(...prices)];
  const margin = Math.max((high - low) * 0.08, quote.last * 0.0005, 10);
  return [low - margin, high + margin];
}

function nearest(candles, x, pointer) {
  if (pointer === undefined || !candles.length) return null;
  const distance = (candle) => Math.abs(x(candle[0]) - pointer);
  return candles.reduce((best, candle) => (distance(candle) < distance(best) ? candle : best));
}

function readout(candle, seconds) {
  if (!candle) return "No trade has set a price today";
  const [moment, open, high, low, close, volume] = candle;
  const span = seconds < 60 ? `${seconds} s` : `${seconds / 60} min`;
  return `${time(moment)} · ${span} · O ${price(open)}  H ${price(high)}  L ${price(low)}  C ${price(close)} · Volume ${count(volume)}`;
}

function gridLine(value, at, right, tagged) {
  const isClear = tagged.every((other) => Math.abs(other - at) > 15);
  return [h("line.grid", { x2: right, y1: at, y2: at }), isClear && h("text", { x: right + 8, y: at + 4 }, price(value))];
}

function timeMark(moment, at, span) {
  const text = time(moment).slice(0, span > 600 ? 5 : 8);
  return [h("line.grid", { x1: at, x2: at, y1: TOP, y2: FLOOR }), at > 30 && h("text.middle", { x: at, y: FLOOR + 16 }, text)];
}

// A price stands until the next trade.
function closes(candles, x, y) {
  const steps = candles.map(([moment, , , , close]) => `H${x(moment)}V${y(close)}`);
  return `M${x(candles[0][0])} ${y(candles[0][4])}${steps.join("")}`;
}

// One path for each colour keeps the document small.
function bars(candles, x, y, width) {
  const height = linear(0, Math.max(...candles.map((candle) => candle[5])), 0, FLOOR - BOTTOM - 18);
  const box = (moment, top, tall) => `M${x(moment) - width / 2} ${top}h${width}v${tall}h${-width}z`;
  const body = ([moment, open, high, low, close]) =>
    `M${x(moment)} ${y(high)}V${y(low)}${box(moment, y(Math.max(open, close)), Math.abs(y(open) - y(close)))}`;
  const hasRisen = ([, open, , , close], at) => (close === open ? close >= (candles[at - 1]?.[4] ?? 0) : close > open);
  return ["up", "down"].map((tone) => {
    const own = candles.filter((candle, at) => hasRisen(candle, at) === (tone === "up"));
    return [
      h("path.volume", { class: tone, d: own.map((candle) => box(candle[0], FLOOR, -height(candle[5]))).join("") }),
      h("path.candles", { class: tone, d: own.map(body).join("") }),
    ];
  });
}

function level(kind, label, value, at, right) {
  return h(
    "g.level",
    { class: kind, transform: `translate(0 ${at})` },
    h("line", { x2: right }),
    label && h("text.name", { x: right - (kind === "static" ? 110 : 8), y: -5 }, label),
    h("rect", { x: right + 2, y: -9, width: AXIS - 6, height: 18, rx: 3 }),
    h("text.tag", { x: right + 8, y: 4 }, price(value)),
  );
}
