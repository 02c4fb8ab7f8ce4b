"""Orders that act on a change in the market, rather than on a request of their own."""

from remate.engine.day import agenda
from remate.engine.day.phases import Phase
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.kinds import best_limit, closing, midpoint
from remate.engine.times import NEVER


def follow(market: Market, instrument: Instrument) -> None:
    """Call after any change to the book or the phase."""
    phase = instrument.phase
    if phase is Phase.CONTINUOUS:
        if instrument.rooms.has_followers:
            best_limit.follow(instrument)
            midpoint.follow(instrument)
            market.note_figures(instrument.symbol)
            _watch_range(market, instrument)
    elif phase is Phase.AFTER_CLOSE or phase is Phase.SECOND_STAGE:
        closing.match(instrument)
    market.follow_price(instrument)


def _watch_range(market: Market, instrument: Instrument) -> None:
    """Time alone moves the dynamic range, as trades leave its average."""
    until = instrument.ranges.good_until
    if until != NEVER and until != instrument.rooms.range_watched:
        instrument.rooms.range_watched = until
        market.agenda.add(until + 1, agenda.RANGE_CHANGE, instrument.symbol)
