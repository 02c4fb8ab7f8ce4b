// The whole market at a glance.

import { spark } from "../charts/spark.js";
import { h } from "../core/dom.js";
import { count, countdown, direction, percent, price, short } from "../core/format.js";
import { choose, panels, store } from "../core/store.js";
import { card, figure, move, phase, symbolLink, table, tabs } from "../parts/bits.js";
import { commandButton } from "../parts/command.js";
import { noticeList, noticePanel } from "./notices.js";

const ROWS = 100;
const ORDERS = {
  "As listed": () => 0,
  Risers: (quote) => -quote.last / quote.previous,
  Fallers: (quote) => quote.last / quote.previous,
  Volume: (quote) => -quote.volume,
  "Not continuous": (quote) => Number(quote.phase === "continuous"),
};

const rowsPanel = (page) => `board:${Math.max(Math.trunc(page) || 0, 0)}`;

export const board = {
  title: "Market",
  panels: (page) => [rowsPanel(page), "totals", "index", noticePanel()],
  draw: (page) => [
    h("div.tiles", index(panels.session), activity(panels.totals), phases(panels.totals.phases)),
    h(
      "div.split",
      symbols(page),
      card("Latest notices", h("a", { href: "#/notices" }, "All"), noticeList(panels[noticePanel()].slice(0, 8), 3)),
    ),
  ],
};

function index(session) {
  if (!session.level) return card("Index", null, h("p.empty", "No listing has index shares."));
  const level = h("div", h("div.big", price(session.level)), move(session.level, session.previous));
  const previous = h("small", `Previous close ${price(session.previous)}`);
  return card(`Index ${session.index}`, previous, h("div.index", level, spark(panels.index, session)));
}

function activity({ trades, volume, up, down }) {
  const figures = [
    figure("Trades", count(trades)),
    figure("Volume", short(volume)),
    figure("Rising", count(up), "up"),
    figure("Falling", count(down), "down"),
  ];
  const share = (tone, size) => h("i", { class: tone, style: `flex: ${size}` });
  return card("Today", null, h("dl.figures", figures), h("div.breadth", share("up", up), share("down", down)));
}

function phases(counts) {
  const isHalted = panels.session.phase === "suspended";
  const action = isHalted ? commandButton("Resume session", "resume-session") : commandButton("Suspend session", "suspend-session");
  return card("Phases", action, h("ul.phases", Object.entries(counts).map(([name, n]) => h("li", phase(name), count(n)))));
}

function symbols(page) {
  const listings = panels.listings ?? [];
  const names = new Map(listings);
  const order = store.view.order ?? "As listed";
  const quotes = [...panels[rowsPanel(page)]].sort((a, b) => ORDERS[order](a) - ORDERS[order](b));
  const best = (side) => [
    (quote) => price(quote[side][0]?.[0]),
    (quote) => (quote[side].length ? count(quote[side][0][1]) : ""),
  ];
  const [[bid, bidSize], [ask, askSize]] = [best("bids"), best("asks")];
  const columns = [
    ["Symbol", (quote) => [symbolLink(quote.symbol), h("span.name", names.get(quote.symbol))]],
    ["Phase", standing],
    ["Last", (quote) => h("b.fresh", { key: quote.last }, price(quote.last)), "number"],
    ["Change", (quote) => h("span", { class: direction(quote.last - quote.previous) }, percent(quote.last, quote.previous)), "number"],
    ["Size", bidSize, "number dim"],
    ["Bid", bid, "number"],
    ["Offer", ask, "number"],
    ["Size", askSize, "number dim"],
    ["Volume", (quote) => count(quote.volume), "number"],
    ["Static range", gauge],
  ];
  const orders = tabs(Object.keys(ORDERS).map((name) => [name, name]), order, (name) => choose({ order: name }));
  return card("Symbols", orders, pager(listings, page), table(columns, quotes, (quote) => quote.symbol));
}

// Only what is out of the ordinary is coloured.
function standing({ phase: name, auction }) {
  if (name === "continuous") return h("span.dim", "Continuous");
  return [phase(name), auction && h("span.timer", countdown(auction.end - panels.session.time))];
}

function pager(listings, page) {
  if (listings.length <= ROWS) return null;
  const link = (_, n) => h(
    "a",
    { href: `#/board/${n}`, title: `From ${listings[n * ROWS][0]}`, "aria-current": rowsPanel(n) === rowsPanel(page) && "page" },
    `${n * ROWS + 1}–${Math.min((n + 1) * ROWS, listings.length)}`,
  );
  return h("nav.pager", Array.from({ length: Math.ceil(listings.length / ROWS) }, link));
}

function gauge({ static: range, last, low, high }) {
  if (!range) return h("span.dim", "none");
  const at = (value) => Math.min(Math.max((100 * (value - range[0])) / (range[1] - range[0] || 1), 0), 100);
  return h(
    "span.gauge",
    { title: `${price(range[0])} to ${price(range[1])}` },
    low > 0 && h("i", { style: `left: ${at(low)}%; right: ${100 - at(high)}%` }),
    h("b", { style: `left: ${at(last)}%` }),
  );
}
