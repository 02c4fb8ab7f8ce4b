"""One side of the at-close or day-VWAP book: first in, first out (5.046)."""

from remate.engine.book.frontier import Frontier
from remate.engine.book.levels import Level
from remate.engine.orders.order import Home, Order


class Queue(Home):
    def __init__(self) -> None:
        self.level = Level(0)
        self.frontier = Frontier(self.level)
        self._places = 0

    def add(self, order: Order) -> None:
        self._places += 1
        order.place = self._places
        order.home = self
        self.level.append(order)

    def remove(self, order: Order) -> None:
        self.frontier.notice(order, order.filled - order.quantity, True)
        self.level.remove(order)
        order.home = None

    def shrink(self, order: Order, quantity: int) -> None:
        self.level.quantity -= quantity
        self.frontier.notice(order, -quantity, False)

    def orders(self) -> list[Order]:
        return self.level.orders()
