"""The FIX values for the market's own terms."""

from typing import Final

from remate.engine.order import Duration, Order, Side, Status

SIDES: Final = {"1": Side.BUY, "2": Side.SELL}
DURATIONS: Final = {
    "": Duration.DAY,
    "0": Duration.DAY,
    "3": Duration.IMMEDIATE,
    "4": Duration.ALL_OR_NOTHING,
}

# OrdRejReason(103) and CxlRejReason(102) by a refusal's code. Any other is 99.
ORDER_REASONS: Final = {
    "unknown-symbol": 1,
    "price-filter": 3,
    "quantity-filter": 3,
    "amount-filter": 3,
    "unknown-order": 5,
    "duplicate": 6,
    "unsupported": 11,
    "lot": 13,
}
CANCEL_REASONS: Final = {"too-late": 0, "unknown-order": 1, "unknown-symbol": 1, "duplicate": 6}


def side_code(side: Side) -> str:
    return "1" if side is Side.BUY else "2"


def duration_code(duration: Duration) -> str:
    if duration is Duration.DAY:
        return "0"
    return "3" if duration is Duration.IMMEDIATE else "4"


def progress_code(filled: int, quantity: int) -> str:
    """OrdStatus(39) of an order that nothing has removed."""
    if not filled:
        return "0"
    return "2" if filled == quantity else "1"


def status_code(order: Order) -> str:
    return "4" if order.status is Status.CANCELLED else progress_code(order.filled, order.quantity)
