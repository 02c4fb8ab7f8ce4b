// The index through the session, against its previous close.

import { h } from "../core/dom.js";
import { direction } from "../core/format.js";
import { linear } from "./scale.js";

const [WIDTH, HEIGHT] = [600, 80];

export function spark(history, { time, level, previous }) {
  const points = [...(history.length ? history : [[time - 1, level]]), [time + 1, level]];
  const levels = [previous || level, ...points.map(([, value]) => value)];
  const x = linear(points[0][0], time + 1, 0, WIDTH);
  const y = linear(Math.min(...levels) - 100, Math.max(...levels) + 100, HEIGHT - 4, 4);
  const line = `M${points.map(([moment, value]) => `${x(moment)} ${y(value)}`).join("L")}`;
  const base = y(levels[0]);
  return h(
    "svg.spark",
    { class: direction(level - previous), viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none", "aria-hidden": "true" },
    h("path.area", { d: `${line}V${base}H0z` }),
    h("line", { x2: WIDTH, y1: base, y2: base }),
    h("path.line", { d: line }),
  );
}
