"""A run as one SVG picture: latency by percentile, and latency and throughput through the run."""

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from hdrh.histogram import HdrHistogram

from remate.client.load.result import Result

_WIDTH, _LEFT, _RIGHT = 860, 80, 820
_TOP, _PANEL, _GAP = 110, 160, 70
_INK, _FAINT, _GRID, _BLUE, _ORANGE = "#1c2430", "#5b6675", "#e2e6ec", "#1f62b8", "#c8570f"

Points = Sequence[tuple[float, float]]


class _Axis(NamedTuple):
    """Marks with their labels. The first and the last are the ends."""

    marks: list[tuple[float, str]]

    def share(self, value: float) -> float:
        return (value - self.marks[0][0]) / (self.marks[-1][0] - self.marks[0][0])


class _Series(NamedTuple):
    name: str
    colour: str
    points: Points


def show_latency(microseconds: float) -> str:
    if microseconds < 1000:
        return f"{microseconds:.0f} µs"
    return f"{microseconds / 1000:.3g} ms" if microseconds < 999_500 else f"{microseconds / 1e6:.3g} s"


def draw(result: Result, title: str) -> str:
    """Needs at least one answer."""
    slices, marks = result.timeline, _linear(result.seconds, "{:g} s").marks
    end = (result.seconds, f"{result.seconds:.3g} s")
    time = _Axis([*(mark for mark in marks if mark[0] < 0.92 * result.seconds), end])
    p50 = [(s.end_seconds, _log(s.p50)) for s in slices if s.p50 is not None]
    p99 = [(s.end_seconds, _log(s.p99)) for s in slices if s.p99 is not None]
    rates = [(s.end_seconds, s.per_second) for s in slices]
    nines, spread = _distribution(result)
    panels = [
        ("Latency by percentile", nines, _decades(spread), [_Series("", _BLUE, spread)]),
        ("Latency", time, _decades(p50 + p99), [_Series("p99", _ORANGE, p99), _Series("p50", _BLUE, p50)]),
        ("Answers a second", time, _linear(max(y for _, y in rates), "{:,.0f}"), [_Series("", _BLUE, rates)]),
    ]
    figures = ", ".join(f"{name} {show_latency(result.latency_us[name])}" for name in ("p50", "p99", "max"))
    notes = [*result.problems, *result.warnings]
    bottom = _TOP + len(panels) * (_PANEL + _GAP) - 15
    height = bottom + 20 * len(notes)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" '
        f'viewBox="0 0 {_WIDTH} {height}" font-family="sans-serif">',
        f'<rect width="{_WIDTH}" height="{height}" fill="white"/>',
        _text(_LEFT, 34, f"{result.per_second:,} requests a second; {figures}", size=18, colour=_INK),
        _text(_LEFT, 56, title),
    ]
    for number, panel in enumerate(panels):
        parts += _panel(_TOP + number * (_PANEL + _GAP), *panel)
    parts += [_text(_LEFT, bottom + 20 * n, note, colour=_ORANGE) for n, note in enumerate(notes)]
    return "\n".join([*parts, "</svg>\n"])


def _distribution(result: Result) -> tuple[_Axis, Points]:
    """Each step along the axis adds a nine, for as many nines as the answers can show."""
    steps = max(int(math.log10(result.answered)), 1)
    shares = {100 * (1 - 10 ** (-n / 20)): n / 20 for n in range(1, steps * 20 + 1)}
    values = HdrHistogram.decode(result.histogram).get_percentile_to_value_dict(list(shares))
    marks = [(float(n), f"{100 * (1 - 10**-n):.{max(n - 2, 0)}f}%") for n in range(steps + 1)]
    return _Axis(marks), [(shares[share], _log(value)) for share, value in values.items()]


def _log(microseconds: int) -> float:
    return math.log10(max(microseconds, 1))


def _decades(points: Points) -> _Axis:
    low, high = int(min(y for _, y in points)), int(max(y for _, y in points)) + 1
    steps = (1, 2, 5) if high - low <= 2 else (1,)
    values = [*(step * 10**power for power in range(low, high) for step in steps), 10**high]
    return _Axis([(_log(value), show_latency(value)) for value in values])


def _linear(most: float, label: str) -> _Axis:
    most = most or 1
    unit = 10 ** math.floor(math.log10(most / 6))
    step = next(unit * n for n in (1, 2, 5, 10) if most / (unit * n) <= 6)
    return _Axis([(n * step, label.format(n * step)) for n in range(math.ceil(most / step) + 1)])


def _panel(top: int, title: str, across: _Axis, up: _Axis, series: list[_Series]) -> list[str]:
    def place(x: float, y: float) -> tuple[float, float]:
        return _LEFT + across.share(x) * (_RIGHT - _LEFT), top + (1 - up.share(y)) * _PANEL

    parts = [_text(_LEFT, top - 14, title, size=14, colour=_INK)]
    for value, label in across.marks:
        x = place(value, 0)[0]
        parts += [
            _line([(x, top), (x, top + _PANEL)], _GRID, 1),
            _text(x, top + _PANEL + 18, label, "middle"),
        ]
    for value, label in up.marks:
        y = place(0, value)[1]
        parts += [_line([(_LEFT, y), (_RIGHT, y)], _GRID, 1), _text(_LEFT - 8, y + 4, label, "end")]
    for number, (name, colour, points) in enumerate(series):
        parts.append(_line([place(x, y) for x, y in points], colour, 2))
        if name:
            parts.append(_text(_RIGHT - 44 * number, top - 14, name, "end", colour=colour))
    return parts


def _line(points: Points, colour: str, width: int) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def _text(x: float, y: float, words: str, anchor: str = "start", size: int = 12, colour: str = _FAINT) -> str:
    words = escape("".join(letter if letter.isprintable() else "?" for letter in words))
    style = f'text-anchor="{anchor}" font-size="{size}" fill="{colour}"'
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{words}</text>'
