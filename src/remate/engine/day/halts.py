"""Suspending the whole session, by staff or by the index's circuit breaker (10.018 to 10.025)."""

from functools import lru_cache
from typing import Final

from remate.engine.day import agenda
from remate.engine.day.closing import close_kind, finish_kind
from remate.engine.day.flow import reconcile, reconcile_session
from remate.engine.day.standing import Stage, Suspension
from remate.engine.day.suspensions import check_uncrossed
from remate.engine.market import Market
from remate.engine.prices import show_percent, to_parts
from remate.engine.refusal import Refusal
from remate.engine.rules import IndexRules
from remate.engine.times import MINUTE

STAFF_CAUSES: Final = {
    "force-majeure": ("of force majeure", "10.018"),
    "unusual-move": ("the market has moved unusually", "10.022"),
}
_BREAKER: Final = "circuit-breaker"
_CAUSES: Final = STAFF_CAUSES | {_BREAKER: ("the index has fallen past a threshold", "10.022")}


def explain(halt: Suspension) -> str:
    words, article = _CAUSES[halt.reason]
    return f"{halt.reason}: the session is suspended because {words} ({article})"


def suspend_session(market: Market, reason: str) -> Refusal | None:
    day, article = market.day, STAFF_CAUSES[reason][1]
    if all(stage in (Stage.BEFORE, Stage.DONE) for stage in day.stages.values()):
        return Refusal("phase", "no session is in progress; to put off today's, use defer-start", article)
    if day.halt is not None and day.halt.reason != _BREAKER:
        return Refusal("suspended", "the session is already suspended", article)
    _halt(market, Suspension(reason))
    return None


def resume_session(market: Market, by_auction: bool) -> Refusal | None:
    if market.day.halt is None:
        return Refusal("not-suspended", "the session is not suspended", "10.020")
    resuming = [item for item in market.instruments.values() if item.standing.suspension is None]
    refusal = None if by_auction else check_uncrossed(resuming)
    if refusal is not None:
        return refusal
    market.day.halt = None
    reconcile_session(market)
    for instrument in resuming:
        instrument.standing.choose_resumption(by_auction)
        reconcile(market, instrument)
    how = "through auctions" if by_auction else "in continuous trading"
    market.announce("", "Session resumed", [f"The session resumes {how} (10.021, 10.025)."])
    return None


def watch_index(market: Market) -> None:
    """The circuit breaker. Call when an order, or all that fell due at one moment, has had its effects."""
    index, day, rules = market.index, market.day, market.rules.index
    index.has_moved = False
    if not index.has_fallen(_least_fall(rules)) or day.stages["share"] is not Stage.OPEN:
        return
    if index.has_fallen(to_parts(rules.end_percent)):
        _end_day(market)
        return
    passed = sum(1 for percent in rules.halt_percents if index.has_fallen(to_parts(percent)))
    is_early = market.tape.now < day.hours["share"][Stage.OPEN] - rules.no_halt_in_last_minutes * MINUTE
    if passed > index.standing.halts and is_early and day.halt is None:
        index.standing.halts = passed
        until = market.tape.now + rules.halt_minutes * MINUTE
        _halt(market, Suspension(_BREAKER, until))
        market.agenda.add(until, agenda.HALT_END)


@lru_cache(1)
def _least_fall(rules: IndexRules) -> int:
    return min(
        [to_parts(percent) for percent in (*rules.halt_percents, rules.end_percent) if percent], default=0
    )


def _halt(market: Market, halt: Suspension) -> None:
    market.day.halt = halt
    reconcile_session(market)
    for instrument in market.instruments.values():
        reconcile(market, instrument)
    market.announce("", "Session suspended", [explain(halt)])


def _end_day(market: Market) -> None:
    day = market.day
    day.was_cut_short = True
    fall = show_percent(to_parts(market.rules.index.end_percent))
    market.announce(
        "", "Session ended", [f"{_BREAKER}: the index has fallen {fall}, so the day is over (10.022)"]
    )
    for instrument in market.instruments.values():
        instrument.standing.call = None  # nothing more trades, not even an auction that is open
    for kind, stage in list(day.stages.items()):
        if stage < Stage.AFTER_CLOSE:
            close_kind(market, kind, Stage.DONE)
        if stage is not Stage.DONE:
            finish_kind(market, kind)
    reconcile_session(market)
