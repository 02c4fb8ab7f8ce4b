"""Limit orders (5.029 IV)."""

from remate.engine.book.matching import cancel_rest, take_whole_or_part
from remate.engine.day import phases
from remate.engine.day.flow import call_auction, reconcile
from remate.engine.day.phases import Phase
from remate.engine.day.suspensions import suspend_for_range
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.kinds.kind import Kind
from remate.engine.orders.order import Duration, Order, Side, Status
from remate.engine.times import SECOND


class Limit(Kind):
    def __init__(self) -> None:
        super().__init__(phases.LIMIT, list(Duration), may_hide=True, is_lit=True)

    def work(self, market: Market, instrument: Instrument, order: Order) -> None:
        if instrument.phase is not Phase.CONTINUOUS:
            instrument.side_of(order).add(order)
            return
        take_whole_or_part(instrument, order, order.price)
        if order.is_immediate:
            cancel_rest(instrument, order)
        elif order.status is Status.OPEN:
            instrument.side_of(order).add(order)
            _guard_ranges(market, instrument, order)


def _guard_ranges(market: Market, instrument: Instrument, order: Order) -> None:
    """What rests beyond a range, or across an order that does, stops the trading (10.008, 10.009.01)."""
    ranges, price, is_buy = instrument.ranges, order.price, order.side is Side.BUY
    if price > ranges.static_high if is_buy else price < ranges.static_low:
        suspend_for_range(market, instrument, order)
    elif (price > ranges.dynamic_high if is_buy else price < ranges.dynamic_low) or instrument.is_crossed:
        end = market.tape.now + market.rules.auctions.volatility_seconds * SECOND
        call_auction(market, instrument, Phase.VOLATILITY_AUCTION, end)
        reconcile(market, instrument)
