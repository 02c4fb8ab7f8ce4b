"""Suspending and resuming a symbol or an issuer (10.002 to 10.017.05)."""

from typing import Final

from remate.engine.day import agenda
from remate.engine.day.flow import explain_static_base, reconcile
from remate.engine.day.standing import Breach, Stage, Suspension
from remate.engine.instrument import Instrument
from remate.engine.listing import Listing
from remate.engine.market import Market
from remate.engine.orders import short_sales
from remate.engine.orders.order import Order, Side
from remate.engine.refusal import Refusal
from remate.engine.times import MINUTE

STATIC_RANGE: Final = "static-range"
_ORDER_ERROR: Final = "order-error"
_FINANCIAL_INFORMATION: Final = "financial-information"
_SIC: Final = "sic"
# These never outlast the session (10.011), and are no extraordinary event for futures (MexDer VII.1).
RANGE_CAUSES: Final = (STATIC_RANGE, _ORDER_ERROR)

# Each cause that staff may give, in words, with its article.
STAFF_CAUSES: Final = {
    "relevant-event": ("a relevant event is being disclosed", "10.004"),
    _ORDER_ERROR: ("an order went beyond its dynamic range by a declared error", "10.009.01 II"),
    "unusual-move": ("its price or volume has moved unusually", "10.012"),
    "missing-information": ("its issuer has not delivered required information", "10.015.01"),
    _FINANCIAL_INFORMATION: ("its issuer's financial information is in question", "10.015.03"),
    _SIC: ("of an event that affects it as a foreign security", "10.016"),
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
    """Returns the symbols that are now suspended for this reason. Their other causes stay in force."""
    group = instrument.issuer if whole_issuer or reason == _FINANCIAL_INFORMATION else ""  # 10.015.04
    suspension = Suspension(reason, 0, group)
    refusal = _check_scope(instrument, suspension) or _check_cause(market, instrument, suspension)
    if refusal is not None:
        return refusal
    targets = _of_issuer(market, group) if group else [instrument]
    targets = [
        target
        for target in targets
        if not any(_covers(held, suspension) for held in target.standing.suspensions)
    ]
    if not targets:
        return Refusal("suspended", f"{instrument.symbol} is already suspended", "10.003")
    for target in targets:
        _suspend(market, target, suspension)
    return [target.symbol for target in targets]


def add_instrument(market: Market, listing: Listing) -> Instrument:
    """10.006, 10.015.04: an issuer's suspension also covers what is listed while it lasts."""
    listed = market.add(listing)
    in_force = [held for other in market.instruments.values() for held in other.standing.suspensions]
    listed.standing.set_suspensions(
        [held for held in dict.fromkeys(in_force) if held.group and _is_of_issuer(listed, held.group)]
    )
    return listed


def resume(market: Market, instrument: Instrument, reason: str, by_auction: bool) -> list[str] | Refusal:
    """Lifts the symbol's suspension for that reason, or else its latest, from all that it covers.

    Returns those symbols.
    """
    fitting = [held for held in instrument.standing.suspensions if reason in ("", held.reason)]
    if not fitting:
        return _nothing_to_lift(instrument, reason)
    suspension, targets = fitting[-1], [instrument]
    if suspension.group:
        targets = [other for other in market.instruments.values() if suspension in other.standing.suspensions]
    freed = [target for target in targets if not target.standing.earlier_suspensions]
    refusal = None if by_auction else check_uncrossed(freed)
    if refusal is not None:
        return refusal
    for target in targets:
        lift(market, target, suspension, by_auction)
    return [target.symbol for target in targets]


def lift(market: Market, instrument: Instrument, suspension: Suspension, by_auction: bool) -> None:
    standing, symbol = instrument.standing, instrument.symbol
    standing.set_suspensions([held for held in standing.suspensions if held != suspension])
    if standing.suspension is not None:
        reconcile(market, instrument)
        lines = [f"The suspension for {suspension.reason} is lifted.", explain(symbol, standing.suspension)]
        market.announce(symbol, f"Still suspended: {symbol}", lines)
        return
    standing.choose_resumption(by_auction)
    reconcile(market, instrument)
    line = f"The suspension of {symbol} is lifted; its phase is {instrument.phase.value} (5.075 V a)."
    market.announce(symbol, f"Suspension lifted: {symbol}", [line])


def check_uncrossed(instruments: list[Instrument]) -> Refusal | None:
    for instrument in instruments:
        if instrument.is_crossed:
            sentence = f"the book of {instrument.symbol} is crossed, so it can only resume by auction"
            return Refusal("crossed", sentence, "5.061 III")
    return None


def _check_scope(instrument: Instrument, suspension: Suspension) -> Refusal | None:
    if instrument.listing.kind == "etf":
        sentence = f"{instrument.symbol} is an ETF, which is never suspended alone"
        return Refusal("not-allowed", sentence, "10.002")
    if suspension.group and instrument.underlying is not None:
        sentence = f"a series has no issuer; suspend {instrument.underlying.symbol}, and its futures stop too"
        return Refusal("not-allowed", sentence, "MexDer III.7")
    return None


def _check_cause(market: Market, instrument: Instrument, suspension: Suspension) -> Refusal | None:
    """The cause is made public with its article, so it must be one that the article gives this symbol."""
    symbol, reason = instrument.symbol, suspension.reason
    if reason == _SIC and instrument.listing.kind != "sic":
        sentence = f"{symbol} is not in the international quotation system; give another reason"
    elif reason == _ORDER_ERROR and suspension.group:
        sentence = "an order's error suspends its own symbol, not the issuer"
    elif reason == _ORDER_ERROR and not _has_dynamic_range(market, instrument):
        sentence = f"{symbol} has no dynamic range for an order to go beyond; give another reason"
    elif reason == _ORDER_ERROR and market.stage_of(instrument) is not Stage.OPEN:
        sentence = f"the session of {symbol} is not open, and such a suspension ends with it"
    else:
        return None
    return Refusal("not-allowed", sentence, STAFF_CAUSES[reason][1])


def _has_dynamic_range(market: Market, instrument: Instrument) -> bool:
    instrument.ranges.refresh(instrument.figures, market.tape.now)
    return instrument.ranges.dynamic_low > 0


def _nothing_to_lift(instrument: Instrument, reason: str) -> Refusal:
    symbol, underlying = instrument.symbol, instrument.underlying
    if underlying is not None and underlying.suspension is not None:
        sentence = f"{symbol} resumes with its underlying; resume {underlying.symbol}"
        return Refusal("not-allowed", sentence, "MexDer III.7")
    return Refusal("not-suspended", f"{symbol} is not suspended{reason and f' for {reason}'}", "10.003")


def _suspend(market: Market, instrument: Instrument, suspension: Suspension) -> None:
    standing = instrument.standing
    others = [held for held in standing.suspensions if not _covers(suspension, held)]
    standing.set_suspensions([*others, suspension])
    reconcile(market, instrument)
    # 10.003 owes the cause to the public, and 5.075 V a to the other exchanges.
    lines = [explain(instrument.symbol, suspension)]
    if suspension.reason == STATIC_RANGE:
        lines.append(explain_static_base(instrument))
    if instrument.series:
        event = "no" if suspension.reason in RANGE_CAUSES else "an"
        lines.append(f"Its futures stop with it (MexDer III.7). This is {event} extraordinary event (VII.1).")
    market.announce(instrument.symbol, f"Suspended: {instrument.symbol}", lines)


def _covers(one: Suspension, other: Suspension) -> bool:
    """Whether `other` adds nothing to `one`: it ends sooner by itself, or has the same cause and no more."""
    if other.reason in RANGE_CAUSES:
        return one.reason != STATIC_RANGE
    return one.reason == other.reason and other.group in ("", one.group)


def _of_issuer(market: Market, issuer: str) -> list[Instrument]:
    return [instrument for instrument in market.instruments.values() if _is_of_issuer(instrument, issuer)]


def _is_of_issuer(instrument: Instrument, issuer: str) -> bool:
    """10.006: every series, and the warrants on them."""
    listing = instrument.listing
    issuers = (instrument.issuer, (listing.underlying or "").split(" ")[0])
    return listing.kind not in ("etf", "future") and issuer in issuers
