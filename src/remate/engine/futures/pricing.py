"""The daily settlement price (MexDer IV.4) and the final one (IV.5)."""

from datetime import date
from fractions import Fraction
from itertools import pairwise
from typing import Final

from remate.engine.book.figures import Figures
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.prices import MAX_PRICE, WHOLE, divide, to_parts, to_price
from remate.engine.times import MINUTE

METHODS: Final = {
    "a": "the average of the last minutes' trades (MexDer IV.4 a)",
    "b": "the best bid and offer (MexDer IV.4 b)",
    "c": "the underlying's close, less dividends, carried to expiry (MexDer IV.4 c)",
    "final": "the underlying's close on the day of expiry (MexDer IV.5)",
    "corrected": "a correction after a challenge (MexDer IV.4)",
}
_YEAR: Final = 360


def settlement_price(market: Market, series: Instrument) -> tuple[int, str]:
    """With the method that gave it: each is tried in turn. Call while the book is as the session left it."""
    bid, ask, figures = series.bids.best, series.asks.best, series.figures
    # Kept even if there were trades, in case they are all cancelled once the book has gone.
    figures.is_quoted = bid is not None and ask is not None
    if bid is not None and ask is not None:
        # Each price weighs by the other side's volume. What icebergs hide stays hidden.
        buying, selling = bid.quantity - bid.hidden, ask.quantity - ask.hidden
        value = bid.price * selling + ask.price * buying
        figures.untraded_close = series.grid.nearest(value, buying + selling)
    return price_from_underlying(market, series, market.tape.now)


def price_from_underlying(market: Market, series: Instrument, closed_at: int) -> tuple[int, str]:
    """The same, from the underlying's present price and the series' trades and quotes as it closed."""
    underlying, expiry, figures = series.underlying, series.standing.last_day, series.figures
    assert underlying is not None
    assert expiry is not None
    if figures.day >= expiry:
        figures.fixed_close = series.grid.nearest(underlying.figures.reference)
        return figures.fixed_close, "final"
    if not figures.is_quoted:
        figures.untraded_close = carried_price(market, underlying, expiry)
    price = traded_average(series, figures, closed_at) or figures.untraded_close
    return price, daily_method(series, figures, closed_at)


def daily_method(series: Instrument, figures: Figures, closed_at: int) -> str:
    return "a" if traded_average(series, figures, closed_at) else "b" if figures.is_quoted else "c"


def traded_average(series: Instrument, figures: Figures, now: int) -> int:
    """0 if nothing traded in the last minutes."""
    value, volume = figures.priced_since(now - series.rules.futures.settlement_minutes * MINUTE)
    return series.grid.nearest(value, volume) if volume else 0


def carried_price(market: Market, underlying: Instrument, expiry: date) -> int:
    price, today = Fraction(underlying.figures.reference), market.day.today
    for symbol, paid_on, amount in market.day.dividends:
        if symbol == underlying.symbol and today < paid_on <= expiry:
            price -= amount / _growth(market, (paid_on - today).days)
    price *= _growth(market, (expiry - today).days)
    tick = to_price(market.rules.futures.tick)
    return min(max(divide(price.numerator, price.denominator * tick), 1), MAX_PRICE // tick) * tick


def _growth(market: Market, days: int) -> Fraction:
    return 1 + _rate(market, days) * days / (_YEAR * WHOLE)


def _rate(market: Market, days: int) -> Fraction:
    """In parts per million: straight lines between the curve's points, and flat beyond its ends."""
    curve = market.day.curve
    if not curve:
        return Fraction(to_parts(market.rules.futures.flat_rate_percent))
    for (near, near_rate), (far, far_rate) in pairwise(curve):
        if near <= days <= far:
            return near_rate + Fraction((far_rate - near_rate) * (days - near), far - near)
    return Fraction(curve[0][1] if days <= curve[0][0] else curve[-1][1])
