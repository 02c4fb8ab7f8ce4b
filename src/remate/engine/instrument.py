"""One listed security: its book, and continuous matching (5.031 to 5.036)."""

from remate.engine.book import BookSide
from remate.engine.events import Accepted, Cancelled, Replaced, Traded
from remate.engine.figures import Figures
from remate.engine.grid import Grid
from remate.engine.listing import Listing
from remate.engine.order import Duration, Order, Side, Status
from remate.engine.tape import Tape


class Instrument:
    """Its methods change state and cannot fail: whoever calls them has checked the request."""

    def __init__(self, listing: Listing, grid: Grid, tape: Tape) -> None:
        self.symbol = listing.symbol
        self.listing = listing
        self.grid = grid
        self.tape = tape
        self.figures = Figures(close=listing.close, reference=listing.close)
        self.bids = BookSide(Side.BUY)
        self.asks = BookSide(Side.SELL)

    def side_of(self, order: Order) -> BookSide:
        return self.bids if order.side is Side.BUY else self.asks

    def orders(self) -> list[Order]:
        return self.bids.orders() + self.asks.orders()

    def enter(self, order: Order) -> None:
        order.id = self.tape.next_order_id()
        order.folio = self.tape.next_folio()
        self.tape.record(Accepted(order), order.folio, order.quantity, order.price)
        self._work(order)

    def cancel(self, order: Order, client_id: str) -> None:
        """Cancels at the owner's request, whose id the order carries from now on."""
        former_id, order.client_id = order.client_id, client_id
        self.side_of(order).remove(order)
        self._end(order, former_id, "")

    def withdraw(self, order: Order, reason: str) -> None:
        self.side_of(order).remove(order)
        self._end(order, "", reason)

    def replace(self, order: Order, terms: Order) -> None:
        """Gives the order the id, account, quantity, price and duration of `terms`."""
        # 5.032: only a smaller quantity keeps the folio.
        keeps_folio = (
            terms.quantity <= order.quantity
            and terms.price == order.price
            and terms.duration is order.duration
            and terms.account == order.account
        )
        if keeps_folio:
            self.side_of(order).shrink(order, order.quantity - terms.quantity)
        else:
            self.side_of(order).remove(order)
            order.folio = self.tape.next_folio()
        former_id, order.client_id = order.client_id, terms.client_id
        order.account = terms.account
        order.quantity = terms.quantity
        order.price = terms.price
        order.duration = terms.duration
        self.tape.record(Replaced(order, former_id), order.folio, order.quantity, order.price)
        if not keeps_folio:
            self._work(order)

    def _work(self, order: Order) -> None:
        opposite = self.asks if order.side is Side.BUY else self.bids
        if order.duration is Duration.ALL_OR_NOTHING and not opposite.holds(order.left, order.price):
            self._end(order, "", "fill-or-kill: the book could not fill it whole (5.035)")
            return
        self._take(order, opposite)
        if order.status is not Status.OPEN:
            return
        if order.duration is Duration.DAY:
            self.side_of(order).add(order)
        else:
            self._end(order, "", "immediate-or-cancel: the rest found no counterpart (5.035)")

    def _take(self, order: Order, opposite: BookSide) -> None:
        while order.status is Status.OPEN:
            level = opposite.best
            if level is None or not opposite.is_within(level.price, order.price):
                return
            resting = level.first
            assert resting is not None
            # 5.035: at the price of the order that came first, for the smaller quantity.
            self._trade(order, resting, min(order.left, resting.left), level.price)

    def _trade(self, incoming: Order, resting: Order, quantity: int, price: int) -> None:
        incoming.fill(quantity, price)
        resting.fill(quantity, price)
        side = self.side_of(resting)
        side.shrink(resting, quantity)
        if resting.status is Status.FILLED:
            side.remove(resting)
        tape = self.tape
        self.figures.add_trade(tape.now, quantity, price)
        if self.grid.sets_price(quantity, price):
            self.figures.set_price(price)
        trade = Traded(tape.next_trade_number(), tape.now, quantity, price, incoming, resting)
        tape.record(trade, resting.id, quantity, price)

    def _end(self, order: Order, former_id: str, reason: str) -> None:
        order.status = Status.CANCELLED
        self.tape.record(Cancelled(order, former_id, reason), order.id, order.filled, 0)
