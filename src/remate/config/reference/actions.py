"""A table of corporate actions. Its columns are the names of the `corporate-action` command."""

import re
from pathlib import Path
from typing import get_args

from remate.config.errors import ConfigError
from remate.config.reference.listings import SYMBOL
from remate.config.tables.columns import DATE, PRICE, Column, Kind, choice, whole_number
from remate.config.tables.reader import Row, read_table
from remate.engine.after.files import ActionKind
from remate.engine.prices import MAX_QUANTITY, show_price

MAX_ACTIONS = 1000

_KINDS = choice(get_args(ActionKind))

COLUMNS = (
    Column("symbol", SYMBOL, required=True),
    Column("kind", Kind(lambda cell: _KINDS.parse(re.sub("[ _\u2010-\u2015]", "-", cell))), required=True),
    Column("held", whole_number(1, MAX_QUANTITY)),
    Column("new", whole_number(1, MAX_QUANTITY)),
    Column("price", PRICE),
    Column("ex_date", DATE),
    Column("exercise_date", DATE),
    Column("notice_date", DATE),
    Column("coupon", SYMBOL),
    Column("coupon_price", PRICE),
    Column("coupon_until", DATE),
)


def read_actions(path: Path) -> tuple[list[Row], list[str]]:
    """The rows, and notices. Only the exchange can say whether a row makes sense."""
    rows, notices = read_table(path, COLUMNS)
    if not rows:
        raise ConfigError(f"{path}: there is no action; add a row under the header for each")
    if len(rows) > MAX_ACTIONS:
        raise ConfigError(f"{path}: over the limit of {MAX_ACTIONS:,} actions; split the table")
    return rows, notices


def command_values(row: Row) -> dict[str, str]:
    prices = {column.name for column in COLUMNS if column.kind is PRICE}
    return {name: show_price(value) if name in prices else str(value) for name, value in row.values.items()}
