// A default's loss, and how each layer of the safety net brought it down.

import { h } from "../core/dom.js";
import { money } from "../core/format.js";

export function waterfall(layers, shortfall) {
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
    layers.map(step),
    row(`total ${Number(shortfall) ? "down" : "up"}`, "", "Still owed", Number(shortfall) > 0 && bar("loss", 0, Number(shortfall)), money(shortfall)),
  );
}

function row(tone, article, what, bars, amount) {
  return h("li", { class: tone }, h("span.article", article), h("span", what), h("span.track", bars), h("span.number", amount));
}
