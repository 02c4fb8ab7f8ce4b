"""The exchange's answers as plain values. Prices are Decimals."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Self

from remate.client import terms
from remate.client.wire import Message

_STATUSES = {
    "open": "0",
    "partly filled": "1",
    "filled": "2",
    "cancelled": "4",
    "refused": "8",
    "expired": "C",
}

# MDEntryType(269)
_BID, _OFFER, _TRADE, _VOLUME = "0", "1", "2", "B"
_FIGURES = {"last": _TRADE, "open": "4", "close": "5", "high": "7", "low": "8", "vwap": "9"}
BOOK_ENTRIES = (_BID, _OFFER, *_FIGURES.values(), _VOLUME)


@dataclass(frozen=True)
class Fill:
    trade: str
    quantity: int
    price: Decimal


@dataclass(frozen=True)
class Order:
    """An order as of one answer. `fills` has only the fills that came with that answer."""

    id: str
    client_id: str
    symbol: str
    side: str
    quantity: int
    price: Decimal | None
    type: str
    tif: str
    until: date | None
    show: int | None
    offset: int
    short: str
    account: str
    status: str
    filled: int
    left: int
    average_price: Decimal | None
    text: str
    fills: tuple[Fill, ...]

    @classmethod
    def from_reports(cls, *reports: Message) -> Self:
        """From ExecutionReports of one order, oldest first."""
        last, filled = reports[-1], _count(reports[-1][14])
        return cls(
            id=last[37],
            client_id=last[11],
            symbol=last[55],
            side=terms.read_side(last),
            quantity=_count(last[38]),
            price=_price(last[44]),
            type=terms.read_type(last),
            tif=terms.read_duration(last),
            until=terms.read_until(last),
            show=_count(last[111]) or None,
            offset=_count(last[211]),
            short=terms.read_short(last),
            account=last[1],
            status=terms.name_of(_STATUSES, last[39], last[39]),
            filled=filled,
            left=_count(last[151]),
            average_price=_price(last[6]) if filled else None,
            text=last[58],
            fills=tuple(Fill(m[527], _count(m[32]), Decimal(m[31])) for m in reports if m[150] == "F"),
        )


@dataclass(frozen=True)
class Claim:
    """A request to cancel trades, as of one answer. `progress` is asked, confirmed or declined."""

    number: int
    progress: str

    @classmethod
    def from_ack(cls, ack: Message) -> Self:
        progress, _, number = ack[58].partition(": claim ")
        return cls(int(number), progress)


@dataclass(frozen=True)
class Level:
    price: Decimal
    quantity: int
    orders: int


@dataclass(frozen=True)
class Book:
    """Levels come best first. A figure is None until there is one."""

    symbol: str
    bids: tuple[Level, ...]
    offers: tuple[Level, ...]
    volume: int
    last: Decimal | None
    open: Decimal | None
    close: Decimal | None
    high: Decimal | None
    low: Decimal | None
    vwap: Decimal | None

    @classmethod
    def from_snapshot(cls, snapshot: Message) -> Self:
        entries = snapshot.group(269)
        prices = {entry[269]: _price(entry[270]) for entry in entries}
        volume = sum(_count(entry[271]) for entry in entries if entry[269] == _VOLUME)
        figures = {name: prices.get(kind) for name, kind in _FIGURES.items()}
        return cls(snapshot[55], _levels(entries, _BID), _levels(entries, _OFFER), volume, **figures)


@dataclass(frozen=True)
class Security:
    symbol: str
    name: str
    kind: str
    isin: str
    lot: int

    @classmethod
    def from_entry(cls, entry: Message) -> Self:
        return cls(entry[55], entry[107], entry[762], entry[48], _count(entry[561]))


def _levels(entries: Sequence[Message], kind: str) -> tuple[Level, ...]:
    return tuple(Level(Decimal(e[270]), _count(e[271]), _count(e[346])) for e in entries if e[269] == kind)


def _count(text: str) -> int:
    return int(Decimal(text or 0))


def _price(text: str) -> Decimal | None:
    return Decimal(text) if text else None
