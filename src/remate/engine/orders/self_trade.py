"""Self-trade prevention in continuous matching, between one member's orders that carry the same id."""

from collections.abc import Iterator
from typing import Final

from remate.engine.book.levels import Level
from remate.engine.instrument import Instrument
from remate.engine.orders.order import Order, Status
from remate.engine.orders.terms import Prevention

_REASON: Final = "self-trade: it would have traded with an order of the same member and id (5.041.01)"


def would_occur(order: Order, resting: Order) -> bool:
    return order.self_trade_id == resting.self_trade_id and order.owner.member == resting.owner.member


def prevent(instrument: Instrument, order: Order, resting: Order) -> None:
    """The incoming order's choice rules."""
    if order.terms.prevention is not Prevention.INCOMING:
        instrument.end(resting, Status.CANCELLED, _REASON)
    if order.terms.prevention is not Prevention.RESTING:
        instrument.end(order, Status.CANCELLED, _REASON)


def can_fill(order: Order, levels: Iterator[Level]) -> bool:
    wanted, stops = order.left, order.terms.prevention is not Prevention.RESTING
    for level in levels:
        hidden = 0  # an iceberg refills at the back, so behind any order that would stop this one
        resting = level.first
        while resting is not None and wanted > 0:
            if not would_occur(order, resting):
                wanted -= resting.left - resting.hidden
                hidden += resting.hidden
            elif stops:
                return False
            resting = resting.behind
        wanted -= hidden
        if wanted <= 0:
            return True
    return False
