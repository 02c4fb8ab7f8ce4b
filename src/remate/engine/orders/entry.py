"""Entering, replacing and cancelling orders that have passed their checks (5.031 to 5.036)."""

from remate.engine.day.halts import watch_index
from remate.engine.events import Accepted, Replaced
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders import validity
from remate.engine.orders.checks import keeps_folio
from remate.engine.orders.followers import follow
from remate.engine.orders.kinds.table import kind_of
from remate.engine.orders.order import Order, Status


def enter(market: Market, instrument: Instrument, order: Order) -> None:
    if not order.is_plain:
        _prepare(market, instrument, order)
    accept(market, order)
    _work(market, instrument, order)


def accept(market: Market, order: Order) -> None:
    tape = market.tape
    order.id = tape.next_order_id()
    order.folio = tape.next_folio()
    tape.register.admit(order)
    tape.record(Accepted(order), order.folio, order.quantity, order.price)


def cancel(market: Market, instrument: Instrument, order: Order, client_id: str) -> None:
    """Cancels at the owner's request, whose id the order carries from now on."""
    former_id, order.client_id = order.client_id, client_id
    instrument.end(order, Status.CANCELLED, "", former_id)
    settle(market, instrument)


def withdraw(market: Market, orders: list[Order], reason: str) -> None:
    """Cancels whatever the phase.

    The market reacts only once all have gone, so none of them trades meanwhile.
    """
    for order in orders:
        market.instruments[order.symbol].end(order, Status.CANCELLED, reason)
    for symbol in dict.fromkeys([order.symbol for order in orders]):
        settle(market, market.instruments[symbol])


def replace(market: Market, instrument: Instrument, order: Order, wanted: Order) -> None:
    """Gives the order all that `wanted` states."""
    home, stays = order.home, keeps_folio(order, wanted)
    assert home is not None
    former_id, order.client_id = order.client_id, wanted.client_id
    if stays:
        less = order.quantity - wanted.quantity
        if order.hidden:
            instrument.side_of(order).unhide(order, less)
        home.shrink(order, less)
        order.quantity = wanted.quantity
    else:
        home.remove(order)
        order.restate(wanted)
        order.folio = market.tape.next_folio()
        _prepare(market, instrument, order)
    market.tape.record(Replaced(order, former_id), order.folio, order.quantity, order.price)
    if stays:
        settle(market, instrument)
    else:
        _work(market, instrument, order)


def settle(market: Market, instrument: Instrument) -> None:
    """All that follows from a change to the book."""
    follow(market, instrument)
    if market.index.has_moved:
        watch_index(market)


def put_back(market: Market, instrument: Instrument, order: Order) -> None:
    """Returns a snapshot's order to where it waited. Orders must come in their priority."""
    hidden = order.hidden
    market.tape.register.admit(order)
    kind_of(order).rest(instrument, order)
    if order.hidden != hidden:
        instrument.side_of(order).unhide(order, order.hidden - hidden)
    validity.watch(market, instrument, order)


def _prepare(market: Market, instrument: Instrument, order: Order) -> None:
    kind_of(order).prepare(instrument, order)
    validity.start(market, order)


def _work(market: Market, instrument: Instrument, order: Order) -> None:
    instrument.ranges.refresh(instrument.figures, market.tape.now)
    kind_of(order).work(market, instrument, order)
    validity.watch(market, instrument, order)
    settle(market, instrument)
