"""One side of the electronic book (Libro Electrónico): price levels, each a queue in time order (5.034)."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import islice

from mypy_extensions import mypyc_attr

from remate.engine.book.ranks import Ranks
from remate.engine.orders.order import Home, Order, Side


@mypyc_attr(acyclic=True)
class Level:
    def __init__(self, price: int) -> None:
        self.price = price
        self.quantity = 0
        self.hidden = 0  # the part of `quantity` that icebergs do not show
        self.count = 0
        self.unpegged = 0
        self.first: Order | None = None
        self.last: Order | None = None

    def append(self, order: Order) -> None:
        order.ahead = self.last
        if self.last is None:
            self.first = order
        else:
            self.last.behind = order
        self.last = order
        self.quantity += order.quantity - order.filled
        self.hidden += order.hidden
        self.count += 1
        self.unpegged += not order.is_pegged

    def remove(self, order: Order) -> None:
        if order.ahead is None:
            self.first = order.behind
        else:
            order.ahead.behind = order.behind
        if order.behind is None:
            self.last = order.ahead
        else:
            order.behind.ahead = order.ahead
        order.ahead = order.behind = None
        self.quantity -= order.quantity - order.filled
        self.hidden -= order.hidden
        self.count -= 1
        self.unpegged -= not order.is_pegged

    def orders(self) -> list[Order]:
        orders = []
        order = self.first
        while order is not None:
            orders.append(order)
            order = order.behind
        return orders


class Watcher(ABC):
    @abstractmethod
    def notice(self, order: Order, change: int, is_leaving: bool) -> None:
        """The order's open quantity in the book changes by this much. It is still in its level."""


class BookSide(Home):
    def __init__(self, side: Side) -> None:
        self.side = side
        self.best: Level | None = None
        self.levels: dict[int, Level] = {}
        # The prices whose level changed, noted only while somebody publishes them.
        self.touched: set[int] | None = None
        self.watcher: Watcher | None = None
        self._places = 0
        # Prices are ranked so that the best of either side is the highest, where a list is cheapest to edit.
        self.sign = 1 if side is Side.BUY else -1
        self._ranks = Ranks()
        # The ranks of the levels with an order that is not pegged, kept once they have been asked for.
        self._unpegged: Ranks | None = None

    def is_within(self, price: int, limit: int) -> bool:
        """Whether an opposite order limited to `limit` may trade with this side's `price` (5.035)."""
        return price >= limit if self.side is Side.BUY else price <= limit

    def add(self, order: Order) -> None:
        level = self.levels.get(order.price)
        if level is None:
            level = self.levels[order.price] = Level(order.price)
            self._ranks.add(order.price * self.sign)
            if self.best is None or self.is_within(order.price, self.best.price):
                self.best = level
        self._places += 1
        order.place = self._places
        order.home = self
        if order.show:
            order.hidden = max(order.left - order.show, 0)
        level.append(order)
        if self._unpegged is not None and level.unpegged == 1 and not order.is_pegged:
            self._unpegged.add(order.price * self.sign)
        self._note(order, order.quantity - order.filled, False)

    def remove(self, order: Order) -> None:
        level = self.levels[order.price]
        self._note(order, order.filled - order.quantity, True)
        level.remove(order)
        order.home = None
        order.hidden = 0
        if self._unpegged is not None and not level.unpegged and not order.is_pegged:
            self._unpegged.remove(order.price * self.sign)
        if level.count:
            return
        del self.levels[order.price]
        self._ranks.remove(order.price * self.sign)
        if level is self.best:
            self.best = self.levels[self._ranks.best * self.sign] if self.levels else None

    def shrink(self, order: Order, quantity: int) -> None:
        self.levels[order.price].quantity -= quantity
        self._note(order, -quantity, False)

    def unhide(self, order: Order, quantity: int) -> None:
        """Takes up to that much off an iceberg's hidden part; a negative quantity hides more."""
        quantity = min(quantity, order.hidden)
        order.hidden -= quantity
        self.levels[order.price].hidden -= quantity

    def move(self, order: Order, price: int) -> None:
        """To the back of the level at that price."""
        home = order.home
        self.remove(order)
        order.price = price
        self.add(order)
        order.home = home

    def refill(self, order: Order) -> None:
        """5.029.01 II: once an iceberg's shown part is gone, the next one takes the last place."""
        if order.left <= order.hidden:
            self.move(order, order.price)

    def best_unpegged(self) -> int:
        """The best price among the orders that are not pegged; 0 if there is none."""
        if self._unpegged is None:
            self._unpegged = Ranks()
            for level in self.depth():
                if level.unpegged:
                    self._unpegged.add(level.price * self.sign)
        return self._unpegged.best * self.sign

    def first(self) -> Order:
        """The order with priority, on a side that is not empty."""
        assert self.best is not None
        assert self.best.first is not None
        return self.best.first

    def depth(self, most: int = 0) -> list[Level]:
        """The levels, best first; all of them if `most` is 0."""
        return [self.levels[rank * self.sign] for rank in islice(self._ranks.best_first(), most or None)]

    def levels_within(self, limit: int) -> Iterator[Level]:
        for rank in self._ranks.best_first():
            if rank < limit * self.sign:
                return
            yield self.levels[rank * self.sign]

    def orders(self) -> list[Order]:
        return [order for level in self.depth() for order in level.orders()]

    def _note(self, order: Order, change: int, is_leaving: bool) -> None:
        if self.touched is not None:
            self.touched.add(order.price)
        if self.watcher is not None:
            self.watcher.notice(order, change, is_leaving)
