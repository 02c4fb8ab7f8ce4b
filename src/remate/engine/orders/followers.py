"""Orders that act on a change in the market, rather than on a request of their own."""

from remate.engine.day.phases import Phase
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.kinds import best_limit, closing, midpoint


def follow(market: Market, instrument: Instrument) -> None:
    """Call after any change to the book or the phase."""
    phase = instrument.phase
    if phase is Phase.CONTINUOUS:
        if instrument.rooms.has_followers:
            best_limit.follow(instrument)
            midpoint.follow(instrument)
            market.note_figures(instrument.symbol)
    elif phase is Phase.AFTER_CLOSE or phase is Phase.SECOND_STAGE:
        closing.match(instrument)
    market.follow_price(instrument)
