"""The end of trading in one kind of security: last auctions, closing prices and expiry."""

from datetime import date
from typing import Final

from remate.engine.after.claims import close_spent
from remate.engine.after.news import Closed
from remate.engine.after.unsettled import settle
from remate.engine.after.warrants import value_exercises
from remate.engine.book.figures import Figures
from remate.engine.day.calendar import add_business_days
from remate.engine.day.flow import end_auction, reconcile
from remate.engine.day.standing import Stage
from remate.engine.day.suspensions import RANGE_CAUSES
from remate.engine.futures.events import FuturesDayEnded
from remate.engine.futures.pricing import METHODS, price_from_underlying, settlement_price, traded_average
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.kinds import midpoint
from remate.engine.orders.order import Status
from remate.engine.orders.style import Style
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
        lines = [f"{item.symbol} {show_price(item.standing.close)}{_how(item)}" for item in instruments]
        headline = "Settlement prices" if kind == "future" else f"Closing prices: {kind}"
        market.announce("", headline, lines)  # 5.075 V c
    for instrument in instruments:
        reprice_series(market, instrument)
    _close_index(market)
    value_exercises(market)
    for instrument in market.instruments.values():  # a dormant symbol's last trades settle too
        if instrument.listing.kind == kind:
            settle(instrument, market.day.today)
    close_spent(market, "lapsed")


def closing_price(instrument: Instrument, figures: Figures, now: int) -> int:
    if instrument.underlying is not None:
        return (
            figures.fixed_close
            or traded_average(instrument, figures, now)
            or figures.untraded_close
            or figures.reference
        )
    value, volume = figures.priced_since(now - instrument.rules.prices.closing_minutes * MINUTE)
    return instrument.grid.nearest(value, volume) if volume else figures.reference


def _close(market: Market, instrument: Instrument) -> None:
    standing = instrument.standing
    if standing.suspension is not None and standing.suspension.reason in RANGE_CAUSES:
        standing.suspension = None  # 10.011: it never outlasts the session
    standing.breach = None
    standing.needs_auction = False
    figures = instrument.figures
    if instrument.underlying is None:
        standing.close = closing_price(instrument, figures, market.tape.now)
    else:
        standing.close, standing.method = settlement_price(market, instrument)
    figures.end(market.tape.now, standing.close)
    market.tape.audience.hear(Closed(instrument.symbol, figures.day, figures.opening, figures.close, figures))
    market.follow_price(instrument)
    market.note_figures(instrument.symbol)
    if standing.suspension is None and market.day.halt is None and not market.day.was_cut_short:
        midpoint.match_at(instrument, standing.close)  # 5.047.09
    _expire_orders(market, instrument)
    reconcile(market, instrument)


def _expire_orders(market: Market, instrument: Instrument) -> None:
    next_session = add_business_days(market.rules, market.day.today, 1)
    last_day = instrument.standing.last_day or date.max
    for order in instrument.orders():
        lives_on = order.last_day is not None and min(order.last_day, last_day) >= next_session
        if not lives_on and order.style not in _WAITING_FOR_THE_CLOSE:
            instrument.end(order, Status.EXPIRED, "expired: the session is over (5.032)")


def reprice_series(market: Market, underlying: Instrument) -> None:
    """MexDer IV.4 c, IV.5: a close that comes late, or is corrected, counts for the rest of that day."""
    for series in underlying.series:
        figures, standing = series.figures, series.standing
        is_of_today = figures.day == market.day.today and not market.is_dormant(series)
        if not is_of_today or not figures.close or standing.method in ("", "corrected"):
            continue
        price, _ = price_from_underlying(market, series, figures.closed_at)
        if price != figures.close:
            restate_settlement(market, series, price, f"by {METHODS[standing.method]}")


def restate_settlement(market: Market, series: Instrument, price: int, why: str) -> None:
    figures = series.figures
    line = f"It is {show_price(price)}, not {show_price(figures.close)}, {why}."
    figures.end(figures.closed_at, price)
    series.standing.close = price
    market.tape.record(Closed(series.symbol, figures.day, figures.opening, price, figures), 0, 0, price)
    market.note_figures(series.symbol)
    market.announce(series.symbol, f"Settlement price corrected: {series.symbol}", [line])


def finish_kind(market: Market, kind: str) -> None:
    """The end of the second stage."""
    market.day.stages[kind] = Stage.DONE
    for instrument in market.of_kind(kind):
        for order in instrument.rooms.hidden_orders():
            article = "5.047.10" if order.style is Style.MIDPOINT else "5.046"
            reason = f"unmatched: it found no counterpart by the end of the day ({article})"
            instrument.end(order, Status.CANCELLED, reason)
        reconcile(market, instrument)
    if kind == "future":
        market.tape.keeper.hear(FuturesDayEnded())


def _how(instrument: Instrument) -> str:
    method = instrument.standing.method
    return f", by {METHODS[method]}" if method else ""


def _close_index(market: Market) -> None:
    index, symbol = market.index, market.rules.index.symbol
    members = [item for item in market.instruments.values() if item.listing.index_shares]
    if members and not index.standing.close and all(item.figures.close for item in members):
        standing = index.standing
        standing.close, standing.day = index.level, market.day.today
        market.tape.audience.hear(Closed(symbol, standing.day, standing.previous_close, standing.close, None))
        market.note_figures(symbol)
