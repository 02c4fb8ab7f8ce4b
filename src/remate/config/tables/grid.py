"""A file's cells before any column has a meaning, and the limits on them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from msgspec import Struct

from remate.config.errors import ConfigError

MAX_MEGABYTES = 8
MAX_ROWS = 50_000
MAX_CELLS = 2_000_000
HEADER_WITHIN = 100

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))


class Unusable(Struct, frozen=True):
    """A workbook cell with no value to read. It is a fault only in a declared column."""

    reason: str


# A Decimal is a workbook's number, which has no decimal mark to decide.
Cell = str | Decimal | date | Unusable


class Line(Struct, frozen=True):
    number: int
    cells: list[Cell]


class Grid(Struct, frozen=True):
    """The rows that are not empty."""

    source: str
    lines: list[Line]
    delimiter: str | None = None

    def row(self, number: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {number}"

    def error(self, number: int, text: str) -> ConfigError:
        return ConfigError(f"{self.source}: {self.row(number)}: {text}")


def tidy(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def column_name(cell: Cell) -> str:
    return re.sub(r"[\s_\u2010-\u2015-]+", "_", tidy(cell).lower()) if isinstance(cell, str) else ""


def check_cell_count(source: str, cells: int) -> None:
    if cells > MAX_CELLS:
        raise ConfigError(f"{source}: over the limit of {MAX_CELLS:,} cells; delete the unused ones")


def filled_lines(source: str, lines: Iterable[Line]) -> list[Line]:
    filled, cells = [], 0
    for line in lines:
        cells += len(line.cells) or 1
        check_cell_count(source, cells)
        if any(cell != "" for cell in line.cells):
            filled.append(line)
        if len(filled) > MAX_ROWS:
            raise ConfigError(f"{source}: over the limit of {MAX_ROWS:,} rows; delete the unused ones")
    return filled
