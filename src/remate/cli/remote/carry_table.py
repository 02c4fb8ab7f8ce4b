"""Turns a table of rates or dividends into the one value of the command that loads it."""

from pathlib import Path

import click

from remate.config.reference.carry import read_curve, read_dividends, write_curve, write_dividends
from remate.config.wording import plain

# Each verb, with the columns of its table.
VERBS = {"load-rates": "days and rate", "load-dividends": "symbol, date and amount"}


def read_values(verb: str, file: Path, given: dict[str, str]) -> dict[str, str]:
    if given:
        raise click.UsageError(f"--{next(iter(given))} cannot go with --file; give one of the two.")
    if verb == "load-rates":
        curve, notices = read_curve(file)
        values = {"rates": write_curve(curve)}
    else:
        dividends, notices = read_dividends(file, None)
        values = {"dividends": write_dividends(dividends)}
    for notice in notices:
        click.echo(plain(notice), err=True)
    return values
