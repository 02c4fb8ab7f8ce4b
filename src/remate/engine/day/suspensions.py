"""Suspending and resuming a symbol or an issuer (10.002 to 10.017.05)."""

from typing import Final

from remate.engine.day import agenda
from remate.engine.day.flow import reconcile
from remate.engine.day.standing import Breach, Suspension
from remate.engine.instrument import Instrument
from remate.engine.listing import Listing
from remate.engine.market import Market
from remate.engine.orders import short_sales
from remate.engine.orders.order import Order, Side
from remate.engine.refusal import Refusal
from remate.engine.times import MINUTE

STATIC_RANGE: Final = "static-range"
FINANCIAL_INFORMATION: Final = "financial-information"

# Each cause that staff may give, in words, with its article.
STAFF_CAUSES: Final = {
    "relevant-event": ("a relevant event is being disclosed", "10.004"),
    "unusual-move": ("its price or volume has moved unusually", "10.012"),
    "missing-information": ("its issuer has not delivered required information", "10.015.01"),
    FINANCIAL_INFORMATION: ("its issuer's financial information is in question", "10.015.03"),
    "sic": ("of an event in its home market", "10.016"),
    "technology": ("of a technical fault", "10.017.01"),
    "review": ("some of its trades are under review", "5.074 XIV"),
}
_CAUSES: Final = STAFF_CAUSES | {STATIC_RANGE: ("an order went beyond its static range", "10.008")}


def explain(symbol: str, suspension: Suspension) -> str:
    words, article = _CAUSES[suspension.reason]
    return f"{suspension.reason}: {symbol} is suspended because {words} ({article})"


def suspend_for_range(market: Market, instrument: Instrument, order: Order) -> None:
    minutes = market.rules.ranges.suspension_minutes
    until = market.tape.now + minutes * MINUTE if minutes else 0
    instrument.standing.breach = Breach(order.side, order.id)
    instrument.set_static_base(instrument.figures.reference)  # 10.010 III
    _suspend(market, instrument, Suspension(STATIC_RANGE, until))
    if order.side is Side.SELL:
        short_sales.ban(instrument)
    if until:
        market.agenda.add(until, agenda.SUSPENSION_END, instrument.symbol)


def suspend(market: Market, instrument: Instrument, reason: str, whole_issuer: bool) -> list[str] | Refusal:
    """Returns the symbols that are now suspended for this reason."""
    if instrument.listing.kind == "etf":
        return Refusal(
            "not-allowed", f"{instrument.symbol} is an ETF, which is never suspended alone", "10.002"
        )
    group = instrument.issuer if whole_issuer or reason == FINANCIAL_INFORMATION else ""  # 10.015.04
    if group and instrument.underlying is not None:
        sentence = f"a series has no issuer; suspend {instrument.underlying.symbol}, and its futures stop too"
        return Refusal("not-allowed", sentence, "MexDer III.7")
    suspension = Suspension(reason, 0, group)
    targets = _of_issuer(market, group) if group else [instrument]
    targets = [target for target in targets if _gives_way(target.standing.suspension, suspension)]
    if not targets:
        return Refusal("suspended", f"{instrument.symbol} is already suspended", "10.003")
    for target in targets:
        _suspend(market, target, suspension)
    return [target.symbol for target in targets]


def add_instrument(market: Market, listing: Listing) -> Instrument:
    """10.006, 10.015.04: an issuer's suspension also covers what is listed while it lasts."""
    listed = market.add(listing)
    for other in market.instruments.values():
        suspension = other.standing.suspension
        if suspension is not None and suspension.group and listed in _of_issuer(market, suspension.group):
            listed.standing.suspension = suspension
            break
    return listed


def resume(market: Market, instrument: Instrument, by_auction: bool) -> list[str] | Refusal:
    """Lifts the symbol's suspension, from all that it covers. Returns those symbols."""
    suspension = instrument.standing.suspension
    if suspension is None and instrument.underlying is not None and instrument.suspension is not None:
        sentence = f"{instrument.symbol} resumes with its underlying; resume {instrument.underlying.symbol}"
        return Refusal("not-allowed", sentence, "MexDer III.7")
    if suspension is None:
        return Refusal("not-suspended", f"{instrument.symbol} is not suspended", "10.003")
    targets = [instrument]
    if suspension.group:
        targets = [other for other in market.instruments.values() if other.standing.suspension == suspension]
    refusal = None if by_auction else check_uncrossed(targets)
    if refusal is not None:
        return refusal
    for target in targets:
        lift(market, target, by_auction)
    return [target.symbol for target in targets]


def lift(market: Market, instrument: Instrument, by_auction: bool) -> None:
    standing = instrument.standing
    standing.suspension = None
    standing.needs_auction = by_auction
    if not by_auction:
        standing.breach = None
    reconcile(market, instrument)
    line = (
        f"The suspension of {instrument.symbol} is lifted; its phase is {instrument.phase.value} (5.075 V a)."
    )
    market.announce(instrument.symbol, f"Suspension lifted: {instrument.symbol}", [line])


def check_uncrossed(instruments: list[Instrument]) -> Refusal | None:
    for instrument in instruments:
        if instrument.is_crossed:
            sentence = f"the book of {instrument.symbol} is crossed, so it can only resume by auction"
            return Refusal("crossed", sentence, "5.061 III")
    return None


def _suspend(market: Market, instrument: Instrument, suspension: Suspension) -> None:
    instrument.standing.suspension = suspension
    reconcile(market, instrument)
    # 10.003 owes the cause to the public, and 5.075 V a to the other exchanges.
    lines = [explain(instrument.symbol, suspension)]
    if instrument.series:
        event = "no" if suspension.reason == STATIC_RANGE else "an"
        lines.append(f"Its futures stop with it (MexDer III.7). This is {event} extraordinary event (VII.1).")
    market.announce(instrument.symbol, f"Suspended: {instrument.symbol}", lines)


def _gives_way(present: Suspension | None, new: Suspension) -> bool:
    """A range suspension, which ends by itself, gives way to any; a symbol's own, to its issuer's."""
    if present is None or present.reason == STATIC_RANGE:
        return True
    return new != present and bool(new.group) and present.reason != FINANCIAL_INFORMATION


def _of_issuer(market: Market, issuer: str) -> list[Instrument]:
    """10.006: every series, and the warrants on them."""
    return [
        instrument
        for instrument in market.instruments.values()
        if instrument.listing.kind not in ("etf", "future")
        and issuer in (instrument.issuer, (instrument.listing.underlying or "").split(" ")[0])
    ]
