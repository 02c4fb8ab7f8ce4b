// The small pieces that pages are built from.

import { h } from "../core/dom.js";
import { change, direction, percent, words } from "../core/format.js";

const TONES = { continuous: "good", suspended: "bad", closed: "idle", "after-close": "info", "cancel-only": "info" };

export const pill = (text, tone) => h("span.pill", { class: tone }, text);
export const phase = (name) => pill(words(name), TONES[name] ?? "warn");
export const empty = (...text) => h("p.empty", text);
export const button = (text, onclick, tone) => h("button", { type: "button", onclick, class: tone }, text);
export const symbolAddress = (symbol) => `#/symbol/${encodeURIComponent(symbol)}`;
export const symbolLink = (symbol) => h("a.ticker", { href: symbolAddress(symbol) }, symbol);

export function card(title, extra, ...body) {
  return h("section.card", { "aria-label": title }, h("div.card-head", h("h2", title), extra), body);
}

export function figure(label, value, tone) {
  return h("div.figure", h("dt", label), h("dd", { class: tone }, value));
}

export function move(last, previous) {
  const text = `${change(last - previous)} (${percent(last, previous)})`;
  return h("span.move", { class: direction(last - previous) }, text);
}

export function tabs(options, chosen, onChoice) {
  const tab = ([value, text]) =>
    h("button", { type: "button", "aria-pressed": String(value === chosen), onclick: () => onChoice(value) }, text);
  return h("div.tabs", options.map(tab));
}

/** A column is [heading, cell(row), class]. */
export function table(columns, rows, key = () => undefined) {
  const head = h("tr", columns.map(([heading, , kind]) => h("th", { class: kind, scope: "col" }, heading)));
  const line = (row) => h("tr", { key: key(row) }, columns.map(([, cell, kind]) => h("td", { class: kind }, cell(row))));
  return h("div.scroll", h("table", h("thead", head), h("tbody", rows.map(line))));
}
