"""One security's trades of one session, as rows of a fixed size (docs/storage.md)."""

from collections.abc import Callable, Iterator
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
# Searches read only these parts of a row, at a fraction of the cost of making a trade of it.
_number_in: Final = Struct("<q").unpack_from
_sides_in: Final = Struct("<40x2q2I3x").iter_unpack

Row = tuple[int, int, int, int, int, int, int, int, int, int, bool, bool]
# Whether one side of a trade, given as its owner and its order's id, is looked for.
IsWanted = Callable[[Owner, int], bool]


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
        data, offset = self._locate(place)
        row: Row = _unpack(data, offset)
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

    def find(self, number: int) -> Trade | None:
        place = self._place_of(number)
        return self.at(place) if place < self._count and self._number_at(place) == number else None

    def with_side(self, is_wanted: IsWanted, after: int) -> Iterator[Trade]:
        """Those with a wanted side and a number above `after`."""
        owners, first = self.owners, self._place_of(after + 1)
        place = first - first % _ROWS_A_PAGE
        for page in self.pages()[first // _ROWS_A_PAGE :]:
            for buy, sell, buyer, seller in _sides_in(page):
                if place >= first and (is_wanted(owners[buyer], buy) or is_wanted(owners[seller], sell)):
                    yield self.at(place)
                place += 1

    def _locate(self, place: int) -> tuple[bytes, int]:
        page, at = place // _ROWS_A_PAGE, place % _ROWS_A_PAGE
        return (self._full_pages[page], at * _SIZE) if page < len(self._full_pages) else (self._rows[at], 0)

    def _number_at(self, place: int) -> int:
        data, offset = self._locate(place)
        number: int = _number_in(data, offset)[0]
        return number

    def _place_of(self, number: int) -> int:
        """Of the first trade with at least that number."""
        low, high = 0, self._count
        while low < high:
            middle = (low + high) // 2
            if self._number_at(middle) < number:
                low = middle + 1
            else:
                high = middle
        return low
