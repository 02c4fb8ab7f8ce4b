"""`remate drill`: who pays what if prices move and some firms fail."""

from decimal import Decimal
from functools import partial
from pathlib import Path

import click
from msgspec.structs import replace

from remate.clearing.drill import Outcome, Scenario, run_drill
from remate.clearing.facts import Entry
from remate.clearing.house import Calendar
from remate.clearing.safety.record import Case
from remate.cli.common.output import json_option, print_json, print_table
from remate.config.drills.reader import EXAMPLES, Described, is_weekday, read_drill, read_move
from remate.config.errors import ConfigError
from remate.config.wording import plain
from remate.engine.day.calendar import is_business_day
from remate.engine.prices import show_price
from remate.engine.refusal import Refusal
from remate.engine.times import show_time
from remate.record.archive import Archive
from remate.record.replay.day import latest_state

_PREFIXES = {"empty": "nothing: ", "returned": "receives: "}


@click.command()
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--example", type=click.Choice(list(EXAMPLES)), help="A shipped example, in place of FILE.")
@click.option("--data", type=click.Path(path_type=Path), help="An exchange's data folder, in place of FILE.")
@click.option(
    "--move", "moves", multiple=True, metavar="[SHARE=]PERCENT", help="In place of the file's moves."
)
@click.option("--fail", multiple=True, metavar="PARTY", help="A member, firm or FIRM/account; as --move.")
@click.option("--source", is_flag=True, help="Print the example's file, to start your own from.")
@json_option
def drill(
    file: Path | None,
    example: str | None,
    data: Path | None,
    moves: tuple[str, ...],
    fail: tuple[str, ...],
    source: bool,
    as_json: bool,
) -> None:
    """Show who pays what if prices move and firms fail.

    FILE describes the members, accounts and positions, and the scenario. With --data they are a copy of
    an exchange's own, running or not. Nothing is changed.
    """
    path = EXAMPLES[example] if example else file or data
    if path is None or sum(map(bool, (file, example, data))) > 1 or (source and not example):
        raise click.UsageError(f"give a FILE, or --data, or --example and one of {', '.join(EXAMPLES)}")
    if source:
        click.echo(path.read_text(encoding="utf-8"), nl=False)
        return
    described, calendar = _copy_exchange(data) if data else (read_drill(path), is_weekday)
    scenario = _amend(described.scenario, moves, fail)
    if not scenario.fail:
        mend = "give --fail" if data else "add fail under [scenario], or give --fail"
        raise ConfigError(f"{path}: nobody fails; {mend}")
    outcome = run_drill(described.state, scenario, calendar)
    if isinstance(outcome, Refusal):
        raise ConfigError(plain(f"{path}: {outcome.sentence}; name one that is there"))
    if as_json:
        print_json(_as_json(described.title, scenario, outcome))
    else:
        _print(described.title, scenario, outcome)


def _copy_exchange(data: Path) -> tuple[Described, Calendar]:
    state = latest_state(Archive(data))
    house = state.keeper.clearing.state
    house.now = state.keeper.catch_up()
    title = f"The exchange as of {show_time(house.now)}"
    return Described(title, house, Scenario(())), partial(is_business_day, state.market.rules)


def _amend(scenario: Scenario, moves: tuple[str, ...], fail: tuple[str, ...]) -> Scenario:
    try:
        given = {
            share.strip(): read_move(text) for share, _, text in (move.rpartition("=") for move in moves)
        }
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--move") from None
    if given:
        scenario = replace(scenario, move=given.pop("", 0), moves=given)
    return replace(scenario, fail=fail or scenario.fail)


def _pesos(amount: int) -> Decimal:
    return Decimal(show_price(amount))


def _as_json(title: str, scenario: Scenario, outcome: Outcome) -> dict[str, object]:
    return {
        "title": title,
        "fail": scenario.fail,
        "prices": {
            s: {"before": _pesos(old), "after": _pesos(new)} for s, (old, new) in outcome.prices.items()
        },
        "cases": [_case_as_json(case) for case in outcome.cases],
        "paid": {party: _pesos(amount) for party, amount in outcome.paid.items()},
        "uncovered": _pesos(outcome.uncovered),
    }


def _case_as_json(case: Case) -> dict[str, object]:
    steps = [
        {"article": e.article, "kind": e.kind, "party": e.party, "what": e.what}
        | {"amount": _pesos(e.amount), "left": _pesos(e.left)}
        for e in case.entries
    ]
    return {
        "number": case.number,
        "defaulter": case.defaulter,
        "sequence": case.sequence,
        "stage": case.stage,
        "steps": steps,
    }


def _print(title: str, scenario: Scenario, outcome: Outcome) -> None:
    click.echo(plain(title))
    for symbol, (old, new) in outcome.prices.items():
        click.echo(plain(f"{symbol} goes from {show_price(old)} to {show_price(new)}"))
    click.echo(plain(f"Failing: {', '.join(scenario.fail)}"))
    if not outcome.cases:
        click.echo("\nNobody defaults: those who fail have no call to miss.")
        return
    for case in outcome.cases:
        click.echo("\n" + plain(f"Case {case.number}: {case.defaulter}, under {case.sequence}, {case.stage}"))
        print_table(("Article", "Who", "What", "Amount", "Still owed"), map(_row, case.entries))
    click.echo()
    print_table(("Who", "Pays in all"), ((party, _pesos(amount)) for party, amount in outcome.paid.items()))
    click.echo(f"Uncovered: {show_price(outcome.uncovered)}")


def _row(entry: Entry) -> tuple[object, ...]:
    what = _PREFIXES.get(entry.kind, "") + entry.what
    return (
        entry.article,
        entry.party,
        what,
        _pesos(entry.amount) if entry.amount else None,
        _pesos(entry.left),
    )
