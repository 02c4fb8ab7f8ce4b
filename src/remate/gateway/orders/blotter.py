"""The orders and the spent ids of one link."""

from remate.engine.orders.order import Order, Owner, Status


class Blotter:
    def __init__(self, member: str, link: str) -> None:
        self.owner = Owner(member, link)
        # Every ClOrdID of the day, with the order that it names or once named; None if it was refused.
        self.ids: dict[str, Order | None] = {}
        self._entered: list[Order] = []

    def add(self, order: Order) -> None:
        self.ids[order.client_id] = order
        if order.status is Status.OPEN:
            self._entered.append(order)

    def open_orders(self) -> list[Order]:
        """In the order of entry. Finished orders are weeded out here, so that finishing one costs nothing."""
        self._entered = [order for order in self._entered if order.status is Status.OPEN]
        return self._entered.copy()

    def start_day(self) -> None:
        self.ids = {order.client_id: order for order in self.open_orders()}
