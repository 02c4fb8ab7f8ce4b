// One symbol: its chart, depth, trades and auction.

import { priceChart } from "../charts/price.js";
import { h } from "../core/dom.js";
import { count, countdown, direction, price, time, words } from "../core/format.js";
import { choose, panels, store } from "../core/store.js";
import { card, empty, figure, move, phase, table, tabs } from "../parts/bits.js";
import { commandButton } from "../parts/command.js";
import { noticeList, noticePanel } from "./notices.js";

const LEVELS = 10;

export const symbol = {
  panels: (name) => [`symbol:${name}`, `chart:${name}`, noticePanel()].map((panel) => panel.slice(0, 100)),
  draw(name) {
    const quote = panels[`symbol:${name}`];
    if (!quote || !panels[`chart:${name}`]) return empty(`${name} is not listed.`);
    const notices = panels[noticePanel()].filter((notice) => notice.symbol === name);
    return [
      heading(quote),
      quote.auction ? auction(quote) : quote.note && h("p.banner", { class: quote.phase === "suspended" ? "bad" : "warn" }, quote.note),
      h(
        "div.split.wide",
        h("div.stack", chart(quote), card("Notices", null, noticeList(notices))),
        h("div.stack", depth(quote), trades(quote.trades)),
      ),
    ];
  },
};

function heading(quote) {
  const own = { symbol: quote.symbol };
  return h(
    "section.card.heading",
    h("div", h("h1", quote.symbol, phase(quote.phase)), h("small", [quote.name, quote.kind, quote.isin].filter(Boolean).join(" · "))),
    h("div", h("div.big", price(quote.last)), move(quote.last, quote.previous)),
    h(
      "dl.figures",
      ["previous", "open", "high", "low"].map((name) => figure(words(name), price(quote[name]))),
      figure("VWAP", price(quote.vwap)),
      figure("Volume", count(quote.volume)),
      quote.close > 0 && figure("Close", price(quote.close)),
    ),
    h(
      "div.buttons",
      quote.phase === "suspended" ? commandButton("Resume", "resume", own) : commandButton("Suspend", "suspend", own),
      commandButton("Call auction", "call-auction", own),
      commandButton("Set range", "set-range", own),
    ),
  );
}

function auction({ auction: call, phase: name }) {
  const surplus = call.surplus ? `${count(Math.abs(call.surplus))} to ${call.surplus > 0 ? "buy" : "sell"}` : "none";
  return h(
    "section.card.auction",
    { "aria-label": "Auction" },
    h("div", h("h2", words(name)), h("div.big", { role: "timer" }, countdown(call.end - panels.session.time))),
    h(
      "dl.figures",
      figure("Indicative price", call.price ? price(call.price) : "nothing crosses"),
      call.price && [figure("Would trade", count(call.volume)), figure("Surplus", surplus)],
      figure("Base price", price(call.base)),
      figure("Announced end", time(call.end)),
    ),
  );
}

function chart(quote) {
  const isToScale = store.view.isToScale ?? false;
  const scales = tabs([[false, "Fit to trades"], [true, "Ranges to scale"]], isToScale, (value) => choose({ isToScale: value }));
  return card("Price and ranges", scales, priceChart(quote, panels[`chart:${quote.symbol}`], panels.session.time, isToScale));
}

function depth({ bids, asks }) {
  const largest = Math.max(...[...bids, ...asks].map(([, size]) => size));
  const cells = (level, tone, order) => order([
    h("td.number.dim", level?.[2]),
    h("td.number", level && count(level[1])),
    h("td.number.rung", { class: tone, style: `--fill: ${level ? (100 * level[1]) / largest : 0}%` }, level && price(level[0])),
  ]);
  const row = (_, n) => h("tr", cells(bids[n], "up", (all) => all), cells(asks[n], "down", (all) => all.reverse()));
  const head = h("tr", ["Orders", "Size", "Bid", "Offer", "Size", "Orders"].map((text) => h("th.number", text)));
  const spread = bids[0] && asks[0] && asks[0][0] > bids[0][0] && h("small", `Spread ${price(asks[0][0] - bids[0][0])}`);
  return card("Depth", spread, h("table.depth", h("thead", head), h("tbody", Array.from({ length: LEVELS }, row))));
}

function trades(latest) {
  if (!latest.length) return card("Trades", null, empty("No trades today."));
  const rows = latest.map(([number, moment, at, quantity, label], n) => (
    { number, moment, at, quantity, label, tone: direction(at - (latest[n + 1]?.[2] ?? at)) }
  ));
  const columns = [
    ["Time", (trade) => time(trade.moment), "dim"],
    ["Price", (trade) => h("span", { class: trade.tone }, price(trade.at)), "number"],
    ["Quantity", (trade) => count(trade.quantity), "number"],
    ["Kind", (trade) => trade.label, "dim"],
    ["No.", (trade) => trade.number, "number dim"],
  ];
  return card("Trades", null, h("div.tape", table(columns, rows)));
}
