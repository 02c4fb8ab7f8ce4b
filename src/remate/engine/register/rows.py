"""An order as a row of MessagePack, and pages of such rows (docs/storage.md)."""

from datetime import date
from typing import Final

from msgspec import Raw
from msgspec.msgpack import Decoder, Encoder

from remate.engine.orders.order import Duration, Order, Owner, Side, Status
from remate.engine.orders.terms import Terms

ROWS_A_PAGE: Final = 64

# A row holds places in these, so they only ever grow at the end.
_DURATIONS: Final = [
    Duration.DAY,
    Duration.IMMEDIATE,
    Duration.ALL_OR_NOTHING,
    Duration.TIMED,
    Duration.MULTI_DAY,
]
_STATUSES: Final = [Status.CANCELLED, Status.FILLED, Status.OPEN, Status.EXPIRED]
_LARGEST: Final = 1 << 61

# Terms, price in the book, hidden quantity, last day, quantity undone, and value in digits.
Extras = tuple[Terms | None, int, int, date | None, int, str]
# Id, folio, owner, ClOrdID, account, symbol, shape, quantity, limit, filled, value, and what few orders have.
Row = tuple[int, int, int, str, str, str, int, int, int, int, int, Extras | None]

_buffer: Final = bytearray()
_encode: Final = Encoder().encode
_encode_into: Final = Encoder().encode_into
_decode_raw: Final = Decoder(list[Raw]).decode
_decode_row: Final = Decoder(Row).decode
_decode_rows: Final = Decoder(list[Row]).decode


def seal(rows: list[Row]) -> bytes:
    _encode_into(rows, _buffer)  # a buffer that grew anew for each page would leave the heap full of holes
    return bytes(_buffer)


def unseal(page: bytes) -> list[Row]:
    rows: list[Row] = _decode_rows(page)
    return rows


def row_in(page: bytes, place: int) -> Row:
    row: Row = _decode_row(_decode_raw(page)[place])
    return row


def may_hold(page: bytes, owner: Owner, client_id: str) -> bool:
    """False if it surely has no such order. The owner keeps an account or a symbol from passing for an id."""
    neighbours: bytes = _encode((owner.number, client_id))
    return neighbours[1:] in page  # less the list's header


def pack(orders: list[Order]) -> list[bytes]:
    starts = range(0, len(orders), ROWS_A_PAGE)
    return [seal([as_row(order) for order in orders[start : start + ROWS_A_PAGE]]) for start in starts]


def unpack(page: bytes, owners: list[Owner]) -> list[Order]:
    return [as_order(row, owners) for row in unseal(page)]


def as_row(order: Order) -> Row:
    shape = _DURATIONS.index(order.duration) * 16 + _STATUSES.index(order.status) * 2
    value, extras = order.value, None
    if not order.is_plain or order.price != order.limit or order.undone or value >= _LARGEST:
        terms = None if order.is_plain else order.terms
        value, extras = 0, (terms, order.price, order.hidden, order.last_day, order.undone, str(value))
    return (
        order.id,
        order.folio,
        order.owner.number,
        order.client_id,
        order.account,
        order.symbol,
        shape if order.side is Side.BUY else shape + 1,
        order.quantity,
        order.limit,
        order.filled,
        value,
        extras,
    )


def as_order(row: Row, owners: list[Owner]) -> Order:
    order_id, folio, owner, client_id, account, symbol, shape, quantity, limit, filled, value, extras = row
    side, duration = Side.SELL if shape % 2 else Side.BUY, _DURATIONS[shape // 16]
    terms = None if extras is None else extras[0]
    order = Order(owners[owner], client_id, account, symbol, side, quantity, limit, duration, terms)
    order.id, order.folio, order.status = order_id, folio, _STATUSES[shape % 16 // 2]
    order.filled, order.value = filled, value
    if extras is not None:
        _, order.price, order.hidden, order.last_day, order.undone, digits = extras
        order.value = int(digits)
    return order
