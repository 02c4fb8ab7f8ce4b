"""Tables and JSON. What comes from the exchange is shown as text, never as markup or terminal escapes."""

import json
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from remate.config.wording import plain

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, with prices as strings.")


def show(value: object) -> str:
    if value is None:
        return ""
    return f"{value:,}" if isinstance(value, int) else plain(str(value))


def print_json(value: object) -> None:
    click.echo(json.dumps(value, indent=2, default=str))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    cells = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, heading in enumerate(headings):
        is_figure = all(isinstance(row[index], int | Decimal | None) for row in cells)
        # A narrow terminal folds words, and never cuts a figure short.
        table.add_column(heading, justify="right" if is_figure else "left", overflow="fold")
    for row in cells:
        table.add_row(*(Text(show(value)) for value in row))
    Console(width=None if sys.stdout.isatty() else 10_000).print(table)
