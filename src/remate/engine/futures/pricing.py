"""The daily settlement price (MexDer IV.4) and the final one (IV.5)."""

from datetime import date
from fractions import Fraction
from itertools import pairwise
from typing import Final

from remate.engine.book.figures import Figures
from remate.engine.instrument import Instrument
from remate.engine.prices import MAX_PRICE, WHOLE, divide, to_parts, to_price
from remate.engine.rules import Rules
from remate.engine.times import MINUTE

METHODS: Final = {
    "a": "the average of the last minutes' trades (MexDer IV.4 a)",
    "b": "the best bid and offer (MexDer IV.4 b)",
    "c": "the underlying's close, less dividends, carried to expiry (MexDer IV.4 c)",
    "final": "the underlying's close on the day of expiry (MexDer IV.5)",
    "corrected": "a correction after a challenge (MexDer IV.4)",
}
_YEAR: Final = 360


def settlement_price(series: Instrument, now: int) -> tuple[int, str]:
    """With the method that gave it: each is tried in turn. Call while the book is as the session left it."""
    underlying, expiry, figures = series.underlying, series.standing.last_day, series.figures
    assert underlying is not None
    assert expiry is not None
    if figures.day >= expiry:
        figures.fixed_close = series.grid.nearest(underlying.figures.reference)
        return figures.fixed_close, "final"
    # Kept even if there were trades, in case they are all cancelled once the book has gone.
    figures.untraded_close, method = _untraded_price(series, underlying, expiry)
    traded = traded_average(series, figures, now)
    return (traded, "a") if traded else (figures.untraded_close, method)


def traded_average(series: Instrument, figures: Figures, now: int) -> int:
    """0 if nothing traded in the last minutes."""
    value, volume = figures.priced_since(now - series.rules.futures.settlement_minutes * MINUTE)
    return series.grid.nearest(value, volume) if volume else 0


def _untraded_price(series: Instrument, underlying: Instrument, expiry: date) -> tuple[int, str]:
    bid, ask, today = series.bids.best, series.asks.best, series.figures.day
    if bid is None or ask is None:
        return carried_price(series.rules, underlying, today, expiry), "c"
    # Each price weighs by the other side's volume. What icebergs hide stays hidden.
    buying, selling = bid.quantity - bid.hidden, ask.quantity - ask.hidden
    return series.grid.nearest(bid.price * selling + ask.price * buying, buying + selling), "b"


def carried_price(rules: Rules, underlying: Instrument, today: date, expiry: date) -> int:
    price = Fraction(underlying.figures.reference)
    for symbol, paid_on, amount in rules.dividends:
        if symbol == underlying.symbol and today < paid_on <= expiry:
            price -= amount / _growth(rules, (paid_on - today).days)
    price *= _growth(rules, (expiry - today).days)
    tick = to_price(rules.futures.tick)
    return min(max(divide(price.numerator, price.denominator * tick), 1), MAX_PRICE // tick) * tick


def _growth(rules: Rules, days: int) -> Fraction:
    return 1 + _rate(rules, days) * days / (_YEAR * WHOLE)


def _rate(rules: Rules, days: int) -> Fraction:
    """In parts per million: straight lines between the curve's points, and flat beyond its ends."""
    curve = rules.curve
    if not curve:
        return Fraction(to_parts(rules.futures.flat_rate_percent))
    for (near, near_rate), (far, far_rate) in pairwise(curve):
        if near <= days <= far:
            return near_rate + Fraction((far_rate - near_rate) * (days - near), far - near)
    return Fraction(curve[0][1] if days <= curve[0][0] else curve[-1][1])
