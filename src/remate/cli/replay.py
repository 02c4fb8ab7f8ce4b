"""`remate replay`."""

import json
from collections.abc import Iterator
from datetime import date
from itertools import islice
from pathlib import Path
from typing import get_args

import click

from remate.cli.common.options import Day, data_option, format_option
from remate.cli.offline.formats import render
from remate.cli.offline.visit import visit
from remate.engine.rules import Edition
from remate.record.reading import stamp
from remate.record.replay.changes import Changes
from remate.record.replay.comparison import DIFFERENCES
from remate.record.replay.day import Replay, replay_day

_LISTED = 100


@click.command()
@click.option("--day", type=Day(), help="The day to replay.  [default: the last with an order]")
@click.option("--edition", type=click.Choice(get_args(Edition)), help="The rulebook's edition.")
@click.option("--set", "assignments", metavar="TABLE.KEY=VALUE", multiple=True, help="Change one rule.")
@click.option("--config", type=click.Path(path_type=Path), help="Take all the rules from this settings file.")
@format_option
@data_option
def replay(
    day: date | None,
    edition: str | None,
    assignments: tuple[str, ...],
    config: Path | None,
    form: str,
    data: Path,
) -> None:
    """Run a recorded day under other rules, and show what would have differed.

    Members send what they sent that day: they do not react to the other outcome.
    """
    changes = Changes([*([f"exchange.edition={edition}"] if edition else []), *assignments], config)
    with visit(data) as folder, replay_day(folder.archive, day, changes) as outcome:
        if form == "csv":
            folder.write(render(form, DIFFERENCES.split(), outcome.comparison.rows()))
        else:
            folder.write(_as_json(outcome) if form == "json" else _as_table(outcome))


def _as_table(outcome: Replay) -> Iterator[str]:
    comparison = outcome.comparison
    yield f"{outcome.day} replayed with {'; '.join(outcome.changed) or 'no rule changed'}.\n"
    if outcome.cut_at:
        yield f"The journal ends at {stamp(outcome.cut_at)}, and so does the replay.\n"
    yield "\n"
    yield from render("table", ["", "recorded", "replayed"], comparison.summary())
    yield f"\nDifferences: {comparison.count or 'none'}\n"
    if comparison.count:
        yield "\n"
        yield from render("table", DIFFERENCES.split(), islice(comparison.rows(), _LISTED))
    if comparison.count > _LISTED:
        yield f"\nThese are the first {_LISTED}. --format csv or json gives them all.\n"


def _as_json(outcome: Replay) -> Iterator[str]:
    totals = {name: {"recorded": was, "replayed": now} for name, was, now in outcome.comparison.summary()}
    head = {
        "day": outcome.day.isoformat(),
        "changed": outcome.changed,
        "cut_at": stamp(outcome.cut_at) if outcome.cut_at else None,
        "totals": totals,
    }
    yield f'{json.dumps(head).removesuffix("}")}, "differences": '
    yield from render("json", DIFFERENCES.split(), outcome.comparison.rows())
    yield "}\n"
