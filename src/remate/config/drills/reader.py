"""From a drill file to a clearing state and a scenario."""

import re
from datetime import date, time
from decimal import Decimal
from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct, field

from remate.clearing.accounts import refuse_account, whole_key
from remate.clearing.drill import MARKET_ACCOUNT, Scenario, add_market
from remate.clearing.facade import Clearing
from remate.clearing.settings import ClearingRules, Parties
from remate.clearing.state import State
from remate.config.toml.place import Place
from remate.config.toml.reader import read_toml
from remate.config.toml.shape import fit
from remate.config.wording import quote
from remate.engine.prices import to_parts, to_price
from remate.engine.refusal import Refusal
from remate.engine.rules import Positive, Table
from remate.engine.times import at

EXAMPLES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}

# No amount depends on the date.
_NOW = at(date(2026, 1, 5), time(15, 30))


class ScenarioTable(Table, frozen=True):
    fail: tuple[str, ...] = ()
    move: str = "0%"
    moves: dict[str, str] = {}  # noqa: RUF012
    closing_move: str = "0%"
    committee_approvals: Annotated[int, Meta(ge=0, le=1000)] = 0
    credit_authorized: bool = True


class SeriesTable(Table, frozen=True):
    symbol: str
    underlying: str
    price: Decimal
    size: Positive = 100


class PositionTable(Table, frozen=True):
    account: str
    series: str
    contracts: int


class DrillFile(Parties, frozen=True):
    title: str = "Drill"
    scenario: ScenarioTable = field(default_factory=ScenarioTable)
    clearing: ClearingRules = field(default_factory=ClearingRules)
    prices: dict[str, Decimal] = {}  # noqa: RUF012
    series: tuple[SeriesTable, ...] = ()
    positions: tuple[PositionTable, ...] = ()


class Described(Struct, frozen=True):
    title: str
    state: State
    scenario: Scenario


def is_weekday(day: date) -> bool:
    return day.weekday() < 5


def read_move(text: str) -> int:
    """Parts per million. A fault is a ValueError with the mend."""
    match = re.fullmatch(r"\s*([-+]?[0-9]{1,4}(?:\.[0-9]{1,4})?)\s*%?\s*", text)
    if not match or Decimal(match[1]) <= -100:
        raise ValueError(f'{quote(text)} will not do; write a move above -100%, such as "-30%" or "12.5%"')
    return to_parts(Decimal(match[1]))


def read_drill(path: Path) -> Described:
    """Raises ConfigError at the first fault."""
    file, described = Place(path), fit(read_toml(path), DrillFile, path, aside={})
    clearing = Clearing(State(), is_weekday)
    _check(clearing.configure(_NOW, described.clearing, described, ()), file)
    _list(clearing, described, file)
    add_market(clearing.state)
    for number, position in enumerate(described.positions, 1):
        _open(clearing, number, position, file.key("positions").entry(number, None))
    return Described(described.title, clearing.state, _scenario(described.scenario, file.key("scenario")))


def _check(refusal: Refusal | None, place: Place) -> None:
    if refusal:
        raise place.error(refusal.sentence)


def _list(clearing: Clearing, described: DrillFile, file: Place) -> None:
    prices = {symbol: to_price(price) for symbol, price in described.prices.items()}
    for number, series in enumerate(described.series, 1):
        place, price = file.key("series").entry(number, None), to_price(series.price)
        if series.symbol in clearing.state.series:
            raise place.error(f"{series.symbol} was already given; keep one")
        _check(clearing.list_series(_NOW, series.symbol, series.underlying, series.size, price), place)
        prices.setdefault(series.underlying, price)
    _check(clearing.set_prices(_NOW, prices), file.key("prices"))
    for holding in clearing.state.ledger.shares.values():
        for symbol in sorted(holding.keys() - prices.keys()):
            raise file.key("prices").error(f"{quote(symbol)} is held as a security; give its price")


def _open(clearing: Clearing, number: int, position: PositionTable, place: Place) -> None:
    """The market takes the other side, so a file lists only the positions that matter."""
    state, key = clearing.state, whole_key(position.account)
    _check(refuse_account(state, key), place.key("account"))
    if position.series not in state.series:
        raise place.key("series").error(f"{quote(position.series)} has no [[series]] entry; add one")
    if not position.contracts:
        raise place.key("contracts").error("write a number above 0 for long, or below 0 for short")
    buyer, seller = (key, MARKET_ACCOUNT) if position.contracts > 0 else (MARKET_ACCOUNT, key)
    price = state.series[position.series].price
    _check(
        clearing.novate(_NOW, number, position.series, price, abs(position.contracts), buyer, seller), place
    )


def _scenario(table: ScenarioTable, place: Place) -> Scenario:
    def move(text: str, where: Place) -> int:
        try:
            return read_move(text)
        except ValueError as error:
            raise where.error(str(error)) from None

    return Scenario(
        fail=table.fail,
        move=move(table.move, place.key("move")),
        moves={symbol: move(text, place.key("moves").key(symbol)) for symbol, text in table.moves.items()},
        closing_move=move(table.closing_move, place.key("closing_move")),
        committee_approvals=table.committee_approvals,
        credit_authorized=table.credit_authorized,
    )
