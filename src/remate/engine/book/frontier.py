"""How far into a queue of orders a given quantity reaches."""

from remate.engine.book.levels import Level
from remate.engine.orders.order import Order


class Frontier:
    """It remembers one order and the quantity ahead of it, so each answer is a short walk from the last."""

    def __init__(self, level: Level) -> None:
        self._level = level
        self._order: Order | None = None
        self._ahead = 0

    def share(self, order: Order, room: int) -> int:
        """How much of the order is filled if `room` is given out from the front."""
        edge = self._order or self._level.first
        assert edge is not None
        while self._ahead > room and edge.ahead is not None:
            edge = edge.ahead
            self._ahead -= edge.left
        while self._ahead + edge.left <= room and edge.behind is not None:
            self._ahead += edge.left
            edge = edge.behind
        self._order = edge
        if order is edge:
            return min(room - self._ahead, order.left)
        return order.left if order.place < edge.place else 0

    def notice(self, order: Order, change: int, is_leaving: bool) -> None:
        """Call while the order is still in the queue."""
        if self._order is None:
            return
        if order.place < self._order.place:
            self._ahead += change
        elif order is self._order and is_leaving:
            self._order = order.behind or order.ahead
            if order.behind is None and order.ahead is not None:
                self._ahead -= order.ahead.left
