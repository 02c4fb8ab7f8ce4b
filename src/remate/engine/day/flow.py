"""A symbol's phase follows from its stage, its suspension, the session's and its call. This keeps it so."""

from hashlib import sha256
from typing import Final

from remate.engine.auction.uncross import uncross
from remate.engine.day import agenda
from remate.engine.day.phases import Phase, public_phase
from remate.engine.day.standing import Call, Stage
from remate.engine.events import StatusChanged
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.followers import follow
from remate.engine.orders.validity import expire_timed
from remate.engine.prices import show_price
from remate.engine.times import SECOND

_PHASES: Final = {
    Stage.BEFORE: Phase.CLOSED,
    Stage.CANCEL_ONLY: Phase.CANCEL_ONLY,
    Stage.OPENING: Phase.OPENING_AUCTION,
    Stage.OPEN: Phase.CONTINUOUS,
    Stage.AFTER_CLOSE: Phase.AFTER_CLOSE,
    Stage.SECOND_STAGE: Phase.SECOND_STAGE,
    Stage.DONE: Phase.CLOSED,
}


def reconcile(market: Market, instrument: Instrument) -> None:
    """Call after changing a stage, suspension or call. Drops or starts a call to suit, and publishes it."""
    standing, stage = instrument.standing, market.stage_of(instrument)
    if _is_stopped(market, instrument) or stage not in (Stage.OPENING, Stage.OPEN):
        standing.call = None
        instrument.watch_auction(False)
    elif standing.call is None and instrument.underlying is None:  # futures have no auctions
        _call_if_needed(market, instrument, stage)
    if take_phase(market, instrument):
        ranges = instrument.ranges
        market.tape.record(StatusChanged(instrument.symbol), instrument.allowed, ranges.static_low, 0)
    expire_timed(instrument)
    follow(market, instrument)
    for series in instrument.series:
        if series.phase is Phase.SUSPENDED or series.suspension is not None:
            reconcile(market, series)


def reconcile_session(market: Market) -> None:
    if take_session_phase(market):
        market.tape.audience.hear(StatusChanged(""))


def take_phase(market: Market, instrument: Instrument) -> bool:
    """Sets the phase that the state implies. True if that changes the symbol's public status."""
    standing, ranges = instrument.standing, instrument.ranges
    phase = _PHASES[market.stage_of(instrument)]
    if phase is not Phase.CLOSED and instrument.suspension is not None:
        phase = Phase.SUSPENDED
    elif phase is not Phase.CLOSED and market.day.halt is not None:
        phase = Phase.SESSION_SUSPENDED
    elif standing.awaits_placement:
        phase = Phase.UNPLACED if Stage.BEFORE < market.stage_of(instrument) <= Stage.OPEN else Phase.CLOSED
    elif standing.call is not None:
        phase = standing.call.phase
    instrument.set_phase(phase)
    before = instrument.announced
    limits = (ranges.static_low, ranges.static_high)
    instrument.announced = (public_phase(phase), standing.call, instrument.suspension, limits)
    return instrument.announced != before


def take_session_phase(market: Market) -> bool:
    before = market.announced
    market.announced = (public_phase(session_phase(market)), market.day.halt)
    return market.announced != before


def session_phase(market: Market) -> Phase:
    """The session is where the shares are."""
    phase = _PHASES[market.day.stages["share"]]
    return Phase.SESSION_SUSPENDED if phase is not Phase.CLOSED and market.day.halt is not None else phase


def call_auction(market: Market, instrument: Instrument, phase: Phase, end: int) -> None:
    """Starts a call, or moves the end of the present one. The caller then reconciles."""
    standing = instrument.standing
    close = market.day.hours[instrument.listing.kind][Stage.OPEN]
    real_end = min(end + _random_delay(market, instrument, end), close)
    standing.call = Call(phase, instrument.figures.reference, min(end, close), real_end)
    standing.needs_auction = False
    if instrument.ladder is None:
        instrument.watch_auction(True)
    market.agenda.add(real_end, agenda.CALL_END, instrument.symbol)


def end_auction(market: Market, instrument: Instrument) -> None:
    """The caller then reconciles."""
    follows_breach = instrument.standing.breach is not None
    uncross(instrument)
    expire_timed(instrument)
    market.follow_price(instrument)
    if follows_breach:
        announce_static_base(market, instrument)


def announce_static_base(market: Market, instrument: Instrument) -> None:
    market.announce(instrument.symbol, f"Static base: {instrument.symbol}", [explain_static_base(instrument)])


def explain_static_base(instrument: Instrument) -> str:
    """10.010 owes the public the base. A status gives the limits and the reference, which may differ."""
    return f"Its static range is now drawn around {show_price(instrument.standing.static_base)} (10.010)."


def open_by_auction(market: Market, instrument: Instrument) -> None:
    """5.061 II: starts a security's trading in mid-session.

    Before the open, the opening auction does that.
    """
    if market.stage_of(instrument) is Stage.OPEN and not _is_stopped(market, instrument):
        end = market.tape.now + market.rules.auctions.resumption_seconds * SECOND
        call_auction(market, instrument, Phase.AUCTION, end)
    reconcile(market, instrument)


def _is_stopped(market: Market, instrument: Instrument) -> bool:
    standing = instrument.standing
    return instrument.suspension is not None or market.day.halt is not None or standing.awaits_placement


def _call_if_needed(market: Market, instrument: Instrument, stage: Stage) -> None:
    standing, rules, now = instrument.standing, market.rules.auctions, market.tape.now
    if stage is Stage.OPENING:
        end = market.day.hours[instrument.listing.kind][Stage.OPENING]
        call_auction(market, instrument, Phase.OPENING_AUCTION, end)
    elif standing.needs_auction or instrument.is_crossed:
        call_auction(market, instrument, Phase.RESUMPTION_AUCTION, now + rules.resumption_seconds * SECOND)
    elif standing.scheme == "auction" or standing.is_stale:
        call_auction(market, instrument, Phase.AUCTION, now + rules.scheme_seconds * SECOND)


def _random_delay(market: Market, instrument: Instrument, end: int) -> int:
    """Drawn from the journaled seed, so that a replay ends the auction at the same moment."""
    most = market.rules.auctions.random_end_seconds * 1000
    if not most:
        return 0
    seed = market.rules.auctions.random_seed or market.day.seed
    draw = sha256(f"{seed} {instrument.symbol} {end}".encode()).digest()
    return int.from_bytes(draw[:8], "big") % (most + 1) * 1000
