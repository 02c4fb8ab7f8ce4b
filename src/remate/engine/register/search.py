"""Tells which orders have a ClOrdID, without unpacking those that have another."""

from remate.engine.orders.order import Owner
from remate.engine.register.orders import Register
from remate.engine.register.rows import may_hold, unpack


class Search:
    """It searches a page once for each owner, and is good until the register changes."""

    def __init__(self, register: Register, client_id: str) -> None:
        self._register = register
        self._client_id = client_id
        self._ids: list[dict[bytes, list[int]]] = [{} for _ in register.owners]  # by owner and page

    def names(self, owner: Owner, order_id: int) -> bool:
        page = self._register.page_of(order_id)
        if page is None:
            order = self._register.find(order_id)
            return order is not None and order.client_id == self._client_id
        known = self._ids[owner.number]
        ids = known.get(page)
        if ids is None:
            orders = unpack(page, self._register.owners) if may_hold(page, owner, self._client_id) else []
            ids = known[page] = [order.id for order in orders if order.client_id == self._client_id]
        return order_id in ids
