"""One member's side of a block between two (5.057), which waits until the other member sends its own."""

from remate.engine.day import phases
from remate.engine.events import Proposed, Traded, TradeKind
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.kinds.kind import Kind
from remate.engine.orders.order import Duration, Order, Side


class Proposal(Kind):
    def __init__(self) -> None:
        super().__init__(phases.OFF_BOOK, [Duration.DAY], may_hide=False, is_lit=False)

    def work(self, market: Market, instrument: Instrument, order: Order) -> None:
        other = instrument.rooms.proposals.confirmed_by(order)
        if other is None:
            self.rest(instrument, order)
            market.tape.audience.hear(Proposed(order))
        else:
            buy, sell = (order, other) if order.side is Side.BUY else (other, order)
            instrument.strike(Traded(TradeKind.BLOCK, buy, sell, order.quantity, order.price))

    def rest(self, instrument: Instrument, order: Order) -> None:
        instrument.rooms.proposals.add(order)
