"""The open futures orders, summed by account as they change, so that no position check passes over them."""

from remate.config.settings import HOUSE_LINK
from remate.engine.orders.order import Order, Side


def key_of(order: Order) -> str:
    """Of an accepted order. Only an account's whole key holds a slash."""
    member, name = order.owner.member, order.account
    return name if "/" in name else f"{member}/{name or member}"


def is_close_out(order: Order) -> bool:
    return order.owner.link == HOUSE_LINK


class Resting:
    def __init__(self) -> None:
        self.counted: dict[Order, tuple[str, int]] = {}  # each order's account and open contracts
        self._sums: dict[tuple[str, bool], dict[str, int]] = {}  # by account and whether buying, then series

    def follow(self, order: Order) -> None:
        """Call whenever the order's open quantity or its account may have changed."""
        if order in self.counted:
            key, contracts = self.counted.pop(order)
            self._add(key, order, -contracts)
        if order.left and not is_close_out(order):
            key = key_of(order)
            self.counted[order] = (key, order.left)
            self._add(key, order, order.left)

    def of(self, keys: list[str], buying: bool, but: Order | None) -> dict[str, int]:
        total: dict[str, int] = {}
        for key in keys:
            for symbol, contracts in self._sums.get((key, buying), {}).items():
                total[symbol] = total.get(symbol, 0) + contracts
        if but is not None and key_of(but) in keys:
            total[but.symbol] -= but.left
        return total

    def _add(self, key: str, order: Order, contracts: int) -> None:
        side = (key, order.side is Side.BUY)
        sums = self._sums.setdefault(side, {})
        sums[order.symbol] = sums.get(order.symbol, 0) + contracts
        if not sums[order.symbol]:
            del sums[order.symbol]
        if not sums:
            del self._sums[side]
