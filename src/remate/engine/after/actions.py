"""Corporate actions (5.076 to 5.085): announcing one, and adjusting for it on its ex-date."""

from datetime import date
from fractions import Fraction
from typing import Final

from msgspec.structs import replace

from remate.engine.after import reopening
from remate.engine.after.files import Action, Coupon
from remate.engine.after.news import Adjusted
from remate.engine.day.calendar import is_business_day
from remate.engine.day.suspensions import add_instrument
from remate.engine.futures.naming import root_of
from remate.engine.instrument import Instrument
from remate.engine.listing import Listing
from remate.engine.market import Market
from remate.engine.orders.order import Status
from remate.engine.prices import MAX_PRICE, MAX_QUANTITY, divide, show_price
from remate.engine.refusal import Refusal

# The kinds, by what they do to a holding.
ADDING: Final = ("stock-dividend", "subscription")
SWAPPING: Final = ("split", "reverse-split", "exchange", "merger")
PAYING: Final = ("refund", "spin-off", "distribution")
_MOST_PENDING: Final = 10_000


def check(market: Market, action: Action) -> Refusal | None:
    instrument, pending = market.instruments[action.symbol], market.day.files.actions
    if instrument.underlying is not None:
        return Refusal("not-allowed", "a future is adjusted through its underlying", "MexDer VI.2")
    if action.ex_date < market.day.today or not is_business_day(market.rules, action.ex_date):
        return Refusal("ex-date", f"the ex-date, {action.ex_date}, is past or is no business day", "5.079")
    known = pending + instrument.standing.adjustments
    if any(replace(other, number=action.number) == action for other in known):
        return Refusal("duplicate", "that action is already recorded", "5.076")
    if len(pending) >= _MOST_PENDING:
        return Refusal("too-many", f"at most {_MOST_PENDING} actions can be pending", "5.076")
    reference = instrument.figures.reference
    if not 0 < _adjust(reference, action) <= MAX_PRICE:
        return Refusal("bad-value", f"that leaves no price from {show_price(reference)}", "5.078")
    if action.coupon is not None and (refusal := _check_coupon(market, action.coupon, action.ex_date)):
        return refusal
    is_due = action.ex_date == market.day.today and _adjusts(action)
    return reopening.check(market, instrument) if is_due else None


def _check_coupon(market: Market, coupon: Coupon, ex_date: date) -> Refusal | None:
    symbol = coupon.symbol
    promised = [other.coupon.symbol for other in market.day.files.actions if other.coupon is not None]
    if symbol in market.instruments or symbol in promised or symbol == market.rules.index.symbol:
        return Refusal("duplicate", f"{symbol} is already a symbol", "5.076")
    if any(item.listing.futures_root == root_of(symbol) for item in market.instruments.values()):
        return Refusal("duplicate", f"{symbol} is kept for a series of futures", "MexDer II.1")
    if coupon.last_day < ex_date:
        return Refusal("bad-value", "the coupon's period must end on or after the ex-date", "5.076")
    return None


def record(market: Market, action: Action) -> None:
    """Announces the action. One whose ex-date is today takes effect at once (5.081)."""
    instrument, coupon = market.instruments[action.symbol], action.coupon
    lines = [f"{describe(action)}, with ex-date {action.ex_date} (5.076, 5.079)."]
    if coupon is not None:
        period = f"from then until {coupon.last_day}"
        cycle = f"T+{market.rules.cancellation.settlement_days}"
        lines.append(f"Its coupon trades as {coupon.symbol} {period}, and settles on {cycle}.")
    market.announce(action.symbol, f"Corporate action: {action.symbol}", lines)
    if action.ex_date > market.day.today:
        market.day.files.actions.append(action)
    elif _adjusts(action):
        _apply(market, instrument, action)
        reopening.reopen(market, instrument, None if coupon is None else market.instruments[coupon.symbol])


def withdraw(market: Market, action: Action) -> None:
    market.day.files.actions.remove(action)
    line = f"{describe(action)} no longer takes effect on {action.ex_date} (5.082)."
    market.announce(action.symbol, f"Corporate action withdrawn: {action.symbol}", [line])


def describe(action: Action) -> str:
    ratio = f", {action.new} new for {action.held} held" if action.held else ""
    return f"{action.kind}{ratio}{f', at {show_price(action.price)}' if action.price else ''}"


def apply_due(market: Market, today: date) -> None:
    """Call between sessions, while each symbol's `close` is what the next one will open from."""
    files = market.day.files
    due = [action for action in files.actions if action.ex_date <= today]
    files.actions = [action for action in files.actions if action.ex_date > today]
    for action in due:
        instrument = market.instruments.get(action.symbol)
        if instrument is not None and _adjusts(action):
            _apply(market, instrument, action)


def _adjusts(action: Action) -> bool:
    return action.kind != "cash-dividend"  # 5.078 I is repealed


def shares_factor(action: Action) -> Fraction:
    """How many shares there are afterwards, for each one before."""
    if action.kind in ADDING:
        return Fraction(action.held + action.new, action.held)
    return Fraction(action.new, action.held) if action.kind in SWAPPING else Fraction(1)


def _adjust(close: int, action: Action) -> Fraction:
    if action.kind in PAYING:
        return Fraction(close - action.price)
    paid_in = Fraction(action.price * action.new, action.held) if action.kind == "subscription" else 0
    return (close + paid_in) / shares_factor(action)


def adjusted_price(instrument: Instrument, close: int, action: Action) -> int:
    exact = min(_adjust(close, action), Fraction(MAX_PRICE))
    return instrument.grid.nearest(exact.numerator, exact.denominator)


def _apply(market: Market, instrument: Instrument, action: Action) -> None:
    before, factor = instrument.standing.close, shares_factor(action)
    after = instrument.standing.close = adjusted_price(instrument, before, action)
    instrument.standing.adjustments.append(action)
    cancel_orders(instrument)
    listing = instrument.listing
    instrument.listing = replace(
        listing,
        index_shares=_scale(listing.index_shares, factor),
        avg_volume=_scale(listing.avg_volume, factor),
    )
    lines = [
        f"{describe(action)}: it opens from {show_price(after)}, not {show_price(before)} (5.078, 5.079)."
    ]
    change = max(_adjust(before, action), Fraction(1)) / before
    for other in list(market.instruments.values()):
        if other.listing.underlying == action.symbol and other.listing.strike:
            lines.append(_adjust_warrant(other, change))
    for series in instrument.series:
        if not market.is_over(series):  # MexDer VI.2
            lines.append(_adjust_series(series, change))
    coupon = action.coupon
    if coupon is not None and coupon.symbol not in market.instruments:
        price = coupon.price or instrument.grid.nearest(before - after)
        listed = add_instrument(market, Listing(coupon.symbol, "coupon", price, underlying=action.symbol))
        listed.standing.last_day = coupon.last_day
        lines.append(f"{coupon.symbol} opens from {show_price(price)} (5.075 V d).")
    adjusted = Adjusted(action, before, after)
    market.tape.record(adjusted, action.number, 0, after)
    market.tape.keeper.hear(adjusted)
    market.announce(action.symbol, f"Adjusted price: {action.symbol}", lines)


def cancel_orders(instrument: Instrument) -> None:
    for order in instrument.orders():
        instrument.end(order, Status.CANCELLED, "corporate-action: the price is adjusted (5.033)")


def _adjust_series(series: Instrument, change: Fraction) -> str:
    before = series.standing.close
    exact = min(before * change, Fraction(MAX_PRICE))
    after = series.standing.close = series.grid.nearest(exact.numerator, exact.denominator)
    cancel_orders(series)
    return f"{series.symbol} opens from {show_price(after)}, not {show_price(before)} (MexDer VI.2)."


def _adjust_warrant(warrant: Instrument, change: Fraction) -> str:
    """5.085: the strike follows the underlying, and strike times shares per warrant stays as it was."""
    listing = warrant.listing
    strike = min(_scale(listing.strike, change) or 1, MAX_PRICE)
    ratio = min(max(divide(listing.ratio * (listing.strike or 0), strike), 1), MAX_PRICE)
    warrant.listing = replace(listing, strike=strike, ratio=ratio)
    return f"{warrant.symbol} now has a strike of {show_price(strike)} on {show_price(ratio)} shares (5.085)."


def _scale(value: int | None, factor: Fraction) -> int | None:
    return value and min(max(divide(value * factor.numerator, factor.denominator), 1), MAX_QUANTITY * 1000)
