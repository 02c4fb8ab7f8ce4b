// The clearing house: its members, calls and open interest, and each default with its waterfall.

import { waterfall } from "../charts/waterfall.js";
import { h } from "../core/dom.js";
import { count, money, words } from "../core/format.js";
import { choose, panels, store } from "../core/store.js";
import { records } from "../parts/answer.js";
import { card, empty, figure, pill, symbolLink, table, tabs } from "../parts/bits.js";
import { commandButton } from "../parts/command.js";

const MOST_CALLS = 50;
const TONES = { open: "warn", running: "warn", exhausted: "bad", covered: "good" };
// What staff may do next, by a case's stage and by what it waits for.
const STEPS = {
  open: ["declare-default", "dismiss-case"],
  covered: ["conclude-case"],
  exhausted: ["use-penalties"],
  commissioner: ["appoint-commissioner"],
  "credit-line": ["decide-case"],
  committee: ["decide-case"],
  closing: ["price-closing", "defer-closing"],
};

const casePanel = (number) => `case:${Math.trunc(number) || 0}`;
const moment = (text) => text.replace("T", " ");
const amount = (name, heading = words(name)) => [heading, (row) => money(row[name]), "number"];
const stage = (each) => pill(words(each.stage), TONES[each.stage] ?? "idle");

export const clearing = {
  title: "Clearing",
  isForStaff: true,
  panels: (number) => ["clearing", casePanel(number)],
  draw(number) {
    const [house, chosen] = [panels.clearing, panels[casePanel(number)]];
    return [
      house.liquidated && h("p.banner.bad", "The safety net is exhausted, and the clearing house is in liquidation."),
      summary(house),
      chosen && defaultCase(chosen),
      h("div.halves", cases(house.cases), calls(house.calls), openInterest(house.series)),
      members(house.clearing_members),
      chosen && card(`Record of case ${chosen.case}`, null, h("div.tape", table(RECORD, chosen.record))),
    ];
  },
};

function summary(house) {
  const figures = h(
    "dl.figures",
    figure("Last settled", house.settled ?? "never"),
    figure("Open interest", count(house.series.reduce((sum, each) => sum + each.open_interest, 0))),
    figure("Calls unpaid", count(house.calls.total)),
    figure("The house's equity", money(house.house_equity)),
    figure("Penalties", money(house.penalties)),
  );
  const looks = ["accounts", "positions"].map((what) => commandButton(words(what), "show", { what }));
  return h("section.card.heading", h("h1", "Clearing"), figures, h("div.buttons", looks, commandButton("Deposit", "deposit")));
}

function defaultCase(chosen) {
  const isWhole = store.view.isWhole ?? false;
  const needsRatifying = chosen.intervened.length > 0 && !chosen.ratified && !chosen.ended;
  const steps = [...(STEPS[chosen.stage] ?? []), ...(STEPS[chosen.waiting] ?? []), ...(needsRatifying ? ["ratify-intervention"] : [])];
  const buttons = steps.map((verb) => commandButton(words(verb), verb, { case: chosen.case }));
  return card(
    `Case ${chosen.case}`,
    h("div.buttons", { key: `${chosen.case} ${steps}` }, buttons),
    h(
      "dl.figures",
      figure("Defaulter", chosen.defaulter),
      figure("Stage", stage(chosen)),
      chosen.waiting && figure("Waiting for", words(chosen.waiting), "warn"),
      figure("Sequence", chosen.sequence),
      figure("Missed", money(chosen.missed)),
      chosen.commissioner && figure("Commissioner", chosen.commissioner),
      figure("Cause", chosen.cause, "prose"),
    ),
    h("div.card-head", h("h2", "Waterfall"), tabs([[false, "What paid"], [true, "Every layer"]], isWhole, (value) => choose({ isWhole: value }))),
    chosen.declared ? waterfall(chosen.waterfall, chosen.shortfall, isWhole) : empty("No layer is used until a default is declared."),
    chosen.close_outs.length > 0 && [h("div.card-head", h("h2", "Still to close out")), records(chosen.close_outs)],
  );
}

const RECORD = [
  ["Time", (entry) => moment(entry.time), "dim"],
  ["Article", (entry) => entry.article, "dim"],
  ["Kind", (entry) => words(entry.kind)],
  ["Party", (entry) => entry.party],
  ["What", (entry) => entry.what, "prose"],
  amount("amount"),
  amount("left", "Still owed"),
];

function cases(all) {
  const columns = [
    ["Case", (each) => h("a", { href: `#/clearing/${each.case}` }, `Case ${each.case}`)],
    ["Defaulter", (each) => each.defaulter],
    ["Stage", stage],
    amount("missed"),
    amount("shortfall"),
  ];
  return card("Cases", null, all.length ? table(columns, all, (each) => each.case) : empty("Nobody has defaulted."));
}

function calls({ total, calls: all }) {
  const columns = [["Holder", (call) => call.holder], ["For", (call) => call.pot], amount("amount"), ["Due", (call) => moment(call.due)]];
  const more = total > MOST_CALLS && h("small", `The first ${MOST_CALLS} of ${count(total)}`);
  return card("Calls", more, total ? table(columns, all.slice(0, MOST_CALLS)) : empty("No call is unpaid."));
}

function openInterest(series) {
  const columns = [
    ["Series", (each) => symbolLink(each.symbol)],
    amount("price", "Settlement price"),
    ["Contracts", (each) => count(each.open_interest), "number"],
  ];
  return card("Open interest", null, series.length ? table(columns, series, (each) => each.symbol) : empty("No position is open."));
}

function standing(member) {
  if (member.barred) return pill("Barred", "bad");
  return member.case ? pill(`In case ${member.case}`, "warn") : pill("Sound", "good");
}

function members(all) {
  const columns = [
    ["Member", (member) => h("b", member.member)],
    ["Standing", standing],
    ["Kind", (member) => words(member.kind), "dim"],
    ...["margin", "fund", "fund_required", "equity", "minimum_equity", "credit_drawn", "credit_left"].map((name) => amount(name)),
  ];
  return card("Clearing members", null, table(columns, all));
}
