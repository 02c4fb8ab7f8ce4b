"""Every order by its id: an open one as itself, and a finished one as a packed row."""

from struct import Struct
from typing import Final

from remate.engine.events import Trade, Traded
from remate.engine.orders.order import Order, Owner, Status
from remate.engine.register.rows import ROWS_A_PAGE, Row, as_order, as_row, row_in, seal

_SHELF: Final = 1024
_ROW_NUMBER: Final = Struct("<q")
_put_row: Final = _ROW_NUMBER.pack_into


class Shelf:
    """A run of ids. Nothing here is ever resized, so a million orders bring no pause."""

    def __init__(self, rows: bytes = bytes(8 * _SHELF), last_row: int = 0) -> None:
        self.rows = bytearray(rows)  # for each finished order, the number of its row. They count from 1.
        self.last_row = last_row
        self.open: list[Order | None] = []  # empty while none is open
        self.open_count = 0

    def row_of(self, order_id: int) -> int:
        """Counted from 0; -1 unless the order has finished."""
        row: int = _ROW_NUMBER.unpack_from(self.rows, 8 * (order_id % _SHELF))[0]
        return row - 1


class Register:
    def __init__(self) -> None:
        self.owners: list[Owner] = []
        self.shelves: list[Shelf | None] = []
        self.full_pages: list[bytes] = []
        self.rows: list[Row] = []  # of the page that is being filled
        self.forgotten = 0  # pages that once came before `full_pages`
        self.midnights: list[tuple[int, int]] = []  # the last trade and the last row as each day ended

    def __del__(self) -> None:
        """The cycle collector does not see compiled orders, so their links are undone here."""
        for owner in self.owners:
            for order in owner.open:
                order.home = order.ahead = order.behind = None
            owner.open.clear()

    @property
    def last_row(self) -> int:
        return (self.forgotten + len(self.full_pages)) * ROWS_A_PAGE + len(self.rows)

    def pages(self) -> list[bytes]:
        return [*self.full_pages, seal(self.rows)]

    def enrol(self, member: str, link: str) -> Owner:
        self.owners.append(Owner(member, link, len(self.owners)))
        return self.owners[-1]

    def admit(self, order: Order) -> None:
        shelf, own = self.shelf_of(order.id), order.owner.open
        if not shelf.open_count:
            shelf.open = [None] * _SHELF
        shelf.open[order.id % _SHELF] = order
        shelf.open_count += 1
        order.seat = len(own)
        own.append(order)

    def retire(self, order: Order) -> None:
        """Call once an order has finished."""
        shelf, own = self.shelf_of(order.id), order.owner.open
        assert shelf.open[order.id % _SHELF] is order  # or another order would lose its seat
        shelf.open[order.id % _SHELF] = None
        shelf.open_count -= 1
        if not shelf.open_count:
            shelf.open = []
        last = own.pop()
        if last is not order:
            last.seat = order.seat
            own[order.seat] = last
        self._file(shelf, order)

    def find(self, order_id: int) -> Order | None:
        """A finished order comes as a copy."""
        shelf = self._find_shelf(order_id)
        if shelf is None:
            return None
        order = shelf.open[order_id % _SHELF] if shelf.open_count else None
        if order is not None:
            return order
        row = shelf.row_of(order_id)
        number = row // ROWS_A_PAGE - self.forgotten
        if number < 0:
            return None
        if number == len(self.full_pages):
            return as_order(self.rows[row % ROWS_A_PAGE], self.owners)
        return as_order(row_in(self.full_pages[number], row % ROWS_A_PAGE), self.owners)

    def page_of(self, order_id: int) -> bytes | None:
        """The full page that has a finished order's row."""
        shelf = self._find_shelf(order_id)
        number = -1 if shelf is None else shelf.row_of(order_id) // ROWS_A_PAGE - self.forgotten
        return self.full_pages[number] if 0 <= number < len(self.full_pages) else None

    def recall(self, trade: Trade) -> Traded:
        """An unsettled trade with its two orders as they are now."""
        buy, sell = self.find(trade.buy_id), self.find(trade.sell_id)
        assert buy is not None
        assert sell is not None
        whole = Traded(trade.kind, buy, sell, trade.quantity, trade.price)
        whole.number, whole.time, whole.reference = trade.number, trade.time, trade.reference
        whole.sets_price, whole.is_opening = trade.sets_price, trade.is_opening
        return whole

    def undo(self, trade: Trade) -> Traded:
        """Takes a cancelled trade off both its orders."""
        whole = self.recall(trade)
        for order in (whole.buy, whole.sell):
            order.undo(trade.quantity, trade.price)
            if order.status is not Status.OPEN:
                self._file(self.shelf_of(order.id), order)
        return whole

    def start_day(self, last_trade: int, oldest_unsettled: int) -> None:
        """Forgets the orders that finished on a day whose trades have all settled."""
        self.midnights.append((last_trade, self.last_row))
        spent = [row for trade, row in self.midnights if trade < oldest_unsettled]
        if not spent:
            return
        del self.midnights[: len(spent)]
        del self.full_pages[: spent[-1] // ROWS_A_PAGE - self.forgotten]
        self.forgotten = spent[-1] // ROWS_A_PAGE
        for number, shelf in enumerate(self.shelves):
            if shelf is not None and not shelf.open_count and shelf.last_row <= spent[-1]:
                self.shelves[number] = None

    def shelf_of(self, order_id: int) -> Shelf:
        shelf = self._find_shelf(order_id)
        return self.put_shelf(order_id // _SHELF, Shelf()) if shelf is None else shelf

    def put_shelf(self, number: int, shelf: Shelf) -> Shelf:
        self.shelves += [None] * (number + 1 - len(self.shelves))
        self.shelves[number] = shelf
        return shelf

    def _find_shelf(self, order_id: int) -> Shelf | None:
        number = order_id // _SHELF
        return self.shelves[number] if 0 <= number < len(self.shelves) else None

    def _file(self, shelf: Shelf, order: Order) -> None:
        self.rows.append(as_row(order))
        shelf.last_row = self.last_row
        _put_row(shelf.rows, 8 * (order.id % _SHELF), shelf.last_row)
        if len(self.rows) == ROWS_A_PAGE:
            self.full_pages.append(seal(self.rows))
            self.rows = []
