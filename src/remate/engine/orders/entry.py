"""Entering, replacing and cancelling orders that have passed their checks (5.031 to 5.036)."""

from remate.engine.book.matching import can_fill, take
from remate.engine.day.flow import call_auction, reconcile
from remate.engine.day.halts import watch_index
from remate.engine.day.phases import Phase
from remate.engine.day.suspensions import suspend_for_range
from remate.engine.events import Accepted, Replaced
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.order import Duration, Order, Side, Status
from remate.engine.orders.checks import keeps_folio
from remate.engine.times import SECOND


def enter(market: Market, instrument: Instrument, order: Order) -> None:
    tape = market.tape
    order.id = tape.next_order_id()
    order.folio = tape.next_folio()
    tape.record(Accepted(order), order.folio, order.quantity, order.price)
    _work(market, instrument, order)


def cancel(instrument: Instrument, order: Order, client_id: str) -> None:
    """Cancels at the owner's request, whose id the order carries from now on."""
    former_id, order.client_id = order.client_id, client_id
    instrument.end(order, Status.CANCELLED, "", former_id)


def replace(market: Market, instrument: Instrument, order: Order, wanted: Order) -> None:
    """Gives the order the id, account, quantity, price and duration of `wanted`."""
    home, stays = order.home, keeps_folio(order, wanted)
    assert home is not None
    if stays:
        home.shrink(order, order.quantity - wanted.quantity)
    else:
        home.remove(order)
        order.folio = market.tape.next_folio()
    former_id, order.client_id = order.client_id, wanted.client_id
    order.account = wanted.account
    order.quantity = wanted.quantity
    order.price = wanted.price
    order.duration = wanted.duration
    market.tape.record(Replaced(order, former_id), order.folio, order.quantity, order.price)
    if not stays:
        _work(market, instrument, order)


def _work(market: Market, instrument: Instrument, order: Order) -> None:
    if instrument.phase is not Phase.CONTINUOUS:
        instrument.side_of(order).add(order)
        return
    instrument.ranges.refresh(instrument.figures, market.tape.now)
    if order.duration is Duration.ALL_OR_NOTHING and not can_fill(instrument, order):
        instrument.end(order, Status.CANCELLED, "fill-or-kill: the book could not fill it whole (5.035)")
        return
    take(instrument, order)
    if order.status is Status.OPEN and order.duration is Duration.DAY:
        instrument.side_of(order).add(order)
        _guard_ranges(market, instrument, order)
    elif order.status is Status.OPEN:
        instrument.end(order, Status.CANCELLED, "immediate-or-cancel: the rest found no counterpart (5.035)")
    market.follow_price(instrument)
    if market.index.has_moved:
        watch_index(market)


def _guard_ranges(market: Market, instrument: Instrument, order: Order) -> None:
    """What rests beyond a range, or across an order that does, stops the trading (10.008, 10.009.01)."""
    ranges, price, is_buy = instrument.ranges, order.price, order.side is Side.BUY
    if price > ranges.static_high if is_buy else price < ranges.static_low:
        suspend_for_range(market, instrument, order)
    elif (price > ranges.dynamic_high if is_buy else price < ranges.dynamic_low) or instrument.is_crossed:
        end = market.tape.now + market.rules.auctions.volatility_seconds * SECOND
        call_auction(market, instrument, Phase.VOLATILITY_AUCTION, end)
        reconcile(market, instrument)
