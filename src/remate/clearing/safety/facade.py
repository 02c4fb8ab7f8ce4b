"""The safety net as the exchange sees it."""

from collections.abc import Callable, Sequence
from typing import Concatenate, ParamSpec

from remate.clearing.facts import CloseOut
from remate.clearing.house import House, unknown
from remate.clearing.safety import close_outs, conclusion, decisions
from remate.clearing.safety.record import Case
from remate.clearing.safety.runner import resume_unless
from remate.clearing.safety.steps import porting
from remate.clearing.schedule import catch_up
from remate.engine.refusal import Refusal

P = ParamSpec("P")


class SafetyNet:
    """Commands work as `Clearing`'s do. `by` names who decided, for the record.

    A declared case runs by itself until `state.cases[number].waiting` says what it needs.
    """

    def __init__(self, house: House) -> None:
        self._house = house

    def close_outs(self) -> list[CloseOut]:
        """What is still to be traded. These orders skip `check_order`; their fills come by `novate`."""
        return close_outs.wanted(self._house)

    def still_wants(self, order: CloseOut) -> bool:
        return close_outs.is_wanted(self._house.state, order)

    def note_limit(self, now: int, number: int, by: str, series: str, price: int) -> Refusal | None:
        """Puts on the record the limit that staff give a case's close-outs."""
        return self._in_case(now, number, decisions.note_limit, by, series, price)

    def open_case(self, now: int, party: str, ground: str, cause: str) -> int | Refusal:
        """On a fraction of 922 or 922.01, such as "VII". A missed call opens its case by itself."""
        return decisions.open_case(catch_up(self._house, now), party, ground, cause)

    def dismiss(self, now: int, number: int, by: str) -> Refusal | None:
        return self._in_case(now, number, decisions.dismiss, by)

    def declare(
        self,
        now: int,
        number: int,
        by: str,
        commissioner: str | None = None,
        receiver: str | None = None,
        documents: Sequence[str] = (),
    ) -> Refusal | None:
        """Bars the defaulter and starts its sequence. `receiver` takes the clients who named no member."""
        return self._in_case(now, number, decisions.declare, by, commissioner, receiver, documents)

    def appoint(self, now: int, number: int, by: str, commissioner: str) -> Refusal | None:
        return self._in_case(now, number, decisions.appoint, by, commissioner)

    def ratify(self, now: int, number: int, by: str, votes: int, seats: int) -> Refusal | None:
        return self._in_case(now, number, decisions.ratify, by, votes, seats)

    def decide(self, now: int, number: int, by: str, approved: bool, minute: str) -> Refusal | None:
        """Answers a case that waits for `credit-line` or `committee`."""
        return self._in_case(now, number, decisions.decide, by, approved, minute)

    def defer(self, now: int, number: int, until: int, reason: str) -> Refusal | None:
        """Holds the close-outs back (921). A time that has passed lets them go."""
        return self._in_case(now, number, decisions.defer, until, reason)

    def use_penalties(self, now: int, number: int, by: str) -> Refusal | None:
        return self._in_case(now, number, decisions.use_penalties, by)

    def conclude(self, now: int, number: int, by: str, revoked: bool = False) -> Refusal | None:
        """Ends a covered case: the surplus goes back (920), or, if `revoked`, all trade again (927)."""
        return self._in_case(now, number, conclusion.conclude, by, revoked)

    def readmit(self, now: int, party: str) -> Refusal | None:
        return conclusion.readmit(catch_up(self._house, now), party)

    def transfer(self, now: int, key: str, member: str, firm: str | None = None) -> Refusal | None:
        """Moves a sound account, or its whole global account, to another member (919)."""
        return porting.transfer(catch_up(self._house, now), key, member, firm)

    def _in_case(
        self,
        now: int,
        number: int,
        act: Callable[Concatenate[House, Case, P], Refusal | None],
        *args: P.args,
        **options: P.kwargs,
    ) -> Refusal | None:
        house = catch_up(self._house, now)
        if not (case := house.state.cases.get(number)):
            return unknown("case", number, "Asigna 904")
        return resume_unless(house, act(house, case, *args, **options))
