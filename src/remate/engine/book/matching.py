"""Continuous matching: by price, then time, and only inside both ranges (5.034 to 5.036, 10.009.01)."""

from remate.engine.book.levels import BookSide
from remate.engine.events import Traded, TradeKind
from remate.engine.instrument import Instrument
from remate.engine.order import Order, Side, Status


def take(instrument: Instrument, order: Order) -> None:
    """Trades what it can of an incoming order."""
    opposite = instrument.opposite_of(order)
    while order.status is Status.OPEN:
        resting = _next_counterpart(instrument, opposite, order)
        if resting is None:
            return
        # 5.035: at the price of the order that came first, for the smaller quantity.
        quantity, price = min(order.left, resting.left), resting.price
        buy, sell = (order, resting) if order.side is Side.BUY else (resting, order)
        trade = Traded(TradeKind.CONTINUOUS, buy, sell, quantity, price)
        trade.taker = order
        trade.sets_price = instrument.grid.sets_price(quantity, price)
        instrument.strike(trade)


def can_fill(instrument: Instrument, order: Order) -> bool:
    opposite, ranges = instrument.opposite_of(order), instrument.ranges
    limit = min(order.price, ranges.high) if order.side is Side.BUY else max(order.price, ranges.low)
    return _next_counterpart(instrument, opposite, order) is not None and opposite.holds(order.left, limit)


def _next_counterpart(instrument: Instrument, opposite: BookSide, order: Order) -> Order | None:
    level, ranges = opposite.best, instrument.ranges
    if level is None or not opposite.is_within(level.price, order.price):
        return None
    return level.first if ranges.low <= level.price <= ranges.high else None
