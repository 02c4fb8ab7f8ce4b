// Each link and its health, and each operator's access.

import { h } from "../core/dom.js";
import { count, words } from "../core/format.js";
import { choose, panels, store } from "../core/store.js";
import { card, figure, pill, table, tabs } from "../parts/bits.js";
import { commandButton } from "../parts/command.js";

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const refused = (link) => sum(Object.values(link.refusals));

export const links = {
  title: "Links",
  isForStaff: true,
  panels: () => ["links"],
  draw() {
    const all = withRates(panels.links);
    const total = (value) => count(sum(all.map(value)));
    return [
      h("section.card", h(
        "dl.figures",
        figure("Connected", `${total((link) => Number(link.connected))} of ${all.length}`),
        figure("Received a second", total((link) => link.inward)),
        figure("Sent a second", total((link) => link.outward)),
        figure("Open orders", total((link) => link.open_orders)),
        figure("Refusals in this run", total(refused)),
      )),
      linkTable(all),
      operators(panels.parties?.operators ?? []),
    ];
  },
};

// A rate is the difference between the last two readings.
function withRates(reading) {
  const { view } = store;
  if (view.reading !== reading) [view.before, view.reading] = [view.reading, reading];
  const before = new Map(view.before?.links.map((link) => [link.link, link]));
  const seconds = reading.seconds - view.before?.seconds;
  const rate = (link, name) => Math.max(Math.round((link[name] - before.get(link.link)?.[name]) / seconds) || 0, 0);
  return reading.links.map((link) => ({ ...link, inward: rate(link, "received"), outward: rate(link, "sent") }));
}

function health(link) {
  if (link.access !== "open") return pill(words(link.access), "bad");
  if (!link.connected) return pill("Offline", "idle");
  if (link.is_behind) return pill("Reading slowly", "warn");
  return link.rate && link.inward >= 0.9 * link.rate ? pill("At its rate limit", "warn") : pill("Connected", "good");
}

function refusals(link) {
  const codes = Object.entries(link.refusals).sort((a, b) => b[1] - a[1]);
  const title = codes.map(([code, times]) => `${code}: ${count(times)}`).join("\n");
  return h("span", { title }, codes.length > 0 && h("span.dim", `${codes[0][0]}${codes[1] ? " and others" : ""} · `), count(refused(link)));
}

function accessButton(party, access) {
  if (access === "denied") return commandButton("Allow", "allow", party);
  return access === "open" ? commandButton("Lock", "lock", party) : commandButton("Unlock", "unlock", party);
}

function linkTable(all) {
  const isAll = store.view.isAll ?? true;
  const columns = [
    ["Link", (link) => h("b", link.link)],
    ["Health", health],
    ["Member", (link) => link.member ?? "staff"],
    ["Role", (link) => words(link.role), "dim"],
    ["Operator", (link) => link.operator],
    ["Address", (link) => [link.address, link.contingency && " (contingency)"], "dim"],
    ["In / s", (link) => count(link.inward), "number"],
    ["Limit", (link) => (link.rate ? count(link.rate) : "none"), "number dim"],
    ["Out / s", (link) => count(link.outward), "number"],
    ["Next in", (link) => count(link.next_in), "number dim"],
    ["Next out", (link) => count(link.next_out), "number dim"],
    ["Open orders", (link) => count(link.open_orders), "number"],
    ["Refusals", refusals, "number"],
    ["", (link) => [commandButton("Rate", "set-rate", { link: link.link }), accessButton({ link: link.link }, link.access)], "actions"],
  ];
  const rows = all.filter((link) => isAll || link.connected).sort((a, b) => b.connected - a.connected);
  const which = tabs([[true, "All"], [false, "Connected"]], isAll, (value) => choose({ isAll: value }));
  return card("Links", which, table(columns, rows, (link) => link.link));
}

function operators(all) {
  const actions = ({ operator, access }) => [
    commandButton("Reset password", "reset-password", { operator }),
    accessButton({ operator }, access),
  ];
  const columns = [
    ["Operator", (each) => h("b", each.operator)],
    ["Access", (each) => pill(words(each.access), each.access === "open" ? "good" : "bad")],
    ["Member", (each) => each.member ?? `staff (${each.role})`],
    ["Logged on to", (each) => each.logged_on.join(", "), "prose"],
    ["Password set", (each) => [each.password_set.replace("T", " "), each.must_change && " (change due)"], "dim"],
    ["Wrong passwords", (each) => each.wrong_passwords, "number"],
    ["", actions, "actions"],
  ];
  return card("Operators", null, table(columns, all, (each) => each.operator));
}
