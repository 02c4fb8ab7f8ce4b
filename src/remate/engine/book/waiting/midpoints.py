"""One side of the hidden midpoint book (5.047.05)."""

from sortedcontainers import SortedList

from remate.engine.orders.order import Home, Order, Side
from remate.engine.prices import UNLIMITED

# Larger quantity first, then time: the negated open quantity, and the folio.
_Priority = tuple[int, int]


class MidpointSide(Home):
    """Orders whose limit admits the present price are ready.

    A new price touches only those that it changes.
    """

    def __init__(self, side: Side) -> None:
        self.count = 0
        self._sign = 1 if side is Side.BUY else -1
        self._price = UNLIMITED + 1  # signed, as limits are, so that a higher limit admits more
        self._orders: dict[int, Order] = {}
        self._limits: SortedList[tuple[int, int]] = SortedList()
        self._priorities: dict[int, _Priority] = {}
        self._ready: SortedList[_Priority] = SortedList()
        self._ready_of: dict[str, SortedList[_Priority]] = {}

    def add(self, order: Order) -> None:
        self._orders[order.folio] = order
        self._limits.add((self._reach(order), order.folio))
        self.count += 1
        order.home = self
        if self._reach(order) >= self._price:
            self._wake(order, order.left)

    def remove(self, order: Order) -> None:
        if order.folio in self._priorities:
            self._rest(order)
        del self._orders[order.folio]
        self._limits.remove((self._reach(order), order.folio))
        self.count -= 1
        order.home = None

    def shrink(self, order: Order, quantity: int) -> None:
        if order.folio in self._priorities:
            self._wake(order, self._rest(order) - quantity)

    def set_price(self, price: int) -> None:
        before, self._price = self._price, price * self._sign
        low, high = min(before, self._price), max(before, self._price)
        for _, folio in self._limits.irange((low, 0), (high, 0)):
            order = self._orders[folio]
            if self._price < before:
                self._wake(order, order.left)
            else:
                self._rest(order)

    def best(self, member: str = "") -> Order | None:
        """The ready order with priority, of one member or of any."""
        ready = self._ready_of.get(member) if member else self._ready
        return self._orders[ready[0][1]] if ready else None

    def ready_members(self) -> set[str]:
        return set(self._ready_of)

    def orders(self) -> list[Order]:
        return list(self._orders.values())

    def _reach(self, order: Order) -> int:
        return order.limit * self._sign if order.limit else UNLIMITED

    def _wake(self, order: Order, left: int) -> None:
        priority = self._priorities[order.folio] = (-left, order.folio)
        self._ready.add(priority)
        if order.owner.member not in self._ready_of:
            self._ready_of[order.owner.member] = SortedList()
        self._ready_of[order.owner.member].add(priority)

    def _rest(self, order: Order) -> int:
        """Returns the open quantity that it was ranked by."""
        priority, own = self._priorities.pop(order.folio), self._ready_of[order.owner.member]
        self._ready.remove(priority)
        own.remove(priority)
        if not own:
            del self._ready_of[order.owner.member]
        return -priority[0]
