"""Moves market time on, doing all that falls due on the way, in order and each at its own time."""

from remate.engine.after import claims
from remate.engine.day import agenda
from remate.engine.day.flow import end_auction, reconcile, take_phase, take_session_phase
from remate.engine.day.halts import resume_session, watch_index
from remate.engine.day.suspensions import lift
from remate.engine.day.timetable import KINDS, schedule_stage, start_day, step
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.validity import expire_timed
from remate.engine.times import next_midnight


def advance(market: Market, time: int) -> None:
    tape = market.tape
    assert time >= tape.now
    while market.agenda.next_due <= time:
        due, matter, subject = market.agenda.pop()
        tape.now = max(tape.now, due)
        _attend(market, matter, subject)
        if market.index.has_moved and market.agenda.next_due > tape.now:
            watch_index(market)
    tape.now = time


def wake(market: Market) -> None:
    """Works out again what a snapshot leaves out: phases, auctions' ladders, the index and the agenda."""
    day, add = market.day, market.agenda.add
    add(next_midnight(market.tape.now), agenda.MIDNIGHT)
    for kind in KINDS:
        schedule_stage(market, kind)
    if day.halt is not None and day.halt.until:
        add(day.halt.until, agenda.HALT_END)
    for claim in day.files.claims:
        claims.schedule(market, claim)
    market.index.count(list(market.instruments.values()))
    take_session_phase(market)
    for symbol, instrument in market.instruments.items():
        standing = instrument.standing
        if instrument.listing.kind == "future":
            instrument.follow_underlying(market.instruments[instrument.listing.underlying or ""])
        instrument.watch_auction(standing.call is not None)
        take_phase(market, instrument)
        if standing.call is not None:
            add(standing.call.end, agenda.CALL_END, symbol)
        if standing.suspension is not None and standing.suspension.until:
            add(standing.suspension.until, agenda.SUSPENSION_END, symbol)
        if instrument.rooms.has_followers:
            add(market.tape.now, agenda.RANGE_CHANGE, symbol)
        for moment in [time for change in standing.range_changes for time in (change.start, change.end)]:
            if moment > market.tape.now:
                add(moment, agenda.RANGE_CHANGE, symbol)


def _attend(market: Market, matter: int, subject: str) -> None:
    halt = market.day.halt
    if matter in (agenda.STAGE, agenda.FUTURES_STAGE):
        step(market, subject)
    elif matter == agenda.MIDNIGHT:
        start_day(market)
    elif matter == agenda.CLAIM:
        claims.warn(market)
    elif matter == agenda.HALT_END:
        if halt is not None and 0 < halt.until <= market.tape.now:
            resume_session(market, by_auction=True)
    elif subject in market.instruments:
        _attend_symbol(market, matter, market.instruments[subject])


def _attend_symbol(market: Market, matter: int, instrument: Instrument) -> None:
    call, suspension, now = instrument.standing.call, instrument.standing.suspension, market.tape.now
    if matter == agenda.CALL_END and call is not None and call.end <= now:
        end_auction(market, instrument)
        reconcile(market, instrument)
    elif matter == agenda.SUSPENSION_END and suspension is not None and 0 < suspension.until <= now:
        lift(market, instrument, suspension, by_auction=True)
    elif matter == agenda.ORDER_END and expire_timed(instrument):
        reconcile(market, instrument)
    elif matter == agenda.RANGE_CHANGE:
        instrument.draw_ranges()
        reconcile(market, instrument)
