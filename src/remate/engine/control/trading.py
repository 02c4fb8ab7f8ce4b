"""Staff's hand on one symbol's way of trading: auctions, schemes, ranges and their base."""

from typing import Final

from remate.engine.day import agenda
from remate.engine.day.flow import call_auction, reconcile
from remate.engine.day.phases import Phase, public_name
from remate.engine.day.standing import RangeChange, Stage
from remate.engine.day.starting import base_on_home_close
from remate.engine.instrument import Instrument
from remate.engine.listing import Scheme
from remate.engine.market import Market
from remate.engine.prices import MAX_PRICE, show_percent, show_price
from remate.engine.refusal import Refusal
from remate.engine.times import SECOND, show_time

_NO_AUCTIONS: Final = Refusal("not-allowed", "a future trades continuously, with no auctions", "MexDer II.5")


def call_staff_auction(market: Market, instrument: Instrument, seconds: int) -> Refusal | None:
    if instrument.underlying is not None:
        return _NO_AUCTIONS
    if instrument.phase is not Phase.CONTINUOUS:
        sentence = f"an auction is called from continuous trading, not in {public_name(instrument.phase)}"
        return Refusal("phase", sentence, "5.061")
    call_auction(market, instrument, Phase.AUCTION, market.tape.now + seconds * SECOND)
    reconcile(market, instrument)
    return None


def set_scheme(market: Market, instrument: Instrument, scheme: Scheme) -> Refusal | None:
    """An auction in progress runs to its end (5.003, 5.007)."""
    standing = instrument.standing
    if instrument.underlying is not None:
        return _NO_AUCTIONS
    if standing.scheme == scheme and not (standing.is_stale and scheme == "continuous"):
        return Refusal("no-change", f"{instrument.symbol} is already on the {scheme} scheme", "5.007")
    standing.scheme = scheme
    standing.is_stale = False
    reconcile(market, instrument)
    line = f"{instrument.symbol} moves to the {scheme} scheme (5.007, 5.075 V b)."
    market.announce(instrument.symbol, f"Scheme changed: {instrument.symbol}", [line])
    return None


def change_ranges(market: Market, instruments: list[Instrument], change: RangeChange) -> None:
    """10.009, 10.009.01: the notice goes out before the change.

    Where periods overlap, the later one rules.
    """
    widths = (("static", change.static), ("dynamic", change.dynamic))
    lines = [
        f"The {name} range is {show_percent(width) if width else 'lifted'} from {show_time(change.start)} "
        f"until {show_time(change.end)} (10.009, 10.009.01)."
        for name, width in widths
        if width is not None
    ]
    symbol = instruments[0].symbol if len(instruments) == 1 else ""
    names = [] if symbol else [instrument.symbol for instrument in instruments]
    market.announce(symbol, f"Ranges changed: {symbol or 'several symbols'}", lines + names)
    for instrument in instruments:
        instrument.standing.range_changes.append(change)
        if change.start > market.tape.now:
            market.agenda.add(change.start, agenda.RANGE_CHANGE, instrument.symbol)
        market.agenda.add(change.end, agenda.RANGE_CHANGE, instrument.symbol)
        instrument.draw_ranges()
        reconcile(market, instrument)


def set_home_close(market: Market, instrument: Instrument, price: int) -> Refusal | None:
    """10.010 VII: before the open it counts at once, and otherwise waits for the next session."""
    symbol, standing = instrument.symbol, instrument.standing
    if instrument.listing.kind != "sic":
        return Refusal("not-allowed", f"{symbol} is not in the international quotation system", "10.010 VII")
    if not 0 < price <= MAX_PRICE:
        sentence = "the price must be above zero, and one that an order could have"
        return Refusal("bad-value", sentence, "10.010 VII")
    if market.day.hours["sic"] and market.stage_of(instrument) < Stage.OPEN:
        base_on_home_close(market, instrument, price)
        reconcile(market, instrument)
        base = f"{show_price(standing.static_base)} now"
    else:
        standing.home_close = price
        base = f"{show_price(price)} from the next session"
    line = f"The static range is drawn around {base} (10.010 VII)."
    market.announce(symbol, f"Home market's close: {symbol}", [line])
    return None
