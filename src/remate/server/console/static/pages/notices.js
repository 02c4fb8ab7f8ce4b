// The exchange's notices and, for staff, what has lately been done.

import { h } from "../core/dom.js";
import { date, plural, time, words } from "../core/format.js";
import { isStaff, panels } from "../core/store.js";
import { card, empty, symbolLink, table } from "../parts/bits.js";

export const noticePanel = () => (isStaff() ? "staff-notices" : "notices");

export const notices = {
  title: "Notices",
  panels: () => [noticePanel(), ...(isStaff() ? ["activity"] : [])],
  draw: () => h("div.halves", card("Notices", null, noticeList(panels[noticePanel()])), isStaff() && activity(panels.activity)),
};

export function noticeList(all, mostLines = Infinity) {
  const item = ({ time: moment, symbol, headline, lines, more }) => h(
    "li",
    h("div.meta", h("time", `${date(moment)}, ${time(moment)}`), symbol && symbolLink(symbol)),
    h("h3", headline),
    lines.slice(0, mostLines).map((line) => h("p", line)),
    rest(more + Math.max(lines.length - mostLines, 0)),
  );
  const rest = (number) => number > 0 && h("p", `and ${plural(number, "more line")}`);
  return all.length ? h("ul.notices", all.map(item)) : empty("No notices.");
}

function activity(rows) {
  const columns = [
    ["Time", (row) => time(row.time), "dim"],
    ["Event", (row) => words(row.event)],
    ["Details", (row) => Object.entries(row.facts).map(([name, value]) => `${name}: ${value}`).join(" · "), "dim prose"],
  ];
  return card("Activity", h("small", "Logins, commands and notices for staff"), table(columns, rows));
}
