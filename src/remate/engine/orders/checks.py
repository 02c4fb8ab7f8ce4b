"""Whether the phase lets an order be entered, changed or cancelled."""

from remate.engine.day import phases
from remate.engine.instrument import Instrument
from remate.engine.order import Duration, Order
from remate.engine.refusal import Refusal


def check_entry(instrument: Instrument, order: Order) -> Refusal | None:
    return _check_phase(instrument, phases.LIMIT if order.duration is Duration.DAY else phases.IMMEDIATE)


def check_cancel(instrument: Instrument, order: Order) -> Refusal | None:
    refusal = _check_phase(instrument, phases.CANCEL)
    if refusal is not None or instrument.ladder is None:
        return refusal
    assigned = pre_assigned(instrument, order)
    return _frozen(assigned) if assigned else None


def check_change(instrument: Instrument, order: Order, wanted: Order) -> Refusal | None:
    refusal = _check_phase(instrument, phases.MODIFY) or check_entry(instrument, wanted)
    if refusal is not None:
        return refusal
    if wanted.quantity <= order.filled:
        sentence = f"the quantity is the new total, and {order.filled} are already filled"
        return Refusal("below-filled", sentence, "5.032")
    assigned = pre_assigned(instrument, order)
    if not assigned:
        return None
    # 10.011: the order that broke the static range may shrink, down to what is pre-assigned.
    breach = instrument.standing.breach
    may_shrink = breach is not None and breach.order_id == order.id and keeps_folio(order, wanted)
    return None if may_shrink and wanted.quantity - order.filled >= assigned else _frozen(assigned)


def keeps_folio(order: Order, wanted: Order) -> bool:
    """5.032: only a smaller quantity keeps the folio."""
    return (
        wanted.quantity <= order.quantity
        and wanted.price == order.price
        and wanted.duration is order.duration
        and wanted.account == order.account
    )


def pre_assigned(instrument: Instrument, order: Order) -> int:
    """How much of the order would trade if the auction ended now."""
    ladder, indication = instrument.ladder, instrument.indication()
    return 0 if ladder is None or indication is None else ladder.assigned(order, indication)


def _check_phase(instrument: Instrument, action: int) -> Refusal | None:
    return None if instrument.allowed & action else phases.forbid(instrument.symbol, instrument.phase, action)


def _frozen(assigned: int) -> Refusal:
    return Refusal("pre-assigned", f"{assigned} of the order would trade if the auction ended now", "5.070")
