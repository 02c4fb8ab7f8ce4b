"""One security's trades of one session, as rows of a fixed size (docs/storage.md)."""

from collections.abc import Iterator
from struct import Struct
from typing import Final

from remate.engine.events import Trade, TradeKind
from remate.engine.orders.order import Owner

_ROWS_A_PAGE: Final = 64
# A row holds a place in this, so new kinds go at the end.
_KINDS: Final = list(TradeKind)
_ROW: Final = Struct("<7q2IB2?")
_SIZE: Final[int] = _ROW.size
_pack: Final = _ROW.pack
_unpack: Final = _ROW.unpack_from

Row = tuple[int, int, int, int, int, int, int, int, int, int, bool, bool]


class Trades:
    """In the order of their numbers."""

    def __init__(self, symbol: str, owners: list[Owner], pages: list[bytes] | None = None) -> None:
        self.symbol = symbol
        self.owners = owners
        self._full_pages = pages[:-1] if pages else []
        last = pages[-1] if pages else b""
        self._rows = [last[start : start + _SIZE] for start in range(0, len(last), _SIZE)]
        self._count = len(self._full_pages) * _ROWS_A_PAGE + len(self._rows)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Trade]:
        for place in range(self._count):
            yield self.at(place)

    def pages(self) -> list[bytes]:
        return [*self._full_pages, b"".join(self._rows)]

    def add(self, trade: Trade) -> None:
        row = _pack(
            trade.number,
            trade.time,
            trade.quantity,
            trade.price,
            trade.reference,
            trade.buy_id,
            trade.sell_id,
            trade.buyer.number,
            trade.seller.number,
            _KINDS.index(trade.kind),
            trade.sets_price,
            trade.is_opening,
        )
        self._rows.append(row)
        self._count += 1
        if self._count % _ROWS_A_PAGE == 0:
            self._full_pages.append(b"".join(self._rows))
            self._rows = []

    def at(self, place: int) -> Trade:
        page, at = place // _ROWS_A_PAGE, place % _ROWS_A_PAGE
        is_full = page < len(self._full_pages)
        row: Row = _unpack(self._full_pages[page], at * _SIZE) if is_full else _unpack(self._rows[at])
        number, time, quantity, price, reference, buy, sell, buyer, seller, kind, sets_price, is_opening = row
        owners = self.owners
        trade = Trade(self.symbol, _KINDS[kind], buy, sell, owners[buyer], owners[seller], quantity, price)
        trade.number, trade.time, trade.reference = number, time, reference
        trade.sets_price, trade.is_opening = sets_price, is_opening
        return trade

    def between(self, start: int, stop: int) -> list[Trade]:
        """Places that it does not have are left out."""
        return [self.at(place) for place in range(max(start, 0), min(stop, self._count))]

    def last(self, most: int) -> list[Trade]:
        return self.between(self._count - most, self._count)

    def newest_first(self, since: int) -> Iterator[Trade]:
        """Those from that time on."""
        for place in range(self._count - 1, -1, -1):
            trade = self.at(place)
            if trade.time < since:
                return
            yield trade

    def place_of(self, number: int) -> int:
        """Of the first trade with at least that number."""
        low, high = 0, self._count
        while low < high:
            middle = (low + high) // 2
            if self.at(middle).number < number:
                low = middle + 1
            else:
                high = middle
        return low
