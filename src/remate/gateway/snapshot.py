"""Turns the state into an image, and back. Both happen between rounds."""

from remate.engine.order import Order
from remate.gateway.image import Image, InstrumentImage, LinkImage, OrderImage, TapeImage
from remate.gateway.orders.blotter import Blotter
from remate.gateway.orders.filters import Filters
from remate.gateway.session.link import Link
from remate.gateway.state import State


def capture(state: State) -> Image:
    tape, directory = state.tape, state.directory
    return Image(
        settings=state.settings,
        listings=state.listings,
        tape=TapeImage(tape.now, tape.orders, tape.folios, tape.trades, tape.digest),
        report_ids=state.report_ids,
        day_end=state.day_end,
        members=list(directory.members.values()),
        operators=list(directory.operators.values()),
        links=[_capture_link(link, directory.blotters[link.comp_id]) for link in directory.links.values()],
        instruments=[
            InstrumentImage(
                instrument.listing, instrument.figures, [order.id for order in instrument.orders()]
            )
            for instrument in state.market.instruments.values()
        ],
    )


def restore(image: Image) -> State:
    state = State()
    state.settings, state.listings = image.settings, image.listings
    state.report_ids, state.day_end = image.report_ids, image.day_end
    state.desk.filters = Filters(image.settings.filters)
    tape, saved = state.tape, image.tape
    tape.now, tape.digest = saved.now, saved.digest
    tape.orders, tape.folios, tape.trades = saved.orders, saved.folios, saved.trades
    state.directory.members.update({member.id: member for member in image.members})
    state.directory.operators.update({operator.name: operator for operator in image.operators})
    orders: dict[int, Order] = {}
    for link in image.links:
        _restore_link(state, link, orders)
    for item in image.instruments:
        instrument = state.market.list_security(item.listing, image.settings.prices)
        instrument.figures = item.figures
        for order_id in item.book:
            instrument.side_of(orders[order_id]).add(orders[order_id])
    return state


def _capture_link(link: Link, blotter: Blotter) -> LinkImage:
    orders: list[Order] = []
    other_ids: dict[str, int] = {}
    for client_id, order in blotter.ids.items():
        if order is not None and order.client_id == client_id:
            orders.append(order)
        else:
            other_ids[client_id] = 0 if order is None else order.id
    orders.sort(key=lambda order: order.id)
    history = link.history
    return LinkImage(
        settings=link.settings,
        is_listed=link.is_listed,
        last_logon=link.last_logon,
        epoch=history.epoch,
        next_in=link.next_in,
        next_out=link.next_out,
        firsts=history.firsts,
        positions=history.positions,
        orders=[_capture_order(order) for order in orders],
        other_ids=other_ids,
    )


def _restore_link(state: State, image: LinkImage, orders: dict[int, Order]) -> None:
    link = state.directory.put_link(state.settings.exchange.comp_id, image.settings)
    link.is_listed, link.last_logon = image.is_listed, image.last_logon
    link.restore(image.epoch, image.next_in, image.next_out)
    link.history.firsts, link.history.positions = image.firsts, image.positions
    blotter = state.directory.blotters[link.comp_id]
    for saved in image.orders:
        order = orders[saved.id] = _restore_order(blotter, saved)
        blotter.add(order)
    for client_id, order_id in image.other_ids.items():
        blotter.ids[client_id] = orders[order_id] if order_id else None


def _capture_order(order: Order) -> OrderImage:
    return OrderImage(
        order.id,
        order.folio,
        order.client_id,
        order.account,
        order.symbol,
        order.side,
        order.quantity,
        order.price,
        order.duration,
        order.status,
        order.filled,
        order.value,
    )


def _restore_order(blotter: Blotter, saved: OrderImage) -> Order:
    order = Order(
        blotter.owner,
        saved.client_id,
        saved.account,
        saved.symbol,
        saved.side,
        saved.quantity,
        saved.price,
        saved.duration,
    )
    order.id, order.folio, order.status = saved.id, saved.folio, saved.status
    order.filled, order.value = saved.filled, saved.value
    return order
