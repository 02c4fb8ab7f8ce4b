"""One listed security: all its state, and the few steps that every way of trading is made of."""

from __future__ import annotations

from remate.engine.auction.ladder import Indication, Ladder
from remate.engine.book.figures import Figures
from remate.engine.book.grid import grid_of
from remate.engine.book.levels import BookSide
from remate.engine.book.ranges import Ranges
from remate.engine.book.waiting.rooms import Rooms
from remate.engine.day.phases import ALLOWED, Phase, allowed_for_futures
from remate.engine.day.standing import Standing, Suspension
from remate.engine.events import Ended, Traded
from remate.engine.listing import Listing
from remate.engine.orders.order import Order, Side, Status
from remate.engine.rules import Rules
from remate.engine.tape import Tape
from remate.engine.times import to_local


class Instrument:
    def __init__(
        self, listing: Listing, standing: Standing, figures: Figures, rules: Rules, tape: Tape
    ) -> None:
        self.symbol = listing.symbol
        self.listing = listing
        self.standing = standing
        self.rules = rules
        self.tape = tape
        self.grid = grid_of(listing, rules)
        self.ranges = Ranges(listing, rules, self.grid, standing, tape.now)
        self.figures = figures
        self.past: list[Figures] = []  # earlier sessions that have not settled
        self.size = standing.size
        self.underlying: Instrument | None = None  # of a future
        self.series: list[Instrument] = []  # the futures on it
        self.bids = BookSide(Side.BUY)
        self.asks = BookSide(Side.SELL)
        self.rooms = Rooms(self.bids, self.asks)
        self.ladder: Ladder | None = None  # during an auction
        self.phase = Phase.CLOSED
        self.allowed = 0
        self.index_price = 0  # the reference price that the index last counted
        self.announced: object = None  # the status that was last made public

    @property
    def issuer(self) -> str:
        return self.symbol.split(" ")[0]

    @property
    def is_crossed(self) -> bool:
        bid, ask = self.bids.best, self.asks.best
        return bid is not None and ask is not None and bid.price >= ask.price

    @property
    def suspension(self) -> Suspension | None:
        """Its own, or its underlying's (MexDer III.7)."""
        own = self.standing.suspension
        return own if own is not None or self.underlying is None else self.underlying.standing.suspension

    def explain_period(self) -> str:
        """Why a series does not trade today; empty within its period, and for any other security."""
        first_day, last_day = self.standing.first_day, self.standing.last_day
        if self.underlying is None or first_day is None or last_day is None:
            return ""
        today = to_local(self.tape.now).date()
        if today < first_day:
            return f"{self.symbol} trades from {first_day}"
        return f"{self.symbol} expired on {last_day}" if today > last_day else ""

    def configure(self, listing: Listing, rules: Rules) -> None:
        self.listing = listing
        self.rules = rules
        self.grid = grid_of(listing, rules)
        self.figures.average.forget()
        self.draw_ranges()
        self.watch_auction(self.ladder is not None)

    def draw_ranges(self) -> None:
        self.ranges = Ranges(self.listing, self.rules, self.grid, self.standing, self.tape.now)

    def set_static_base(self, price: int) -> None:
        self.standing.static_base = price
        self.draw_ranges()

    def set_phase(self, phase: Phase) -> None:
        self.phase = phase
        self.allowed = ALLOWED[phase][0] if self.underlying is None else allowed_for_futures(phase)

    def set_size(self, size: int) -> None:
        self.size = self.standing.size = size

    def follow_underlying(self, underlying: Instrument) -> None:
        self.underlying = underlying
        underlying.series.append(self)

    def watch_auction(self, is_on: bool) -> None:
        self.ladder = Ladder(self.bids, self.asks, self.grid) if is_on else None
        self.bids.watcher = self.asks.watcher = self.ladder

    def indication(self) -> Indication | None:
        return None if self.ladder is None else self.ladder.indicate(self.figures.reference)

    def side_of(self, order: Order) -> BookSide:
        return self.bids if order.side is Side.BUY else self.asks

    def opposite_of(self, order: Order) -> BookSide:
        return self.asks if order.side is Side.BUY else self.bids

    def orders(self) -> list[Order]:
        return self.bids.orders() + self.asks.orders() + self.rooms.hidden_orders()

    def strike(self, trade: Traded) -> None:
        """Makes a trade: fills both orders, numbers it and counts it."""
        self._fill(trade.buy, trade)
        self._fill(trade.sell, trade)
        trade.number = self.tape.next_trade_number()
        trade.time = self.tape.now
        trade.reference = trade.reference or self.figures.reference
        self.figures.add(trade)
        self.ranges.good_until = -1
        self.tape.record(trade, trade.buy.id + trade.sell.id, trade.quantity, trade.price)
        if self.underlying is not None:
            self.tape.keeper.hear(trade)

    def end(self, order: Order, status: Status, reason: str, former_id: str = "") -> None:
        if order.home is not None:
            order.home.remove(order)
        order.status = status
        self.tape.register.retire(order)
        ended = Ended(order, former_id, reason)
        self.tape.record(ended, order.id, order.filled, 0)
        if self.underlying is not None:
            self.tape.keeper.hear(ended)

    def _fill(self, order: Order, trade: Traded) -> None:
        order.fill(trade.quantity, trade.price)
        home = order.home
        if home is not None:
            home.shrink(order, trade.quantity)
        if order.status is Status.FILLED:
            if home is not None:
                home.remove(order)
            self.tape.register.retire(order)
