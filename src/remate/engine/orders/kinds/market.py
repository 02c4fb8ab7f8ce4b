"""Market orders: pure, with protection, and market to limit (5.029 I to III). None ever starts an auction."""

from remate.engine.book.matching import cancel_rest, take_whole_or_part
from remate.engine.day import phases
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.kinds.kind import Kind
from remate.engine.orders.order import Duration, Order, Side, Status
from remate.engine.prices import UNLIMITED, WHOLE, to_parts
from remate.engine.refusal import Refusal


class Pure(Kind):
    def __init__(self) -> None:
        durations = [Duration.DAY, Duration.IMMEDIATE, Duration.ALL_OR_NOTHING]
        super().__init__(phases.MARKET, durations, may_hide=False, is_lit=True)

    def check(self, market: Market, instrument: Instrument, order: Order) -> Refusal | None:
        if instrument.opposite_of(order).best is None:
            return Refusal("no-counterpart", "a market order needs an order on the other side", "5.029")
        return None

    def work(self, market: Market, instrument: Instrument, order: Order) -> None:
        take_whole_or_part(instrument, order, order.price or (UNLIMITED if order.side is Side.BUY else 0))
        cancel_rest(instrument, order)


class Protected(Pure):
    def prepare(self, instrument: Instrument, order: Order) -> None:
        if not order.limit:
            margin = to_parts(instrument.rules.orders.protection_percent) * instrument.side_of(order).sign
            best = instrument.opposite_of(order).first().price
            order.price = instrument.grid.nearest(best * (WHOLE + margin), WHOLE)


class ToLimit(Pure):
    def __init__(self) -> None:
        super().__init__()
        self.durations = list(Duration)
        self.may_hide = True

    def prepare(self, instrument: Instrument, order: Order) -> None:
        order.price = order.limit = instrument.opposite_of(order).first().price

    def work(self, market: Market, instrument: Instrument, order: Order) -> None:
        take_whole_or_part(instrument, order, order.price)
        ranges = instrument.ranges
        if order.is_immediate or not ranges.low <= order.price <= ranges.high:
            cancel_rest(instrument, order)
        elif order.status is Status.OPEN:
            order.become_limit()
            self.rest(instrument, order)
