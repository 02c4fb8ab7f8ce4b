"""Applies order requests to the market: every check first, then the change."""

from typing import Final

from remate.config.settings import FilterSettings
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.order import Order, Side, Status
from remate.engine.refusal import Refusal
from remate.gateway.orders.blotter import Blotter
from remate.gateway.orders.filters import Filters
from remate.gateway.records import Cancel, CancelMany, Enter, Replace

UNKNOWN_ORDER: Final = Refusal("unknown-order", "this link has no order with that id", "5.032")


class Desk:
    def __init__(self, market: Market, blotters: dict[str, Blotter]) -> None:
        self.filters = Filters(FilterSettings())
        self._market = market
        self._blotters = blotters

    def enter(self, request: Enter) -> Refusal | None:
        blotter = self._blotters[request.link]
        instrument = self._market.instruments[request.symbol]
        order = _terms(blotter, instrument, request)
        refusal = self.filters.check(instrument, order)
        if refusal is not None:
            blotter.ids[order.client_id] = None
            return refusal
        instrument.enter(order)
        blotter.add(order)
        return None

    def cancel(self, request: Cancel) -> Refusal | None:
        blotter = self._blotters[request.link]
        client_id, former_id = request.client_id, request.former_id
        order = blotter.ids.get(former_id)
        refusal = _check_target(order, former_id, request.order_id, request.symbol, request.side)
        if order is None or refusal is not None:
            blotter.ids[client_id] = None
            return refusal
        self._market.instruments[order.symbol].cancel(order, client_id)
        blotter.ids[client_id] = order
        return None

    def replace(self, request: Replace) -> Refusal | None:
        blotter = self._blotters[request.link]
        instrument = self._market.instruments[request.symbol]
        order = blotter.ids.get(request.former_id)
        blotter.ids[request.client_id] = None
        refusal = _check_target(order, request.former_id, request.order_id, request.symbol, request.side)
        if order is None or refusal is not None:
            return refusal
        terms = _terms(blotter, instrument, request)
        terms.account = terms.account or order.account
        if terms.quantity <= order.filled:
            sentence = f"OrderQty(38) is the new total, and {order.filled} are already filled"
            return Refusal("below-filled", sentence, "5.032")
        refusal = self.filters.check(instrument, terms)
        if refusal is None:
            instrument.replace(order, terms)
            blotter.ids[request.client_id] = order
        return refusal

    def cancel_many(self, request: CancelMany) -> int:
        """Returns how many orders went."""
        own = self._blotters[request.link]
        own.ids[request.client_id] = None
        blotters = self.blotters_of(own.owner.member) if request.whole_member else [own]
        orders = select(blotters, request.symbol, request.side)
        return self.withdraw(orders, "mass-cancel: cancelled at the member's request (5.032)")

    def withdraw(self, orders: list[Order], reason: str) -> int:
        for order in orders:
            self._market.instruments[order.symbol].withdraw(order, reason)
        return len(orders)

    def blotters_of(self, member: str) -> list[Blotter]:
        return [blotter for blotter in self._blotters.values() if blotter.owner.member == member]


def select(blotters: list[Blotter], symbol: str, side: Side | None) -> list[Order]:
    """The open orders on a symbol and side; on any, where none is given."""
    return [
        order
        for blotter in blotters
        for order in blotter.open_orders()
        if symbol in ("", order.symbol) and (side is None or side is order.side)
    ]


def _terms(blotter: Blotter, instrument: Instrument, request: Enter) -> Order:
    return Order(
        blotter.owner,
        request.client_id,
        request.account,
        instrument.symbol,
        request.side,
        request.quantity,
        request.price,
        request.duration,
    )


def _check_target(
    order: Order | None, former_id: str, order_id: str, symbol: str, side: Side
) -> Refusal | None:
    if order is None:
        return UNKNOWN_ORDER
    if order.status is not Status.OPEN:
        return Refusal("too-late", f"the order is already {order.status.value}", "5.032")
    if order.client_id != former_id:
        return Refusal("stale-id", f"the order was replaced, and its id is now {order.client_id}", "5.032")
    if order.symbol != symbol or order.side is not side:
        return Refusal("mismatch", f"the order is a {order.side.value} of {order.symbol}", "5.032")
    if order_id and order_id != str(order.id):
        return Refusal("mismatch", f"the order's OrderID(37) is {order.id}", "5.032")
    return None
