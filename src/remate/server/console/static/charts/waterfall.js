// A default's loss, and how each layer of the safety net brought it down.

import { h } from "../core/dom.js";
import { money } from "../core/format.js";

export function waterfall(layers, shortfall, isWhole) {
  const total = layers.reduce((sum, layer) => sum + Number(layer.paid), Number(shortfall));
  const share = (amount) => (100 * amount) / (total || 1);
  const bar = (tone, from, size) => h("i", { class: tone, style: `left: ${share(from)}%; width: ${share(size)}%` });
  let left = total;
  const step = ({ article, what, reached, paid }) => {
    left -= Number(paid);
    if (Number(paid)) return row("", article, what, [bar("owed", 0, left), bar("paid", left, Number(paid))], money(paid));
    return row("dim", article, what, reached && bar("owed", 0, left), reached ? "nothing" : "not reached");
  };
  return h(
    "ol.waterfall",
    { "aria-label": "Waterfall" },
    row("total", "", "To be covered", bar("loss", 0, total), money(total.toFixed(2))),
    (isWhole ? layers : fold(layers)).map(step),
    row(`total ${Number(shortfall) ? "down" : "up"}`, "", "Still owed", Number(shortfall) > 0 && bar("loss", 0, Number(shortfall)), money(shortfall)),
  );
}

// Neighbours that paid nothing, for the same reason, share a line.
function fold(layers) {
  const runs = [];
  for (const layer of layers) {
    const [first] = runs.at(-1) ?? [];
    const isAlike = first?.reached === layer.reached && !Number(first.paid) && !Number(layer.paid);
    isAlike ? runs.at(-1).push(layer) : runs.push([layer]);
  }
  const summary = (run) => ({ ...run[0], what: `${run.length} layers, down to ${run.at(-1).article}` });
  return runs.map((run) => (run.length > 1 ? summary(run) : run[0]));
}

function row(tone, article, what, bars, amount) {
  return h("li", { class: tone }, h("span.article", article), h("span", what), h("span.track", bars), h("span.number", amount));
}
