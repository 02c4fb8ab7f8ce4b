"""The quarterly series, which roll by themselves, and extra ones (MexDer I.3, II.1, III.4, III.5)."""

from datetime import date, timedelta
from typing import Final

from remate.engine.day.calendar import add_business_days, is_business_day
from remate.engine.futures.events import SeriesListed
from remate.engine.futures.pricing import carried_price
from remate.engine.instrument import Instrument
from remate.engine.listing import Listing
from remate.engine.market import Market
from remate.engine.prices import show_price
from remate.engine.rules import Rules

MONTHS: Final = ("EN", "FB", "MR", "AB", "MY", "JN", "JL", "AG", "SP", "OC", "NV", "DC")
_FRIDAY: Final = 4


def series_symbol(root: str, year: int, month: int) -> str:
    return f"{root} {MONTHS[month - 1]}{year % 100:02d}"


def expiry_of(rules: Rules, year: int, month: int) -> date:
    """The third Friday, or the business day before."""
    fifteenth = date(year, month, 15)
    friday = fifteenth + timedelta((_FRIDAY - fifteenth.weekday()) % 7)
    return friday if is_business_day(rules, friday) else add_business_days(rules, friday, -1)


def roll(market: Market) -> list[Instrument]:
    """Lists the quarterly series that are missing, and returns them."""
    today, listed = market.day.today, []
    months = [
        (today.year + count // 4, count % 4 * 3 + 3) for count in range(market.rules.futures.series + 5)
    ]
    coming = [month for month in months if expiry_of(market.rules, month[0], month[1]) >= today]
    for underlying in list(market.instruments.values()):
        root = underlying.listing.futures_root
        for year, month in coming[: market.rules.futures.series] if root else []:
            if series_symbol(root or "", year, month) not in market.instruments:
                listed.append(list_series(market, underlying, year, month, today))
    return listed


def list_series(market: Market, underlying: Instrument, year: int, month: int, first_day: date) -> Instrument:
    """It starts from its theoretical price. The caller then reconciles."""
    rules, expiry = market.rules, expiry_of(market.rules, year, month)
    symbol = series_symbol(underlying.listing.futures_root or "", year, month)
    price = carried_price(rules, underlying, market.day.today, expiry)
    series = market.add(Listing(symbol, "future", price, short_sales=False, underlying=underlying.symbol))
    series.standing.first_day, series.standing.last_day, series.standing.kept_until = (
        first_day,
        expiry,
        expiry,
    )
    series.set_size(rules.futures.contract_size)
    series.follow_underlying(underlying)
    market.tape.keeper.hear(SeriesListed(symbol))
    line = f"{symbol}, on {series.size} {underlying.symbol}, trades from {first_day} to {expiry}"
    market.announce(
        symbol, f"New series: {symbol}", [f"{line}, starting at {show_price(price)} (MexDer III.5)."]
    )
    return series
