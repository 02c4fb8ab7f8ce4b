"""Whether an order may be entered, changed or cancelled now."""

from remate.engine.day import phases
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders import iceberg, short_sales, validity
from remate.engine.orders.kinds.kind import Kind
from remate.engine.orders.kinds.table import kind_of
from remate.engine.orders.order import Order
from remate.engine.orders.terms import Style
from remate.engine.refusal import Refusal


def check_entry(market: Market, instrument: Instrument, order: Order) -> Refusal | None:
    if order.is_plain:
        return check_phase(instrument, phases.IMMEDIATE if order.is_immediate else phases.LIMIT)
    kind = kind_of(order)
    return (
        _check_combination(kind, order)
        or check_phase(instrument, kind.action)
        or (check_phase(instrument, phases.IMMEDIATE) if order.is_immediate else None)
        or validity.check(market, order)
        or iceberg.check(instrument, order)
        or short_sales.check(instrument, order)
        or kind.check(market, instrument, order)
    )


def check_cancel(instrument: Instrument, order: Order) -> Refusal | None:
    refusal = check_phase(instrument, phases.CANCEL)
    if refusal is not None:
        return refusal
    assigned = pre_assigned(instrument, order)
    return _frozen(order, assigned) if assigned else None


def check_change(market: Market, instrument: Instrument, order: Order, wanted: Order) -> Refusal | None:
    refusal = check_phase(instrument, phases.MODIFY)
    if refusal is not None:
        return refusal
    if wanted.style is not order.style:
        return Refusal("mismatch", f"a {order.style.value} order cannot become another type", "5.032")
    if wanted.quantity <= order.filled:
        sentence = f"the quantity is the new total, and {order.filled} are already filled"
        return Refusal("below-filled", sentence, "5.032")
    assigned, stays = pre_assigned(instrument, order), keeps_folio(order, wanted)
    # 10.011: the order that broke the static range may shrink, down to what is pre-assigned.
    breach = instrument.standing.breach
    may_shrink = stays and breach is not None and breach.order_id == order.id
    if assigned and not (may_shrink and wanted.quantity - order.filled >= assigned):
        return _frozen(order, assigned)
    return None if stays else check_entry(market, instrument, wanted)


def keeps_folio(order: Order, wanted: Order) -> bool:
    """5.032: only a smaller quantity keeps the folio."""
    return (
        wanted.quantity <= order.quantity
        and wanted.limit == order.limit
        and wanted.duration is order.duration
        and wanted.account == order.account
        and wanted.terms == order.terms
    )


def pre_assigned(instrument: Instrument, order: Order) -> int:
    return kind_of(order).pre_assigned(instrument, order)


def check_phase(instrument: Instrument, action: int) -> Refusal | None:
    if instrument.allowed & action:
        return None
    if instrument.underlying is not None and (refusal := _forbid_for_a_series(instrument, action)):
        return refusal
    return phases.forbid(instrument.symbol, instrument.phase, action)


def _forbid_for_a_series(series: Instrument, action: int) -> Refusal | None:
    """Where the phase alone would not explain it."""
    if sentence := series.explain_period():
        return Refusal("phase", sentence, "MexDer III.5")
    if series.phase not in (phases.Phase.CONTINUOUS, phases.Phase.AFTER_CLOSE, phases.Phase.SECOND_STAGE):
        return None
    if action == phases.CLOSING:
        sentence = f"{series.symbol} trades at its settlement price only in the second stage after the close"
        return Refusal("phase", sentence, "MexDer III.3")
    if not action & phases.allowed_for_futures(phases.Phase.CONTINUOUS):
        return Refusal("phase", f"a future takes no {phases.ACTION_NAMES[action]}", "MexDer II.5")
    return None


def _check_combination(kind: Kind, order: Order) -> Refusal | None:
    style = order.style.value
    if order.duration not in kind.durations:
        allowed = " or ".join(duration.value for duration in kind.durations)
        return Refusal(
            "combination", f"a {style} order can be {allowed}, not {order.duration.value}", "5.029"
        )
    if order.show and (order.is_immediate or not kind.may_hide):
        return Refusal(
            "combination", "only an order that rests in the lit book can hide volume", "5.029.01 II"
        )
    if order.self_trade_id and not kind.is_lit:
        sentence = f"self-trades are prevented in the lit book only, where a {style} order never is"
        return Refusal("combination", sentence, "5.041.01")
    return None


def _frozen(order: Order, assigned: int) -> Refusal:
    if order.style is Style.AT_CLOSE or order.style is Style.DAY_VWAP:
        return Refusal("pre-assigned", f"{assigned} of the order has a counterpart", "5.045")
    return Refusal("pre-assigned", f"{assigned} of the order would trade if the auction ended now", "5.070")
