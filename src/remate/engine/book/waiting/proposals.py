"""Blocks that wait for the other member to confirm them (5.057)."""

from remate.engine.orders.order import Home, Order, Side

# The member, its counterparty, and the member's side, quantity and price.
_Key = tuple[str, str, bool, int, int]


class Proposals(Home):
    def __init__(self) -> None:
        self._waiting: dict[_Key, list[Order]] = {}

    def add(self, order: Order) -> None:
        self._waiting.setdefault(_key(order), []).append(order)
        order.home = self

    def remove(self, order: Order) -> None:
        key = _key(order)
        self._waiting[key].remove(order)
        if not self._waiting[key]:
            del self._waiting[key]
        order.home = None

    def shrink(self, order: Order, quantity: int) -> None:
        """A block trades whole or not at all."""

    def confirmed_by(self, order: Order) -> Order | None:
        member, counterparty, is_buy, quantity, price = _key(order)
        waiting = self._waiting.get((counterparty, member, not is_buy, quantity, price))
        return waiting[0] if waiting else None

    def orders(self) -> list[Order]:
        return sorted(
            (order for orders in self._waiting.values() for order in orders), key=lambda order: order.id
        )


def _key(order: Order) -> _Key:
    return order.owner.member, order.terms.counterparty, order.side is Side.BUY, order.quantity, order.price
