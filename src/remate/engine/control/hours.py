"""A deferred start (5.074 XVI) and special hours by kind of security (5.074 XVII, MexDer III.2)."""

from datetime import date, time
from typing import Final

from remate.engine.day.calendar import add_business_days
from remate.engine.day.clock import advance
from remate.engine.day.standing import Stage
from remate.engine.day.timetable import hours_on, plan_day
from remate.engine.market import Market
from remate.engine.refusal import Refusal
from remate.engine.times import at, next_midnight, show_time

_FUTURES_NOTICE_DAYS: Final = 3


def set_hours(
    market: Market, day: date, kinds: list[str], opens: time | None, closes: time | None, is_deferral: bool
) -> Refusal | None:
    """Moves the start or end of continuous trading. The stages before and after keep their lengths."""
    article = "5.074 XVI" if is_deferral else "MexDer III.2" if "future" in kinds else "5.074 XVII"
    if "future" in kinds and (refusal := _check_notice(market, day)):
        return refusal
    planned: dict[str, list[int]] = {}
    for kind in kinds:
        hours = hours_on(market, day, kind) if day >= market.day.today else []
        if not hours:
            return Refusal("phase", f"no session is still to come on {day}", article)
        if is_deferral and (_on(day, opens) or 0) <= hours[Stage.OPENING]:
            continue
        begun = int(market.day.stages[kind]) if day == market.day.today else 0
        moved = _move(market.tape.now, hours, begun, _on(day, opens), _on(day, closes))
        if isinstance(moved, str):
            return Refusal("phase", f"{kind}: {moved}", article)
        if moved[0] < at(day, time()) or moved[-1] > next_midnight(at(day, time())):
            return Refusal("bad-value", "the stages before and after must fit in the same day", article)
        planned[kind] = moved
    if not planned:
        return Refusal("bad-value", "that is no later than the open already is", article)
    market.day.special_hours.setdefault(day, {}).update(planned)
    lines = [
        f"{kind}: trading from {show_time(hours[Stage.OPENING])} to {show_time(hours[Stage.OPEN])} "
        f"({article})"
        for kind, hours in planned.items()
    ]
    market.announce("", f"Special hours on {day}", lines)
    plan_day(market)
    advance(market, market.tape.now)
    return None


def _check_notice(market: Market, day: date) -> Refusal | None:
    """Only a contingency (MexDer VII.3), which a suspended session stands for, cannot wait for the notice."""
    today = market.day.today
    earliest = add_business_days(market.rules, today, _FUTURES_NOTICE_DAYS)
    if day >= earliest or (day == today and market.day.halt is not None):
        return None
    sentence = (
        f"the futures' hours need {_FUTURES_NOTICE_DAYS} business days' notice, so they can change from "
        f"{earliest}; today's, only while the session is suspended"
    )
    return Refusal("notice", sentence, "MexDer III.2")


def _on(day: date, moment: time | None) -> int | None:
    return None if moment is None else at(day, moment)


def _move(now: int, hours: list[int], begun: int, opens: int | None, closes: int | None) -> list[int] | str:
    """The new hours, or why not. The first `begun` of them are past, and stay."""
    if opens is not None and begun > Stage.OPENING:
        return "trading has already opened"
    if begun > Stage.OPEN:
        return "trading has already closed"
    if any(moment is not None and moment <= now for moment in (opens, closes)):
        return f"it is already {show_time(now)}"
    start = 0 if opens is None else opens - hours[Stage.OPENING]
    end = 0 if closes is None else closes - hours[Stage.OPEN]
    shifts = [start] * Stage.OPEN + [end] * (len(hours) - Stage.OPEN)
    moved = [moment + (shifts[stage] if stage >= begun else 0) for stage, moment in enumerate(hours)]
    return moved if moved[Stage.OPENING] < moved[Stage.OPEN] else "the close must come after the open"
