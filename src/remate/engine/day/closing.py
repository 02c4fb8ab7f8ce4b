"""The end of trading in one kind of security: last auctions, closing prices and expiry."""

from typing import Final

from remate.engine.day.calendar import add_business_days
from remate.engine.day.flow import end_auction, reconcile
from remate.engine.day.standing import Stage
from remate.engine.day.suspensions import STATIC_RANGE
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.kinds import midpoint
from remate.engine.orders.order import Status
from remate.engine.orders.terms import Style
from remate.engine.prices import show_price
from remate.engine.times import MINUTE

_WAITING_FOR_THE_CLOSE: Final = (Style.AT_CLOSE, Style.DAY_VWAP, Style.MIDPOINT)


def close_kind(market: Market, kind: str, stage: Stage) -> None:
    """Closes as of now, and moves the kind on to that stage."""
    instruments = market.of_kind(kind)
    for instrument in instruments:
        if instrument.standing.call is not None:
            end_auction(market, instrument)
    market.day.stages[kind] = stage
    for instrument in instruments:
        _close(market, instrument)
    if instruments:
        lines = [f"{item.symbol} {show_price(item.standing.close)}" for item in instruments]
        market.announce("", f"Closing prices: {kind}", lines)  # 5.075 V c
    _close_index(market)


def closing_price(instrument: Instrument, now: int) -> int:
    figures = instrument.figures
    value, volume = figures.priced_since(now - instrument.rules.prices.closing_minutes * MINUTE)
    return instrument.grid.nearest(value, volume) if volume else figures.reference


def _close(market: Market, instrument: Instrument) -> None:
    standing = instrument.standing
    if standing.suspension is not None and standing.suspension.reason == STATIC_RANGE:
        standing.suspension = None  # 10.011: it never outlasts the session
    standing.breach = None
    standing.needs_auction = False
    standing.close = instrument.figures.reference = closing_price(instrument, market.tape.now)
    standing.has_closed = True
    market.follow_price(instrument)
    market.note_figures(instrument.symbol)
    if standing.suspension is None and market.day.halt is None and not market.day.was_cut_short:
        midpoint.match_at(instrument, standing.close)  # 5.047.09
    next_session = add_business_days(market.rules, market.day.today, 1)
    for order in instrument.orders():
        lives_on = order.last_day is not None and order.last_day >= next_session
        if not lives_on and order.style not in _WAITING_FOR_THE_CLOSE:
            instrument.end(order, Status.EXPIRED, "expired: the session is over (5.032)")
    reconcile(market, instrument)


def finish_kind(market: Market, kind: str) -> None:
    """The end of the second stage."""
    market.day.stages[kind] = Stage.DONE
    for instrument in market.of_kind(kind):
        for order in instrument.rooms.hidden_orders():
            instrument.end(
                order, Status.CANCELLED, "unmatched: it found no counterpart by the end of the day (5.046)"
            )
        reconcile(market, instrument)


def _close_index(market: Market) -> None:
    index, symbol = market.index, market.rules.index.symbol
    members = [item for item in market.instruments.values() if item.listing.index_shares]
    if members and not index.standing.close and all(item.standing.has_closed for item in members):
        index.standing.close = index.level
        market.note_figures(symbol)
