"""The best-limit orders of one side. They show in the lit book, and are indexed here by their limit."""

from sortedcontainers import SortedList

from remate.engine.book.levels import BookSide
from remate.engine.orders.order import Home, Order
from remate.engine.orders.style import Style
from remate.engine.prices import UNLIMITED


class PegGroup:
    """Orders that follow the same price. Each shows at that price, or at its limit if that is worse."""

    def __init__(self, style: Style, offset: int) -> None:
        self.style = style
        self.offset = offset
        self.followed = -UNLIMITED  # as a rank; at first, so low that every order is looked at
        self.limits: SortedList[tuple[int, int]] = SortedList()  # each limit's rank, with the order's id


class PegSide(Home):
    def __init__(self, side: BookSide) -> None:
        self.side = side
        self.count = 0
        self.groups: dict[tuple[str, int], PegGroup] = {}
        self._orders: dict[int, Order] = {}

    def add(self, order: Order) -> None:
        self.side.add(order)
        order.home = self
        if _key(order) not in self.groups:
            self.groups[_key(order)] = PegGroup(order.style, order.terms.offset)
        self.groups[_key(order)].limits.add((order.limit * self.side.sign, order.id))
        self._orders[order.id] = order
        self.count += 1

    def remove(self, order: Order) -> None:
        self.side.remove(order)
        group = self.groups[_key(order)]
        group.limits.remove((order.limit * self.side.sign, order.id))
        if not group.limits:
            del self.groups[_key(order)]
        del self._orders[order.id]
        self.count -= 1

    def shrink(self, order: Order, quantity: int) -> None:
        self.side.shrink(order, quantity)

    def reaching(self, group: PegGroup, rank: int) -> list[Order]:
        """The group's orders whose limit is at least that good."""
        return [self._orders[order_id] for _, order_id in group.limits.irange((rank, 0))]

    def by_priority(self, orders: list[Order]) -> list[Order]:
        sign = self.side.sign
        return sorted(orders, key=lambda order: (-order.price * sign, order.place))


def _key(order: Order) -> tuple[str, int]:
    return order.style.value, order.terms.offset
