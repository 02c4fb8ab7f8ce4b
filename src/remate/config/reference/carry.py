"""The rate curve and the expected dividends that carry a share's price to an expiry (MexDer IV.4 c).

Each comes as a table in a file, or as one line of text in a staff command.
"""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Final

from remate.config.errors import ConfigError
from remate.config.reference.listings import SYMBOL
from remate.config.tables.columns import DATE, PERCENT, PRICE, Column, whole_number
from remate.config.tables.reader import Row, parse_row, read_table
from remate.config.wording import nearest, quote
from remate.engine.prices import WHOLE, show_percent, show_price
from remate.engine.rules import Curve, Dividends

# With these, either table fits in one FIX message of the default size.
LONGEST_TERM: Final = 3660
MOST_DIVIDENDS: Final = 1000
LONGEST_LINE: Final = 62_000
NONE: Final = "none"

RATE_COLUMNS: Final = (
    Column("days", whole_number(1, 100_000), required=True),
    Column("rate", PERCENT, required=True),
)
DIVIDEND_COLUMNS: Final = (
    Column("symbol", SYMBOL, required=True),
    Column("date", DATE, required=True),
    Column("amount", PRICE, required=True),
)


def read_curve(path: Path) -> tuple[Curve, list[str]]:
    """The curve, and notices."""
    rows, notices = read_table(path, RATE_COLUMNS)
    if not rows:
        raise ConfigError(f"{path}: there is no rate; add a row under the header for each term")
    curve = _curve(rows)
    if len(curve) < len(rows):
        notices.append(f"{path}: terms of over {LONGEST_TERM:,} days are ignored")
    return curve, notices


def read_dividends(path: Path, symbols: Collection[str] | None) -> tuple[Dividends, list[str]]:
    """The dividends, and notices. With None for the listed symbols, any symbol passes."""
    rows, notices = read_table(path, DIVIDEND_COLUMNS)
    return _dividends(rows, symbols), notices


def parse_curve(line: str) -> Curve:
    return _curve(_entries("rates", line, RATE_COLUMNS))


def parse_dividends(line: str, symbols: Collection[str]) -> Dividends:
    return _dividends(_entries("dividends", line, DIVIDEND_COLUMNS), symbols)


def write_curve(curve: Curve) -> str:
    return ";".join(f"{days} {show_percent(rate)}" for days, rate in curve) or NONE


def write_dividends(dividends: Dividends) -> str:
    return ";".join(f"{symbol} {day} {show_price(amount)}" for symbol, day, amount in dividends) or NONE


def _entries(name: str, line: str, columns: Sequence[Column]) -> list[Row]:
    """Semicolons part the entries, and spaces their cells. Only the first cell may hold spaces."""
    rows, names = [], [column.name for column in columns]
    for number, entry in enumerate([] if line.lower() == NONE else line.removesuffix(";").split(";"), 1):
        cells, position = entry.rsplit(maxsplit=len(names) - 1), f"entry {number}"
        try:
            if len(cells) != len(names):
                raise ValueError(f"{quote(entry)} will not do; write {', '.join(names)}, parted by spaces")
            rows.append(Row(name, position, parse_row(dict(zip(names, cells, strict=True)), columns)))
        except ValueError as error:
            raise Row(name, position, {}).error(str(error)) from None
    return rows


def _curve(rows: list[Row]) -> Curve:
    _check_unique(rows, ("days",), "keep one of the two")
    kept = [row for row in rows if row.values["days"] <= LONGEST_TERM]
    if rows and not kept:
        raise rows[0].error(f"days: every term is over {LONGEST_TERM:,}; add a shorter one")
    if 0 < max((row.values["rate"] for row in kept), default=0) < WHOLE // 100:
        raise kept[0].error("rate: every rate is under 1%; write percentages, such as 7.25 for 0.0725")
    return tuple(sorted((row.values["days"], row.values["rate"]) for row in kept))


def _dividends(rows: list[Row], symbols: Collection[str] | None) -> Dividends:
    if len(rows) > MOST_DIVIDENDS:
        raise rows[MOST_DIVIDENDS].error(f"over the limit of {MOST_DIVIDENDS:,} dividends; drop past ones")
    _check_unique(rows, ("symbol", "date"), "give their sum once")
    for row in rows:
        symbol = row.values["symbol"]
        if symbols is not None and symbol not in symbols:
            match = nearest(symbol, symbols)
            mend = f"did you mean {match}?" if match else "list it, or take this dividend out"
            raise row.error(f"symbol: {symbol} is not listed; {mend}")
    return tuple(sorted((row.values["symbol"], row.values["date"], row.values["amount"]) for row in rows))


def _check_unique(rows: list[Row], names: tuple[str, ...], mend: str) -> None:
    firsts: dict[tuple[object, ...], Row] = {}
    for row in rows:
        first = firsts.setdefault(tuple(row.values[name] for name in names), row)
        if first is not row:
            raise row.error(f"{first.position} has the same {' and '.join(names)}; {mend}")
