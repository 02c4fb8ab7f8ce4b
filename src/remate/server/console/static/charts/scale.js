// Turns values into pixels.

export const linear = (from, to, start, end) => (value) => start + ((value - from) * (end - start)) / (to - from || 1);

/** Round integers between two values, at most `most` of them. */
export function ticks(low, high, most) {
  const rough = Math.max((high - low) / most, 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((each) => each >= rough);
  return steps(low, high, step);
}

export function timeTicks(start, end, most) {
  const lengths = [5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600];
  return steps(start, end, lengths.find((each) => each >= (end - start) / most) ?? 86_400);
}

function steps(low, high, step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step);
}

/**
 * Prices from `low` to `high` are to scale. A range's limits are often ten times as far away as the day's
 * moves, so each limit beyond them gets a strip of fixed height instead.
 */
export function priceScale(low, high, limits, top, bottom, strip) {
  const beyond = (test, order) => [...new Set(limits.filter(test))].sort((a, b) => order * (a - b));
  const [above, below] = [beyond((limit) => limit > high, 1), beyond((limit) => limit < low, -1)];
  const [start, end] = [top + above.length * strip, bottom - below.length * strip];
  const inside = linear(high, low, start, end);
  const y = (price) => {
    if (above.includes(price)) return start - (above.indexOf(price) + 1) * strip;
    return below.includes(price) ? end + (below.indexOf(price) + 1) * strip : inside(price);
  };
  return { y, breaks: [...(above.length ? [start - strip / 2] : []), ...(below.length ? [end + strip / 2] : [])] };
}

/** The width that a drawing was last given by the layout. */
export function widthOf(selector, fallback) {
  return Math.max(document.querySelector(selector)?.clientWidth ?? fallback, 280);
}
