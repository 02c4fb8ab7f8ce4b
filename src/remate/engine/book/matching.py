"""Continuous matching: by price, then time, and only inside both ranges (5.034 to 5.036, 10.009.01)."""

from remate.engine.book.levels import BookSide
from remate.engine.events import Traded, TradeKind
from remate.engine.instrument import Instrument
from remate.engine.orders import self_trade
from remate.engine.orders.order import Duration, Order, Side, Status


def take(instrument: Instrument, order: Order, limit: int) -> None:
    """Trades what it can of an order, up to a limit."""
    opposite, reference = instrument.opposite_of(order), instrument.figures.reference
    while order.status is Status.OPEN:
        resting = next_counterpart(instrument, opposite, limit)
        if resting is None:
            return
        if order.self_trade_id and self_trade.would_occur(order, resting):
            self_trade.prevent(instrument, order, resting)
            continue
        # 5.035: at the price of the order that came first, for the smaller quantity.
        quantity, price = min(order.left, resting.left - resting.hidden), resting.price
        buy, sell = (order, resting) if order.side is Side.BUY else (resting, order)
        trade = Traded(TradeKind.CONTINUOUS, buy, sell, quantity, price)
        trade.taker = order
        trade.reference = reference
        trade.sets_price = instrument.grid.sets_price(quantity, price)
        instrument.strike(trade)
        if resting.hidden:
            opposite.refill(resting)


def take_whole_or_part(instrument: Instrument, order: Order, limit: int) -> None:
    """As `take`, but a fill-or-kill order is cancelled untouched unless it can be filled."""
    if order.duration is Duration.ALL_OR_NOTHING and not _can_fill(instrument, order, limit):
        instrument.end(order, Status.CANCELLED, "fill-or-kill: the book could not fill it whole (5.035)")
    else:
        take(instrument, order, limit)


def cancel_rest(instrument: Instrument, order: Order) -> None:
    if order.status is Status.OPEN:
        instrument.end(
            order,
            Status.CANCELLED,
            "immediate-or-cancel: the rest found no counterpart within its limit and the ranges (5.035)",
        )


def next_counterpart(instrument: Instrument, opposite: BookSide, limit: int) -> Order | None:
    level, ranges = opposite.best, instrument.ranges
    if level is None or not opposite.is_within(level.price, limit):
        return None
    return level.first if ranges.low <= level.price <= ranges.high else None


def _can_fill(instrument: Instrument, order: Order, limit: int) -> bool:
    opposite, ranges = instrument.opposite_of(order), instrument.ranges
    if next_counterpart(instrument, opposite, limit) is None:
        return False
    limit = min(limit, ranges.high) if order.side is Side.BUY else max(limit, ranges.low)
    levels = opposite.levels_within(limit)
    if order.self_trade_id:
        return self_trade.can_fill(order, levels)
    wanted = order.left
    for level in levels:
        wanted -= level.quantity
        if wanted <= 0:
            return True
    return False
