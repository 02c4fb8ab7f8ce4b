"""What happened. Reports to members and public market data are both made from these."""

from __future__ import annotations

from remate.engine.order import Order


class Event:
    symbol: str


class Accepted(Event):
    def __init__(self, order: Order) -> None:
        self.symbol = order.symbol
        self.order = order


class Replaced(Event):
    """The order's fills are noted as they stood, since it may trade before the event is read."""

    def __init__(self, order: Order, former_id: str) -> None:
        self.symbol = order.symbol
        self.order = order
        self.former_id = former_id
        self.filled = order.filled
        self.value = order.value


class Cancelled(Event):
    """`former_id` is set if its owner asked for this very cancel, and `reason` if not."""

    def __init__(self, order: Order, former_id: str, reason: str) -> None:
        self.symbol = order.symbol
        self.order = order
        self.former_id = former_id
        self.reason = reason


class Fill:
    """One party to a trade, with its totals just after it."""

    def __init__(self, order: Order) -> None:
        self.order = order
        self.filled = order.filled
        self.value = order.value


class Traded(Event):
    def __init__(
        self, number: int, time: int, quantity: int, price: int, incoming: Order, resting: Order
    ) -> None:
        self.symbol = resting.symbol
        self.number = number
        self.time = time
        self.quantity = quantity
        self.price = price
        self.incoming = Fill(incoming)
        self.resting = Fill(resting)
        self.is_cross = incoming.owner.member == resting.owner.member  # 5.041.01
