"""Applies order requests to the market: every check first, then the change."""

from typing import Final

from msgspec.structs import astuple

from remate.engine.events import Kept
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders import checks, entry
from remate.engine.orders.order import Order, Side, Status
from remate.engine.orders.style import Style
from remate.engine.refusal import Refusal
from remate.gateway.clearing.keeper import Keeper
from remate.gateway.directory import Directory
from remate.gateway.orders.blotter import Blotter
from remate.gateway.orders.filters import Filters, check_grid
from remate.gateway.stored.records import Cancel, CancelMany, Enter, Replace

UNKNOWN_ORDER: Final = Refusal("unknown-order", "this link has no order with that id", "5.032")
_MEMBER_SUSPENDED: Final = Refusal("member-suspended", "the exchange has suspended this member", "5.074 VII")
_fields_of: Final = astuple  # compiled code reads a record's fields by name, at five times the cost


class Sweep:
    """What came of cancelling many orders at a member's wish."""

    def __init__(self) -> None:
        self.cancelled = 0
        self.kept: list[tuple[Order, Refusal]] = []


class Desk:
    def __init__(self, market: Market, directory: Directory, keeper: Keeper) -> None:
        self.filters = Filters()
        self._keeper = keeper
        self._market = market
        self._blotters = directory.blotters
        self._members = directory.members
        self._suspended = directory.suspended

    def enter(self, request: Enter) -> Refusal | None:
        blotter, instrument, order = self._read(request)
        refusal = (
            self.check_member(order)
            or checks.check_entry(self._market, instrument, order)
            or self._filter(instrument, order)
            or (None if instrument.underlying is None else self._keeper.check(order))
        )
        if refusal is not None:
            blotter.spend(order.client_id)
            return refusal
        entry.enter(self._market, instrument, order)
        blotter.spend(order.client_id, order)
        if instrument.underlying is not None:
            self._keeper.resting.follow(order)
        return None

    def cancel(self, request: Cancel) -> Refusal | None:
        link, _, client_id, symbol, side, former_id, order_id = _fields_of(request)
        blotter, instrument = self._blotters[link], self._market.instruments[symbol]
        order = blotter.find(former_id)
        refusal = _check_target(order, former_id, order_id, instrument.symbol, side)
        if order is not None and refusal is None:
            refusal = checks.check_cancel(instrument, order)
        if order is None or refusal is not None:
            blotter.spend(client_id)
            return refusal
        entry.cancel(self._market, instrument, order, client_id)
        blotter.spend(client_id, order)
        return None

    def replace(self, request: Replace) -> Refusal | None:
        blotter, instrument, wanted = self._read(request)
        order = blotter.find(request.former_id)
        refusal = _check_target(order, request.former_id, request.order_id, wanted.symbol, wanted.side)
        if order is not None and refusal is None:
            refusal = self._change(instrument, order, wanted)
        blotter.spend(wanted.client_id, order if refusal is None else None)
        return refusal

    def _read(self, request: Enter) -> tuple[Blotter, Instrument, Order]:
        link, _, client_id, symbol, side, quantity, price, duration, account, terms = _fields_of(request)[:10]
        blotter, instrument = self._blotters[link], self._market.instruments[symbol]
        order = Order(
            blotter.owner, client_id, account, instrument.symbol, side, quantity, price, duration, terms
        )
        return blotter, instrument, order

    def _change(self, instrument: Instrument, order: Order, wanted: Order) -> Refusal | None:
        wanted.account, wanted.filled = wanted.account or order.account, order.filled
        if wanted.style is Style.LIMIT and not wanted.limit:
            wanted.limit = wanted.price = order.limit  # a market-to-limit order, restated with no price
        refusal = (
            self.check_member(wanted)
            or checks.check_change(self._market, instrument, order, wanted)
            or self._filter(instrument, wanted)
            or (None if instrument.underlying is None else self._keeper.check(wanted, order))
        )
        if refusal is None:
            entry.replace(self._market, instrument, order, wanted)
            if instrument.underlying is not None:
                self._keeper.resting.follow(order)
        return refusal

    def cancel_many(self, request: CancelMany) -> Sweep:
        own = self._blotters[request.link]
        own.spend(request.client_id)
        blotters = self.blotters_of(own.owner.member) if request.whole_member else [own]
        orders = select(blotters, request.symbol, request.side)
        return self._sweep(orders, "mass-cancel: cancelled at the member's request (5.032)")

    def cancel_on_disconnect(self, link: str) -> None:
        reason = "disconnect: the link asks for cancel on disconnect (5.023)"
        for order, refusal in self._sweep(self._blotters[link].open_orders(), reason).kept:
            self._market.tape.audience.hear(Kept(order, "", str(refusal)))

    def withdraw(self, orders: list[Order], reason: str) -> None:
        """The exchange's own cancel, which nothing stands in the way of."""
        entry.withdraw(self._market, orders, reason)

    def _sweep(self, orders: list[Order], reason: str) -> Sweep:
        """Leaves what a single cancel could not remove."""
        sweep, going = Sweep(), []
        for order in orders:
            refusal = checks.check_cancel(self._market.instruments[order.symbol], order)
            if refusal is None:
                going.append(order)
            else:
                sweep.kept.append((order, refusal))
        self.withdraw(going, reason)
        sweep.cancelled = len(going)
        return sweep

    def check_member(self, order: Order) -> Refusal | None:
        member = order.owner.member
        if self._suspended and member in self._suspended:
            return _MEMBER_SUSPENDED
        if not order.is_plain and order.terms.short is not None and not self._members[member].short_sales:
            return Refusal("short-sale", f"{member} is not enabled for short sales", "5.048")
        return None

    def _filter(self, instrument: Instrument, order: Order) -> Refusal | None:
        price = 0 if order.style is Style.MIDPOINT else order.limit  # the middle is seldom on a tick
        return check_grid(instrument, order.quantity, price) or self.filters.check(instrument, order)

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
