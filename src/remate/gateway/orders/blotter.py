"""The orders and the spent ids of one link."""

from remate.engine.orders.order import Order
from remate.engine.register.orders import Register
from remate.gateway.orders.ids import Ids


class Blotter:
    def __init__(self, register: Register, member: str, link: str) -> None:
        self.owner = register.enrol(member, link)
        # Every ClOrdID of the day, with the order that it names or once named.
        self.ids = Ids()
        # These join `ids` as their requests are applied, which is the order that a replay repeats.
        self.queued: set[str] = set()
        self._register = register

    @property
    def open_count(self) -> int:
        return len(self.owner.open)

    def has_used(self, client_id: str) -> bool:
        return client_id in self.ids or client_id in self.queued

    def spend(self, client_id: str, order: Order | None = None) -> None:
        self.queued.discard(client_id)
        self.ids[client_id] = 0 if order is None else order.id

    def find(self, client_id: str) -> Order | None:
        return self._register.find(self.ids[client_id])

    def open_orders(self) -> list[Order]:
        """In the order of entry."""
        return sorted(self.owner.open, key=lambda order: order.id)

    def start_day(self) -> None:
        self.ids = Ids()
        for order in self.open_orders():
            self.spend(order.client_id, order)
