"""The quarterly series, which roll by themselves, and extra ones (MexDer I.3, II.1, III.4, III.5)."""

from datetime import date, timedelta
from typing import Final

from remate.engine.day.calendar import add_business_days, is_business_day
from remate.engine.day.standing import Stage
from remate.engine.futures.events import SeriesListed
from remate.engine.futures.naming import series_symbol
from remate.engine.futures.pricing import carried_price
from remate.engine.instrument import Instrument
from remate.engine.listing import Listing
from remate.engine.market import Market
from remate.engine.prices import show_price
from remate.engine.rules import Rules

_FRIDAY: Final = 4


def expiry_of(rules: Rules, year: int, month: int) -> date:
    """The third Friday, or the business day before."""
    fifteenth = date(year, month, 15)
    return _business_day_by(rules, fifteenth + timedelta((_FRIDAY - fifteenth.weekday()) % 7))


def _business_day_by(rules: Rules, day: date) -> date:
    return day if is_business_day(rules, day) else add_business_days(rules, day, -1)


def next_close(market: Market) -> date:
    """The first day whose settlement prices are still to be set."""
    today = market.day.today
    is_to_come = bool(market.day.hours["future"]) and market.day.stages["future"] <= Stage.OPEN
    return today if is_to_come else add_business_days(market.rules, today, 1)


def follow_calendar(market: Market) -> None:
    """Moves the expiries that a change of holidays touches, so that every series has a last session."""
    rules, earliest = market.rules, next_close(market)
    for series in market.instruments.values():
        standing = series.standing
        last_day, usual = standing.last_day, standing.kept_until
        if last_day is None or usual is None or market.is_over(series):
            continue
        if last_day == market.day.today and series.figures.close:
            continue
        standing.kept_until = max(expiry_of(rules, usual.year, usual.month), earliest)
        moved = standing.kept_until if last_day == usual else max(_business_day_by(rules, last_day), earliest)
        if moved != last_day:
            standing.last_day = moved
            line = f"With the new calendar it expires on {moved}, not {last_day} (MexDer III.4)."
            market.announce(series.symbol, f"Expiry moved: {series.symbol}", [line])


def roll(market: Market) -> list[Instrument]:
    """Lists the quarterly series that are missing, and returns them."""
    today, listed = add_business_days(market.rules, market.day.today - timedelta(1), 1), []
    months = [
        (today.year + count // 4, count % 4 * 3 + 3) for count in range(market.rules.futures.series + 5)
    ]
    coming = [month for month in months if expiry_of(market.rules, month[0], month[1]) >= today]
    for underlying in list(market.instruments.values()):
        root = underlying.listing.futures_root
        if root is None or underlying.standing.awaits_placement:
            continue
        for year, month in coming[: market.rules.futures.series]:
            if series_symbol(root, year, month) not in market.instruments:
                listed.append(list_series(market, underlying, year, month, today))
    return listed


def list_series(market: Market, underlying: Instrument, year: int, month: int, first_day: date) -> Instrument:
    """It starts from its theoretical price. The caller then reconciles."""
    rules, expiry = market.rules, expiry_of(market.rules, year, month)
    symbol = series_symbol(underlying.listing.futures_root or "", year, month)
    price = carried_price(market, underlying, expiry)
    series = market.add(Listing(symbol, "future", price, short_sales=False, underlying=underlying.symbol))
    series.standing.first_day = first_day
    series.standing.last_day = series.standing.kept_until = expiry
    series.set_size(rules.futures.contract_size)
    series.follow_underlying(underlying)
    market.tape.keeper.hear(SeriesListed(symbol))
    line = f"{symbol}, on {series.size} {underlying.symbol}, trades from {first_day} to {expiry}"
    market.announce(
        symbol, f"New series: {symbol}", [f"{line}, starting at {show_price(price)} (MexDer III.5)."]
    )
    return series
