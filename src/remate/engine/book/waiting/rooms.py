"""All the places, besides the lit book's levels, where one security's orders wait."""

from remate.engine.book.levels import BookSide
from remate.engine.book.waiting.midpoints import MidpointSide
from remate.engine.book.waiting.pegs import PegSide
from remate.engine.book.waiting.proposals import Proposals
from remate.engine.book.waiting.queue import Queue
from remate.engine.orders.order import Order, Side


class SideRooms:
    def __init__(self, side: BookSide) -> None:
        self.pegs = PegSide(side)
        self.midpoint = MidpointSide(side.side)
        self.at_close = Queue()
        self.day_vwap = Queue()


class Rooms:
    def __init__(self, bids: BookSide, asks: BookSide) -> None:
        self.buying = SideRooms(bids)
        self.selling = SideRooms(asks)
        self.proposals = Proposals()
        self._has_had_followers = False  # spares most symbols a look at six more objects for each order
        # A heap of timed orders by their end and id. One that has ended or changed stays until that time.
        self.timed: list[tuple[int, int, int, Order]] = []
        self.timed_count = 0
        self.prolonged: list[tuple[int, Order]] = []  # those whose end came during the present auction
        self.range_watched = 0  # the end of the dynamic range that the agenda last heard of

    @property
    def has_followers(self) -> bool:
        """Whether a change in the lit book may move or match another order."""
        if not self._has_had_followers:
            return False
        buying, selling = self.buying, self.selling
        return bool(
            buying.pegs.count or selling.pegs.count or (buying.midpoint.count and selling.midpoint.count)
        )

    def add_peg(self, order: Order) -> None:
        self._has_had_followers = True
        self.of(order.side).pegs.add(order)

    def add_midpoint(self, order: Order) -> None:
        self._has_had_followers = True
        self.of(order.side).midpoint.add(order)

    def of(self, side: Side) -> SideRooms:
        return self.buying if side is Side.BUY else self.selling

    def against(self, side: Side) -> SideRooms:
        return self.selling if side is Side.BUY else self.buying

    def hidden_orders(self) -> list[Order]:
        orders = self.proposals.orders()
        for rooms in (self.buying, self.selling):
            orders += rooms.midpoint.orders() + rooms.at_close.orders() + rooms.day_vwap.orders()
        return orders
