"""Turns the state into an image, and back. Both happen between rounds."""

from remate.engine.after.unsettled import sessions_of, trades_of
from remate.engine.book.figures import Figures
from remate.engine.day.clock import wake
from remate.engine.day.index import Index
from remate.engine.events import Traded
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.entry import put_back
from remate.engine.orders.order import Order
from remate.gateway.orders.blotter import Blotter
from remate.gateway.session.link import Link
from remate.gateway.state import State
from remate.gateway.stored.image import (
    Image,
    InstrumentImage,
    LinkImage,
    OrderImage,
    SessionImage,
    TapeImage,
    TradeImage,
)


def capture(state: State) -> Image:
    tape, directory, instruments = state.tape, state.directory, state.market.instruments.values()
    traded: dict[str, set[Order]] = {comp_id: set() for comp_id in directory.links}
    for instrument in instruments:
        for trade in trades_of([instrument]):
            traded[trade.buy.owner.link].add(trade.buy)
            traded[trade.sell.owner.link].add(trade.sell)
    return Image(
        settings=state.settings,
        listings=state.listings,
        almanac=state.almanac,
        tape=TapeImage(tape.now, tape.orders, tape.folios, tape.trades, tape.digest),
        day=state.market.day,
        filter_changes=state.desk.filters.changes,
        report_ids=state.report_ids,
        day_end=state.day_end,
        members=list(directory.members.values()),
        suspended_members=sorted(directory.suspended),
        locked=tuple(sorted(directory.locked)),
        denied=tuple(sorted(directory.denied)),
        operators=list(directory.operators.values()),
        links=[
            _capture_link(link, directory.blotters[name], traded[name])
            for name, link in directory.links.items()
        ],
        instruments=[_capture_instrument(instrument) for instrument in instruments],
        clearing=state.keeper.clearing.state,
    )


def restore(image: Image) -> State:
    state = State()
    state.settings, state.listings, state.almanac = image.settings, image.listings, image.almanac
    state.report_ids, state.day_end = image.report_ids, image.day_end
    state.desk.filters.configure(image.settings.filters)
    state.desk.filters.changes = image.filter_changes
    tape, saved = state.tape, image.tape
    tape.now, tape.digest = saved.now, saved.digest
    tape.orders, tape.folios, tape.trades = saved.orders, saved.folios, saved.trades
    state.directory.members.update({member.id: member for member in image.members})
    state.directory.suspended.update(image.suspended_members)
    state.directory.locked.update(image.locked)
    state.directory.denied.update(image.denied)
    state.directory.operators.update({operator.name: operator for operator in image.operators})
    orders: dict[int, Order] = {}
    for link in image.links:
        _restore_link(state, link, orders)
    market = state.market
    market.rules = image.settings.rules(image.almanac)
    market.day, market.index = image.day, Index(image.day.index)
    for instrument in image.instruments:
        _restore_instrument(market, instrument, orders)
    wake(market)
    state.keeper.restore(image.clearing, image.settings)
    return state


def _capture_instrument(instrument: Instrument) -> InstrumentImage:
    return InstrumentImage(
        listing=instrument.listing,
        standing=instrument.standing,
        sessions=[_capture_session(figures) for figures in sessions_of(instrument)],
        book=[order.id for order in instrument.orders()],
    )


def _restore_instrument(market: Market, image: InstrumentImage, orders: dict[int, Order]) -> None:
    sessions = [_restore_session(session, orders) for session in image.sessions]
    instrument = Instrument(image.listing, image.standing, sessions.pop(), market.rules, market.tape)
    instrument.past = sessions
    market.instruments[instrument.symbol] = instrument
    for order_id in image.book:
        put_back(market, instrument, orders[order_id])


def _capture_session(figures: Figures) -> SessionImage:
    prices = (figures.opening, figures.reference, figures.close, figures.closed_at)
    trades = [_capture_trade(trade) for trade in figures.trades]
    of_a_future = (figures.fixed_close, figures.untraded_close, figures.is_quoted)
    return SessionImage(figures.day, figures.settles_on, *prices, trades, *of_a_future)


def _restore_session(image: SessionImage, orders: dict[int, Order]) -> Figures:
    figures = Figures(image.day, image.settles_on, image.opening)
    for trade in image.trades:
        figures.add(_restore_trade(trade, orders))
    figures.reference, figures.close, figures.closed_at = image.reference, image.close, image.closed_at
    figures.fixed_close, figures.untraded_close = image.fixed_close, image.untraded_close
    figures.is_quoted = image.is_quoted
    return figures


def _capture_trade(trade: Traded) -> TradeImage:
    return TradeImage(
        trade.number,
        trade.time,
        trade.kind,
        trade.buy.id,
        trade.sell.id,
        trade.quantity,
        trade.price,
        0 if trade.taker is None else trade.taker.id,
        trade.auction,
        trade.sets_price,
        trade.is_opening,
        trade.reference,
    )


def _restore_trade(saved: TradeImage, orders: dict[int, Order]) -> Traded:
    trade = Traded(saved.kind, orders[saved.buy], orders[saved.sell], saved.quantity, saved.price)
    trade.number, trade.time, trade.taker = saved.number, saved.time, orders.get(saved.taker)
    trade.auction, trade.sets_price = saved.auction, saved.sets_price
    trade.is_opening, trade.reference = saved.is_opening, saved.reference
    return trade


def _capture_link(link: Link, blotter: Blotter, traded: set[Order]) -> LinkImage:
    orders: list[Order] = []
    other_ids: dict[str, int] = {}
    for client_id, order in blotter.ids.items():
        if order is not None and order.client_id == client_id:
            orders.append(order)
        else:
            other_ids[client_id] = 0 if order is None else order.id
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
        orders=_capture_orders(orders),
        past_orders=_capture_orders(list(traded.difference(orders))),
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
    for saved in image.past_orders:
        orders[saved.id] = _restore_order(blotter, saved)
    for client_id, order_id in image.other_ids.items():
        blotter.ids[client_id] = orders[order_id] if order_id else None


def _capture_orders(orders: list[Order]) -> list[OrderImage]:
    return [_capture_order(order) for order in sorted(orders, key=lambda order: order.id)]


def _capture_order(order: Order) -> OrderImage:
    return OrderImage(
        order.id,
        order.folio,
        order.client_id,
        order.account,
        order.symbol,
        order.side,
        order.quantity,
        order.limit,
        order.duration,
        order.status,
        order.filled,
        order.value,
        None if order.is_plain else order.terms,
        None if order.price == order.limit else order.price,
        order.hidden,
        order.last_day,
        order.undone,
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
        saved.terms,
    )
    order.id, order.folio, order.status = saved.id, saved.folio, saved.status
    order.filled, order.value = saved.filled, saved.value
    order.price = saved.price if saved.book_price is None else saved.book_price
    order.hidden, order.last_day, order.undone = saved.hidden, saved.last_day, saved.undone
    return order
