"""Rows as a table, CSV or JSON, a line at a time. Members' text stays text in all three."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from remate.config.wording import plain
from remate.gateway.access.credentials import as_typed
from remate.record.reports.query import Cell, Row

_MEASURED_ROWS = 1000
_WIDEST = 60
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
# Where the list separator is a semicolon, a spreadsheet starts a cell after each one.
_FORMULA = re.compile(r"""(?:^|(?<=;))(?=[ "]*[=+@\uff1d\uff0b\uff20\uff0d-])""")
_NEEDS_QUOTES = re.compile(r'[",]')


def render(form: str, columns: list[str], rows: Iterable[Row]) -> Iterator[str]:
    """Nothing is given before the first rows are, so an early fault leaves no half of a report."""
    rest = iter(rows)
    first = list(islice(rest, _MEASURED_ROWS))
    if form == "table":
        yield from _table(columns, first, rest)
    elif form == "csv":
        yield from (",".join(map(_csv_cell, row)) + "\n" for row in chain([tuple(columns)], first, rest))
    else:
        yield from _json(columns, chain(first, rest))


def as_text(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    return cell if cell.isascii() and cell.isprintable() else plain(_decoded(cell))


def _decoded(text: str) -> str:
    """FIX text is kept byte for byte, and a member's may be UTF-8."""
    if not text.isascii():
        with suppress(UnicodeEncodeError):
            return as_typed(text)
    return text


def _table(columns: list[str], first: list[Row], rest: Iterator[Row]) -> Iterator[str]:
    """The first rows set the widths. A wider cell pushes its row out, and is never cut."""
    layout = []
    for index, name in enumerate(columns):
        texts = [as_text(row[index]) for row in first]
        is_figure = any(texts) and all(_NUMBER.fullmatch(text) for text in texts if text)
        width = min(max(map(len, [name, *texts])), _WIDEST)
        layout.append((str.rjust if is_figure else str.ljust, width))
    rule = tuple("-" * width for _, width in layout)
    for row in chain([tuple(columns), rule], first, rest):
        cells = (pad(as_text(cell), width) for cell, (pad, width) in zip(row, layout, strict=True))
        yield "  ".join(cells).rstrip() + "\n"


def _csv_cell(cell: Cell) -> str:
    text = as_text(cell)
    if not isinstance(cell, str):
        return text
    if _FORMULA.search(text) and not _NUMBER.fullmatch(text):
        text = _FORMULA.sub("'", text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _json(columns: list[str], rows: Iterable[Row]) -> Iterator[str]:
    """All in ASCII, so that every control character is escaped. An empty cell is null."""
    before = "["
    for row in rows:
        cells = (_decoded(cell) or None if isinstance(cell, str) else cell for cell in row)
        yield f"{before}\n{json.dumps(dict(zip(columns, cells, strict=True)))}"
        before = ","
    yield "[]\n" if before == "[" else "\n]\n"
