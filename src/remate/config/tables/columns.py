"""Declaring a table's columns, and the kinds of cell. A parser's fault is a ValueError with the mend."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from msgspec import Struct

from remate.config.tables.dates import date_readings
from remate.config.tables.grid import Cell, Unusable
from remate.config.tables.numbers import COMMA, POINT, readings
from remate.config.wording import one_of, quote
from remate.engine.prices import MAX_PRICE, PESO, WHOLE, to_price

MAX_TEXT = 200

_YES = ("yes", "y", "true", "1", "sí", "si", "s", "verdadero")
_NO = ("no", "n", "false", "0", "falso")

# A spreadsheet saves a long number to CSV as it shows it: rounded, with an exponent.
_SCIENTIFIC = re.compile(r"[0-9][0-9.,]{0,20}[Ee][-+]?[0-9]+")


class Kind(Struct, frozen=True):
    """A numeric kind's parser is given plain digits and a point, wherever the cell holds a number."""

    parse: Callable[[str], object]
    numeric: bool = False
    unit: str = ""  # a sign that may follow the number


class Column(Struct, frozen=True):
    name: str
    kind: Kind
    required: bool = False


class Notation(Struct, frozen=True):
    """What a file shows of how it writes numbers and dates."""

    mark: str | None = None
    comma_separated: bool = False
    date_order: str | None = None


def _text(cell: str) -> str:
    if len(cell) > MAX_TEXT or not cell.isprintable():
        raise ValueError(f"write at most {MAX_TEXT} printable characters")
    return cell


def _yes_no(cell: str) -> bool:
    if cell.lower() not in _YES + _NO:
        raise ValueError("write yes or no")
    return cell.lower() in _YES


def _price(cell: str) -> int:
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", cell) or not 0 < Decimal(cell) <= MAX_PRICE // PESO:
        raise ValueError(f"write a price above 0 and up to {MAX_PRICE // PESO}, such as 19.50")
    if len(cell.partition(".")[2]) > 4:
        raise ValueError("write at most four decimals")
    return to_price(cell)


def _percent(cell: str) -> int:
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", cell) or Decimal(cell) > 100:
        raise ValueError("write a percentage from 0 to 100, such as 7.25")
    return int((Decimal(cell) * WHOLE / 100).to_integral_value(ROUND_HALF_UP))


TEXT = Kind(_text)
PERCENT = Kind(_percent, numeric=True, unit="%")  # to the nearest part per million
YES_NO = Kind(_yes_no)
PRICE = Kind(_price, numeric=True)
DATE = Kind(date.fromisoformat)


def code(pattern: str, rule: str) -> Kind:
    """Text of a fixed shape, kept in capitals."""

    def parse(cell: str) -> str:
        if not re.fullmatch(pattern, cell.upper()):
            raise ValueError(f"write {rule}")
        return cell.upper()

    return Kind(parse)


def choice(choices: Sequence[str]) -> Kind:
    def parse(cell: str) -> str:
        if cell.lower() not in choices:
            raise ValueError(f"write {one_of(choices)}")
        return cell.lower()

    return Kind(parse)


def whole_number(least: int, most: int) -> Kind:
    def parse(cell: str) -> int:
        if not re.fullmatch(r"[0-9]{1,40}", cell) or not least <= int(cell) <= most:
            raise ValueError(f"write a whole number from {least} to {most}")
        return int(cell)

    return Kind(parse, numeric=True)


def parse_cells(columns: Sequence[Column], cells: Mapping[str, Cell], notation: Notation) -> dict[str, Any]:
    """The values of the cells that are not empty. A ValueError names the column."""
    values: dict[str, Any] = {}
    for column in columns:
        cell = cells.get(column.name, "")
        if isinstance(cell, Unusable):
            raise ValueError(f"{column.name}: {cell.reason}")
        if cell != "" and column.kind is DATE:
            values[column.name] = cell if isinstance(cell, date) else _parse_date(column, str(cell), notation)
        elif isinstance(cell, date):
            mend = "format it as text or a number, and type it again"
            raise ValueError(f"{column.name}: the cell holds a date; {mend}")
        elif cell != "":
            values[column.name] = _parse_cell(column, cell, notation)
        elif column.required:
            raise ValueError(f"{column.name}: this is empty; give it a value")
    return values


def _parse_date(column: Column, text: str, notation: Notation) -> date:
    found = date_readings(text)
    days = [found[notation.date_order]] if notation.date_order in found else sorted(set(found.values()))
    if not days:
        raise ValueError(f"{column.name}: {quote(text)} will not do; write a date such as 2027-02-01")
    if len(days) > 1:
        raise ValueError(
            f"{column.name}: {quote(text)} may be {days[0]:%d %B} or {days[1]:%d %B}, and the other dates "
            f"do not settle the order; write {days[0]} or {days[1]}"
        )
    return days[0]


def _parse_cell(column: Column, cell: str | Decimal, notation: Notation) -> object:
    text = cell.removesuffix(column.kind.unit).rstrip() if isinstance(cell, str) else f"{cell:f}"
    numbers = _candidates(text, notation) if column.kind.numeric and isinstance(cell, str) else []
    if len(numbers) > 1:
        numbers = [number for number in numbers if _takes(column.kind, number)] or numbers[:1]
    if len(numbers) > 1:
        small, large = sorted(numbers, key=Decimal)
        plain = f"{text}0" if "." in small else small
        raise ValueError(
            f"{column.name}: {quote(text)} may be {small} or {large}, and the other numbers "
            f"do not settle the decimal mark; write {plain} or {large}"
        )
    if column.kind.numeric and _SCIENTIFIC.fullmatch(text):
        raise ValueError(f"{column.name}: {quote(text)} may have lost digits; write it in full, with no E")
    try:
        return column.kind.parse(numbers[0] if numbers else text)
    except ValueError as error:
        raise ValueError(f"{column.name}: {quote(text)} will not do; {error}") from None


def _candidates(text: str, notation: Notation) -> list[str]:
    found = readings(text)
    mark = notation.mark
    if notation.comma_separated and POINT in text:
        # Here a point is a decimal mark, and a decimal comma elsewhere is enough only to cast doubt on it.
        mark = None if mark == COMMA else POINT
    return [found[mark]] if mark in found else sorted(set(found.values()))


def _takes(kind: Kind, number: str) -> bool:
    with suppress(ValueError):
        kind.parse(number)
        return True
    return False
