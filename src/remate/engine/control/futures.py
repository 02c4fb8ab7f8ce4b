"""Staff's hand on the futures: extra series, early expiry and corrected settlement prices."""

from datetime import date

from remate.engine.day.calendar import add_business_days, is_business_day
from remate.engine.day.closing import restate_settlement
from remate.engine.day.flow import reconcile
from remate.engine.futures.naming import series_symbol
from remate.engine.futures.series import expiry_of, list_series, next_close
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.prices import MAX_PRICE, show_price
from remate.engine.refusal import Refusal


def add_series(market: Market, underlying: Instrument, month: date) -> Instrument | Refusal:
    """MexDer III.5: it trades from the business day after it is announced."""
    root, first_day = underlying.listing.futures_root, add_business_days(market.rules, market.day.today, 1)
    if root is None:
        return Refusal("not-allowed", f"{underlying.symbol} has no futures_root in its listing", "MexDer I.1")
    if underlying.standing.awaits_placement:
        return Refusal("phase", f"{underlying.symbol} awaits its placement", "MexDer I.1")
    symbol = series_symbol(root, month.year, month.month)
    if symbol in market.instruments:
        return Refusal("duplicate", f"{symbol} is already listed", "MexDer I.3")
    if expiry_of(market.rules, month.year, month.month) < first_day:
        return Refusal(
            "bad-value", f"{symbol} would expire before {first_day}, its first day", "MexDer III.5"
        )
    series = list_series(market, underlying, month.year, month.month, first_day)
    reconcile(market, series)
    return series


def expire_early(market: Market, series: Instrument, day: date) -> Refusal | None:
    """MexDer VI.2: that day's session is its last, and ends at the final price."""
    standing = series.standing
    if series.underlying is None or standing.last_day is None:
        return Refusal("not-allowed", f"{series.symbol} is no series of futures", "MexDer VI.2")
    earliest = max(next_close(market), standing.first_day or date.min)
    if standing.last_day <= earliest:
        sentence = f"{series.symbol} has its last day on {standing.last_day}, and no session before that"
        return Refusal("phase", sentence, "MexDer VI.2")
    if not earliest <= day < standing.last_day:
        sentence = f"the date must be from {earliest}, and before {standing.last_day}"
        return Refusal("bad-value", sentence, "MexDer VI.2")
    if not is_business_day(market.rules, day):
        return Refusal("bad-value", f"{day} is no business day", "MexDer VI.2")
    standing.last_day = day
    market.announce(series.symbol, f"Early expiry: {series.symbol}", [f"It expires on {day} (MexDer VI.2)."])
    return None


def check_correction(series: Instrument, price: int) -> Refusal | None:
    if not series.figures.close or not series.standing.method:
        return Refusal("phase", f"{series.symbol} has no settlement price of this session yet", "MexDer IV.4")
    if not 0 < price <= MAX_PRICE or price % series.grid.tick_at(price):
        return Refusal("tick", f"{show_price(price)} is not on the tick", "MexDer II.3")
    return None


def correct_settlement(market: Market, series: Instrument, price: int) -> None:
    series.figures.fixed_close, series.standing.method = price, "corrected"
    restate_settlement(market, series, price, "after a challenge (MexDer IV.4)")
