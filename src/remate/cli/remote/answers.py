"""Any JSON answer as a person reads it: its plain facts first, and then a table for each list of records."""

import re
from decimal import Decimal
from typing import Any

import click

from remate.cli.common.output import print_table, show
from remate.config.wording import plain

_FIGURE = re.compile(r"-?(0|[1-9][0-9]*)\.[0-9]{1,6}")


def print_answer(answer: dict[str, Any]) -> None:
    if not answer:
        click.echo("Done.")
    _print_part(answer, "")


def _print_part(part: dict[str, Any], path: str) -> None:
    facts = {_title(name): value for name, value in part.items() if not _is_section(value)}
    width = max(map(len, facts), default=0)
    for title, value in facts.items():
        click.echo(f"{title:<{width}}  {show(_cell(value)) or '-'}")
    for name, value in part.items():
        if not _is_section(value):
            continue
        title = path + _title(name)
        if len(part) > 1 or path:
            click.echo(f"\n{title}")
        if isinstance(value, dict):
            _print_part(value, f"{title}: ")
        else:
            columns = list(dict.fromkeys(column for row in value for column in row))
            print_table([*map(_title, columns)], ([_cell(row.get(c)) for c in columns] for row in value))


def _is_section(value: object) -> bool:
    is_table = isinstance(value, list) and all(isinstance(row, dict) for row in value)
    return bool(value) and (is_table or isinstance(value, dict))


def _title(name: str) -> str:
    return plain(name[:1].upper() + name[1:].replace("_", " "))


def _cell(value: object) -> object:
    """Figures have no separators, since any of them may be an id to give in the next command."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) or (isinstance(value, str) and _FIGURE.fullmatch(value)):
        return Decimal(value)
    if isinstance(value, list):
        return ", ".join(show(_cell(item)) for item in value)
    if isinstance(value, dict):
        return " ".join(f"{name}={show(_cell(item))}" for name, item in value.items())
    return value
