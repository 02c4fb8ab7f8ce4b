"""Keeps the clearing house's series and prices in step with the market's."""

from datetime import time
from fractions import Fraction
from typing import Final

from remate.clearing.facade import Clearing
from remate.engine.after.actions import shares_factor
from remate.engine.after.news import Adjusted
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.refusal import Refusal
from remate.engine.times import at

_NO_COLLATERAL: Final = ("future", "warrant", "coupon")


def closes(market: Market) -> dict[str, int]:
    """Of the securities that are taken as collateral."""
    return {
        symbol: instrument.standing.close
        for symbol, instrument in market.instruments.items()
        if instrument.listing.kind not in _NO_COLLATERAL and instrument.standing.close
    }


def list_series(clearing: Clearing, now: int, series: Instrument) -> Refusal | None:
    underlying = series.listing.underlying or ""
    return clearing.list_series(now, series.symbol, underlying, series.size, series.standing.close)


def end_day(clearing: Clearing, market: Market) -> Refusal | None:
    today = market.day.today
    # A market that never closes ends its day at midnight, and deadlines count from the day that ended.
    now = min(market.tape.now, at(today, time.max))
    prices = {}
    for series in _cleared(clearing, market):
        standing = series.standing
        prices[series.symbol] = standing.close
        if standing.last_day is not None and standing.last_day <= today:
            clearing.expire(now, series.symbol, standing.close)
    return clearing.end_day(now, today, prices, closes(market))


def find_corrected(clearing: Clearing, market: Market) -> Instrument | None:
    """A series whose price has changed since its day was settled, by a challenge or a cancelled trade."""
    for symbol, cleared in clearing.state.series.items():
        series = market.instruments.get(symbol)
        if series is not None and series.figures.day == clearing.state.day:
            is_of_that_day = cleared.delivery_due is None or series.standing.last_day == series.figures.day
            if is_of_that_day and series.figures.close not in (0, cleared.price):
                return series
    return None


def adjust(clearing: Clearing, market: Market, event: Adjusted) -> Refusal | None:
    now, action, share = market.tape.now, event.action, market.instruments[event.symbol]
    # New shares that must be paid for are not added: the contract grows by what the right is worth.
    factor = Fraction(event.before, event.after) if action.kind == "subscription" else shares_factor(action)
    prices = {series.symbol: series.standing.close for series in share.series if not market.is_over(series)}
    cleared = clearing.state.series
    for series in share.series:
        if series.symbol in cleared and 2 * cleared[series.symbol].size * factor < 1:
            # VI.2: a contract that would hold no shares ends at its last price.
            clearing.expire(now, series.symbol, cleared[series.symbol].price)
            clearing.settle_in_cash(now, series.symbol)
    refusal = clearing.adjust(now, share.symbol, factor.denominator, factor.numerator, event.after, prices)
    for series in share.series:
        if series.symbol in cleared:
            series.set_size(cleared[series.symbol].size)
    return refusal


def _cleared(clearing: Clearing, market: Market) -> list[Instrument]:
    live = [symbol for symbol, series in clearing.state.series.items() if series.delivery_due is None]
    return [market.instruments[symbol] for symbol in live if symbol in market.instruments]
