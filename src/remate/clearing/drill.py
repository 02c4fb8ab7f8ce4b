"""A drill: on a copy of the state, prices move and some parties fail. Everyone else meets every call."""

from datetime import timedelta
from typing import Final

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from remate.clearing.facade import Clearing
from remate.clearing.house import Calendar, unknown
from remate.clearing.money import CENTAVO, of_parts
from remate.clearing.safety.record import Case
from remate.clearing.settings import ClearingMemberSettings, TradingFirmSettings
from remate.clearing.state import Firm, Member, State
from remate.engine.prices import WHOLE
from remate.engine.refusal import Refusal
from remate.engine.times import to_local

# The other side of every close-out. Being barred, it is never called on or given accounts.
MARKET: Final = "drill.market"
MARKET_ACCOUNT: Final = f"{MARKET}/{MARKET}"
_STAFF: Final = "drill"


class Scenario(Struct, frozen=True):
    """Moves are parts per million: `moves` by share, `move` for the rest, `closing_move` on top of either."""

    fail: tuple[str, ...]
    move: int = 0
    moves: dict[str, int] = {}
    closing_move: int = 0
    committee_approvals: int = 0
    credit_authorized: bool = True


class Outcome(Struct, frozen=True):
    """`prices` are each series' before and after. `state` is the copy, as the drill left it."""

    prices: dict[str, tuple[int, int]]
    cases: list[Case]
    state: State

    @property
    def paid(self) -> dict[str, int]:
        """By party, net of what came back."""
        totals: dict[str, int] = {}
        for entry in (entry for case in self.cases for entry in case.entries):
            if sign := {"paid": 1, "repaid": 1, "returned": -1}.get(entry.kind):
                totals[entry.party] = totals.get(entry.party, 0) + sign * entry.amount
        return totals

    @property
    def uncovered(self) -> int:
        return sum(case.shortfall for case in self.cases if case.ended is None)


def add_market(state: State) -> None:
    state.members.setdefault(MARKET, Member(ClearingMemberSettings(MARKET), barred=True))
    state.firms.setdefault(MARKET, Firm(TradingFirmSettings(MARKET), MARKET, MARKET))


def run_drill(real: State, scenario: Scenario, is_business_day: Calendar) -> Outcome | Refusal:
    state = msgspec.json.decode(msgspec.json.encode(real), type=State)
    drill = _Drill(Clearing(state, is_business_day), scenario)
    earlier = {number for number, case in state.cases.items() if case.ended is not None}
    before = {symbol: series.price for symbol, series in state.series.items()}
    if refusal := drill.refuse():
        return refusal
    drill.shock()
    prices = {
        symbol: (before[symbol], series.price)
        for symbol, series in state.series.items()
        if series.open_interest
    }
    drill.play()
    played = [
        case for number, case in state.cases.items() if case.declared is not None and number not in earlier
    ]
    return Outcome(prices, played, state)


def _moved(price: int, move: int) -> int:
    return max(CENTAVO, of_parts(price * (WHOLE + move))) if move else price


class _Drill:
    def __init__(self, clearing: Clearing, scenario: Scenario) -> None:
        self._clearing = clearing
        self._state = clearing.state
        self._scenario = scenario
        self._trade = min([0, *(number for day in self._state.trades for number in day)])

    def refuse(self) -> Refusal | None:
        state, scenario = self._state, self._scenario
        shares = state.prices.keys() | {series.underlying for series in state.series.values()}
        for symbol in scenario.moves:
            if symbol not in shares:
                return unknown("underlying", symbol)
        for party in scenario.fail:
            if not any(party in known for known in (state.accounts, state.firms, state.members)):
                return unknown("party", party)
        return None

    def shock(self) -> None:
        state, clearing, scenario = self._state, self._clearing, self._scenario
        for party in scenario.fail:
            clearing.set_failing(state.now, party, True)
        add_market(state)
        state.commissioners[_STAFF] = True
        for member in state.members.values():
            member.terms = replace(member.terms, automatic_payments=True)
        prices = {s: self._shocked(series.underlying, series.price) for s, series in state.series.items()}
        closes = {symbol: self._shocked(symbol, price) for symbol, price in state.prices.items()}
        today = to_local(state.now).date()
        clearing.end_day(
            state.now, max(today, state.day + timedelta(1)) if state.day else today, prices, closes
        )
        while state.run:
            clearing.advance(state.now)

    def play(self) -> None:
        state, clearing = self._state, self._clearing
        while state.calls:
            self._wait()
        for name, member in state.members.items():
            if member.failing and any(c.member == name and c.stage == "open" for c in state.cases.values()):
                clearing.safety_net.open_case(state.now, name, "I", f"{name} has failed")
        # Members first, since a member's case takes in those of its accounts.
        for case in sorted(state.cases.values(), key=lambda case: case.defaulter not in state.members):
            self._declare(case)
        while self._answer():
            pass

    def _shocked(self, share: str, price: int) -> int:
        return _moved(price, self._scenario.moves.get(share, self._scenario.move))

    def _wait(self) -> None:
        if (due := self._clearing.next_due) is not None:
            self._clearing.advance(due)

    def _declare(self, case: Case) -> None:
        if case.stage == "open":
            self._clearing.safety_net.declare(self._state.now, case.number, _STAFF, _STAFF)

    def _answer(self) -> bool:
        """Does the next thing that a case is waiting for. False when none is."""
        state, clearing, scenario = self._state, self._clearing, self._scenario
        waiting = [state.cases[number] for number in state.declared if state.cases[number].waiting]
        if clearing.safety_net.close_outs():
            self._fill()
        elif case := next((c for c in state.cases.values() if c.stage == "open" and c.accounts), None):
            self._declare(case)
        elif case := next((c for c in waiting if c.waiting in ("committee", "credit-line")), None):
            rebuilds = case.approvals < scenario.committee_approvals
            approved = rebuilds if case.waiting == "committee" else scenario.credit_authorized
            clearing.safety_net.decide(state.now, case.number, _STAFF, approved, "as the drill assumes")
        elif case := next((c for c in waiting if c.waiting == "commissioner"), None):
            clearing.safety_net.appoint(state.now, case.number, _STAFF, _STAFF)
        elif waiting and clearing.next_due is not None:
            self._wait()
        else:
            return False
        return True

    def _fill(self) -> None:
        state = self._state
        for order in self._clearing.safety_net.close_outs():
            price = _moved(state.series[order.series].price, self._scenario.closing_move)
            buyer, seller = (order.account, MARKET_ACCOUNT)[:: 1 if order.buying else -1]
            self._trade -= 1
            self._clearing.novate(state.now, self._trade, order.series, price, order.contracts, buyer, seller)
