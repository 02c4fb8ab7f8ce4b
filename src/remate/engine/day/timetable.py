"""Takes each kind of security through the stages of the day, and from one day to the next."""

from datetime import date
from typing import Final, get_args

from remate.engine.day import agenda
from remate.engine.day.calendar import is_business_day, usual_hours
from remate.engine.day.closing import close_kind, finish_kind
from remate.engine.day.flow import call_auction, reconcile, reconcile_session
from remate.engine.day.standing import Stage
from remate.engine.day.starting import start_session
from remate.engine.listing import CashKind, Kind
from remate.engine.market import Market
from remate.engine.times import next_midnight, to_local

KINDS: Final[tuple[str, ...]] = get_args(Kind)
CASH_KINDS: Final[tuple[str, ...]] = get_args(CashKind)


def start_day(market: Market) -> None:
    day, now = market.day, market.tape.now
    day.today = to_local(now).date()
    day.stages = dict.fromkeys(KINDS, Stage.BEFORE)
    day.hours = {}
    day.halt = None
    day.was_cut_short = False
    day.special_hours = {when: hours for when, hours in day.special_hours.items() if when >= day.today}
    plan_day(market)
    reconcile_session(market)
    market.agenda.add(next_midnight(now), agenda.MIDNIGHT)


def plan_day(market: Market) -> None:
    """Sets today's hours from the timetable and the special hours. A stage that has begun is never undone."""
    day = market.day
    if not any(day.hours.values()) and is_business_day(market.rules, day.today):
        start_session(market)
    for kind in KINDS:
        hours, stage = hours_on(market, day.today, kind), day.stages[kind]
        if not hours and stage is not Stage.BEFORE:
            continue
        day.hours[kind] = hours
        if stage is Stage.DONE and not day.was_cut_short and market.tape.now < hours[Stage.OPEN]:
            day.stages[kind] = Stage.BEFORE  # new settings hold a later session today
            day.index.close = 0
            for instrument in market.of_kind(kind):
                instrument.figures.close = instrument.figures.closed_at = 0
        schedule_stage(market, kind)
        _move_calls(market, kind)


def hours_on(market: Market, day: date, kind: str) -> list[int]:
    usual = usual_hours(market.rules, day, kind)
    hours = usual and market.day.special_hours.get(day, {}).get(kind, usual)
    return _after_underlyings(market, day, hours) if hours and kind == "future" else hours


def _after_underlyings(market: Market, day: date, hours: list[int]) -> list[int]:
    """MexDer IV.4 c, IV.5: no settlement price is traded at, or cleared, before its underlying closes."""
    kinds = {item.listing.kind for item in market.instruments.values() if item.series}
    close = max([hours_on(market, day, kind)[Stage.OPEN] for kind in kinds], default=0)
    delay = max(close - hours[Stage.AFTER_CLOSE], 0)
    midnight = next_midnight(hours[0])
    return hours[: Stage.AFTER_CLOSE] + [min(end + delay, midnight) for end in hours[Stage.AFTER_CLOSE :]]


def schedule_stage(market: Market, kind: str) -> None:
    hours, stage = market.day.hours[kind], market.day.stages[kind]
    if hours and stage is not Stage.DONE:
        market.agenda.add(hours[stage], agenda.FUTURES_STAGE if kind == "future" else agenda.STAGE, kind)


def step(market: Market, kind: str) -> None:
    """Moves the kind to its next stage, if the time has come."""
    hours, stage = market.day.hours[kind], market.day.stages[kind]
    if not hours or stage is Stage.DONE or market.tape.now < hours[stage]:
        return
    if stage is Stage.OPEN:
        close_kind(market, kind, Stage.AFTER_CLOSE)
    elif stage is Stage.SECOND_STAGE:
        finish_kind(market, kind)
    else:
        market.day.stages[kind] = Stage(stage + 1)
        if stage < Stage.OPENING and hours[stage + 1] <= hours[stage]:
            step(market, kind)  # a stage of no length is not announced
            return
        for instrument in market.of_kind(kind):
            reconcile(market, instrument)
    reconcile_session(market)
    schedule_stage(market, kind)


def _move_calls(market: Market, kind: str) -> None:
    """An opening auction ends with its stage, and no auction outlasts the close."""
    hours, stage = market.day.hours[kind], market.day.stages[kind]
    for instrument in market.of_kind(kind):
        call = instrument.standing.call
        if call is not None and (stage is Stage.OPENING or call.end > hours[stage]):
            call_auction(market, instrument, call.phase, hours[stage])
            reconcile(market, instrument)
