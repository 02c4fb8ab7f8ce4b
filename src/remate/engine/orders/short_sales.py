"""Short sales (5.048 to 5.051). Whether a member is enabled is for the gateway to know."""

from remate.engine.instrument import Instrument
from remate.engine.orders.order import Order, Status
from remate.engine.prices import show_price
from remate.engine.refusal import Refusal


def check(instrument: Instrument, order: Order) -> Refusal | None:
    if order.terms.short is None:
        return None
    if not instrument.listing.short_sales:
        return Refusal("short-sale", f"{instrument.symbol} may not be sold short", "5.049")
    if _is_exempt(instrument, order):
        return None
    if instrument.standing.bans_short_sales:
        sentence = f"{instrument.symbol} fell through its static range, so it may not be sold short today"
        return Refusal("short-sale", sentence, "5.050")
    figures = instrument.figures
    least = figures.reference if figures.is_rising else figures.reference + 1
    if instrument.rules.orders.uptick and order.limit < least:
        how = "at or above" if figures.is_rising else "above"
        return Refusal(
            "short-sale", f"a short sale needs a limit {how} {show_price(figures.reference)}", "5.074 V"
        )
    return None


def ban(instrument: Instrument) -> None:
    """5.050: after a downward static suspension, for the rest of the day."""
    instrument.standing.bans_short_sales = True
    for order in instrument.orders():
        if order.terms.short is not None and not _is_exempt(instrument, order):
            instrument.end(order, Status.CANCELLED, "short-sale: banned after a downward suspension (5.050)")


def _is_exempt(instrument: Instrument, order: Order) -> bool:
    short = order.terms.short
    assert short is not None
    return short.is_market_making or short.hedges_warrants or instrument.listing.kind == "sic"
