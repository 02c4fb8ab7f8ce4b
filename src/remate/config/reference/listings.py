"""The table of listed securities."""

from collections.abc import Mapping
from pathlib import Path
from typing import get_args

from remate.config.errors import ConfigError
from remate.config.tables.columns import PRICE, TEXT, YES_NO, Column, choice, code, whole_number
from remate.config.tables.reader import Row, parse_row, read_table
from remate.engine.futures.naming import find_root_fault
from remate.engine.listing import CashKind, Liquidity, Listing, Right, Scheme
from remate.engine.prices import MAX_QUANTITY

SYMBOL = code(r"[ -~Ñ]{1,32}", "at most 32 characters, each of them printable ASCII or Ñ")

COLUMNS = (
    Column("symbol", SYMBOL, required=True),
    Column("kind", choice(get_args(CashKind)), required=True),
    Column("close", PRICE, required=True),
    Column("liquidity", choice(get_args(Liquidity))),
    Column("name", TEXT),
    Column("isin", code(r"[A-Z]{2}[A-Z0-9]{9}[0-9]", "two letters, nine letters or digits, and a digit")),
    Column("lot", whole_number(1, MAX_QUANTITY)),
    Column("avg_volume", whole_number(0, MAX_QUANTITY)),
    Column("index_shares", whole_number(0, MAX_QUANTITY)),
    Column("scheme", choice(get_args(Scheme))),
    Column("short_sales", YES_NO),
    Column("underlying", SYMBOL),
    Column("futures_root", code(r"[A-Z0-9&Ñ]{1,16}", "at most 16 letters and digits, such as BOL")),
    Column("strike", PRICE),
    Column("ratio", PRICE),
    Column("right", choice(get_args(Right))),
)


def tidy_symbol(text: str) -> str:
    """Listed symbols are in capitals with single spaces, however a person types them."""
    return " ".join(text.upper().split())


def read_listings(path: Path) -> tuple[tuple[Listing, ...], list[str]]:
    """The listings in the file's order, and notices."""
    rows, notices = read_table(path, COLUMNS)
    if not rows:
        raise ConfigError(f"{path}: nothing is listed; add a row under the header for each security")
    by_symbol = _by_symbol(rows)
    for row in rows:
        underlying = row.values.get("underlying")
        if underlying and by_symbol.get(underlying, row) is row:
            raise row.error(f"underlying: no other row lists {underlying}; list it, or empty the cell")
    listings = [Listing(**row.values) for row in rows]
    if fault := find_root_fault(listings):
        raise by_symbol[fault[0]].error(fault[1])
    return tuple(listings), notices


def parse_listing(cells: Mapping[str, str]) -> Listing:
    """A ValueError names the column. Whether the symbol is new and its underlying listed is not checked."""
    return Listing(**parse_row(cells, COLUMNS))


def _by_symbol(rows: list[Row]) -> dict[str, Row]:
    by_symbol: dict[str, Row] = {}
    for row in rows:
        symbol = row.values["symbol"]
        first = by_symbol.setdefault(symbol, row)
        if first is not row:
            raise row.error(f"symbol: {symbol} is also on {first.position}; keep one of the two")
    return by_symbol
