"""The FIX values for the market's own terms."""

from typing import Final

from remate.engine.orders.order import Order, Side, Status

SIDES: Final = {"1": Side.BUY, "2": Side.SELL, "5": Side.SELL}

# OrdRejReason(103) and CxlRejReason(102) by a refusal's code. Any other is 99.
ORDER_REASONS: Final = {
    "unknown-symbol": 1,
    "phase": 2,
    "suspended": 2,
    "price-filter": 3,
    "quantity-filter": 3,
    "amount-filter": 3,
    "unknown-order": 5,
    "duplicate": 6,
    "unsupported": 11,
    "combination": 11,
    "lot": 13,
}
CANCEL_REASONS: Final = {
    "too-late": 0,
    "unknown-order": 1,
    "unknown-symbol": 1,
    "duplicate": 6,
} | dict.fromkeys(("phase", "suspended", "pre-assigned"), 2)


def status_code(order: Order) -> str:
    """OrdStatus(39)."""
    if order.status is Status.OPEN:
        return "1" if order.filled > order.undone else "0"
    if order.status is Status.CANCELLED:
        return "4"
    return "2" if order.status is Status.FILLED else "C"
