"""Turns the state into an image, and back. Both happen between rounds."""

from typing import Final

from remate.engine.after.unsettled import sessions_of
from remate.engine.book.figures import Figures
from remate.engine.day.clock import wake
from remate.engine.day.index import Index
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.entry import put_back
from remate.engine.register.orders import Register, Shelf
from remate.engine.register.rows import pack, unpack, unseal
from remate.engine.register.trades import Trades
from remate.gateway.orders.blotter import Blotter
from remate.gateway.orders.ids import Ids
from remate.gateway.session.link import Link
from remate.gateway.state import State
from remate.gateway.stored.image import (
    Image,
    InstrumentImage,
    LinkImage,
    RegisterImage,
    SessionImage,
    Span,
    TapeImage,
)

_FIGURES: Final = [name for name in SessionImage.__struct_fields__ if name != "trades"]


class _Pages:
    def __init__(self, pages: list[bytes]) -> None:
        self.pages = pages

    def put(self, more: list[bytes]) -> Span:
        self.pages += more
        return len(self.pages) - len(more), len(self.pages)

    def get(self, span: Span) -> list[bytes]:
        return self.pages[span[0] : span[1]]


def capture(state: State) -> Image:
    tape, directory, pages = state.tape, state.directory, _Pages([])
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
            _capture_link(link, directory.blotters[name], pages) for name, link in directory.links.items()
        ],
        instruments=[_capture_instrument(item, pages) for item in state.market.instruments.values()],
        clearing=state.keeper.clearing.state,
        register=_capture_register(tape.register, pages),
        pages=pages.pages,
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
    pages = _Pages(image.pages)
    _restore_register(tape.register, image.register, pages)
    for link in image.links:
        _restore_link(state, link, pages)
    market = state.market
    market.rules = image.settings.rules(image.almanac)
    market.day, market.index = image.day, Index(image.day.index)
    for instrument in image.instruments:
        _restore_instrument(market, instrument, pages)
    wake(market)
    state.keeper.restore(image.clearing, image.settings)
    return state


def _capture_register(register: Register, pages: _Pages) -> RegisterImage:
    shelves = [(number, shelf) for number, shelf in enumerate(register.shelves) if shelf is not None]
    return RegisterImage(
        rows=pages.put(register.pages()),
        forgotten=register.forgotten,
        midnights=register.midnights,
        shelves=[(number, shelf.last_row) for number, shelf in shelves],
        row_numbers=pages.put([bytes(shelf.rows) for _, shelf in shelves]),
    )


def _restore_register(register: Register, image: RegisterImage, pages: _Pages) -> None:
    register.full_pages = pages.get(image.rows)
    register.rows = unseal(register.full_pages.pop())
    register.forgotten, register.midnights = image.forgotten, image.midnights
    for (number, last_row), rows in zip(image.shelves, pages.get(image.row_numbers), strict=True):
        register.put_shelf(number, Shelf(rows, last_row))


def _capture_instrument(instrument: Instrument, pages: _Pages) -> InstrumentImage:
    return InstrumentImage(
        listing=instrument.listing,
        standing=instrument.standing,
        sessions=[_capture_session(figures, pages) for figures in sessions_of(instrument)],
        book=pages.put(pack(instrument.orders())),
    )


def _restore_instrument(market: Market, image: InstrumentImage, pages: _Pages) -> None:
    symbol, owners = image.listing.symbol, market.tape.register.owners
    sessions = [
        _restore_session(session, Trades(symbol, owners, pages.get(session.trades)))
        for session in image.sessions
    ]
    instrument = Instrument(image.listing, image.standing, sessions.pop(), market.rules, market.tape)
    instrument.past = sessions
    market.instruments[symbol] = instrument
    for page in pages.get(image.book):
        for order in unpack(page, owners):
            order.symbol = symbol  # one text for all, not a copy each
            put_back(market, instrument, order)


def _capture_session(figures: Figures, pages: _Pages) -> SessionImage:
    """The image has a figure under the name that the session has it by."""
    numbers = {name: getattr(figures, name) for name in _FIGURES}
    return SessionImage(trades=pages.put(figures.trades.pages()), **numbers)


def _restore_session(image: SessionImage, trades: Trades) -> Figures:
    figures = Figures(image.day, image.settles_on, image.opening, trades)
    for name in _FIGURES:
        setattr(figures, name, getattr(image, name))
    return figures


def _capture_link(link: Link, blotter: Blotter, pages: _Pages) -> LinkImage:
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
        ids=pages.put(blotter.ids.pages()),
    )


def _restore_link(state: State, image: LinkImage, pages: _Pages) -> None:
    """Links come back in the order in which they were made, and so with their owners' numbers."""
    link = state.directory.put_link(state.settings.exchange.comp_id, image.settings)
    link.is_listed, link.last_logon = image.is_listed, image.last_logon
    link.restore(image.epoch, image.next_in, image.next_out)
    link.history.firsts, link.history.positions = image.firsts, image.positions
    state.directory.blotters[link.comp_id].ids = Ids(pages.get(image.ids))
