"""At-close and day-VWAP orders (5.042 to 5.047.02), which wait for a price that the close gives."""

from remate.engine.book.waiting.queue import Queue
from remate.engine.book.waiting.rooms import SideRooms
from remate.engine.day import phases
from remate.engine.day.standing import Stage
from remate.engine.events import Traded, TradeKind
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.kinds.kind import Kind
from remate.engine.orders.order import Duration, Order
from remate.engine.orders.style import Style
from remate.engine.refusal import Refusal
from remate.engine.times import MINUTE, show_time


class Closing(Kind):
    def __init__(self) -> None:
        super().__init__(phases.CLOSING, [Duration.DAY], may_hide=False, is_lit=False)

    def check(self, market: Market, instrument: Instrument, order: Order) -> Refusal | None:
        if instrument.underlying is not None and order.style is Style.DAY_VWAP:
            return Refusal(
                "combination", "a future trades at its settlement price, not at a VWAP", "MexDer III.3"
            )
        close = market.day.hours[instrument.listing.kind][Stage.OPEN]
        last = close - market.rules.orders.closing_cutoff_minutes * MINUTE
        if market.stage_of(instrument) is Stage.OPEN and market.tape.now >= last:
            sentence = (
                f"{order.style.value} orders are taken until {show_time(last)}, and in the second stage"
            )
            return Refusal("phase", sentence, "5.046")
        return None

    def work(self, market: Market, instrument: Instrument, order: Order) -> None:
        self.rest(instrument, order)

    def rest(self, instrument: Instrument, order: Order) -> None:
        _queue(instrument.rooms.of(order.side), order.style).add(order)

    def pre_assigned(self, instrument: Instrument, order: Order) -> int:
        room = _queue(instrument.rooms.against(order.side), order.style).level.quantity
        return _queue(instrument.rooms.of(order.side), order.style).frontier.share(order, room)


def match(instrument: Instrument) -> None:
    """5.046: first in, first out. A day with no trade has no VWAP, and those orders stay unmatched."""
    buying, selling = instrument.rooms.buying, instrument.rooms.selling
    _match(instrument, TradeKind.AT_CLOSE, buying.at_close, selling.at_close, instrument.standing.close)
    _match(instrument, TradeKind.DAY_VWAP, buying.day_vwap, selling.day_vwap, instrument.figures.vwap)


def _match(instrument: Instrument, kind: TradeKind, buys: Queue, sells: Queue, price: int) -> None:
    while price:
        buy, sell = buys.level.first, sells.level.first
        if buy is None or sell is None:
            return
        instrument.strike(Traded(kind, buy, sell, min(buy.left, sell.left), price))


def _queue(rooms: SideRooms, style: Style) -> Queue:
    return rooms.at_close if style is Style.AT_CLOSE else rooms.day_vwap
