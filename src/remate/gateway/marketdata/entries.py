"""The entries of market data, and their FIX fields."""

from __future__ import annotations

from typing import Final

from remate.engine.book.levels import BookSide, Level
from remate.engine.events import Trade
from remate.engine.orders.order import Side
from remate.gateway.fix import tag

# MDEntryType(269)
BID: Final = "0"
OFFER: Final = "1"
TRADE: Final = "2"
INDEX: Final = "3"
OPEN: Final = "4"
CLOSE: Final = "5"
SETTLEMENT: Final = "6"
HIGH: Final = "7"
LOW: Final = "8"
VWAP: Final = "9"
IMBALANCE: Final = "A"
VOLUME: Final = "B"

# MDUpdateAction(279)
NEW: Final = "0"
CHANGE: Final = "1"
DELETE: Final = "2"


class Entry:
    def __init__(
        self, kind: str, price: int | None, size: int | None = None, more: list[object] | None = None
    ) -> None:
        """Strict engines want a group's fields in the dictionary's order, so `more` must keep to it."""
        self.kind = kind
        self.price = price
        self.trade: int | None = None
        self.values: list[object] = [tag.MD_ENTRY_PX, price, tag.MD_ENTRY_SIZE, size, *(more or ())]

    def in_snapshot(self) -> list[object]:
        return [tag.MD_ENTRY_TYPE, self.kind, *self.values]

    def in_increment(self, action: str, symbol: str) -> list[object]:
        fields: list[object] = [tag.MD_UPDATE_ACTION, action, tag.MD_ENTRY_TYPE, self.kind]
        return [*fields, tag.MD_ENTRY_ID, self.trade, tag.SYMBOL, symbol, *self.values]


def kind_of(side: BookSide) -> str:
    return BID if side.side is Side.BUY else OFFER


def level_entry(side: BookSide, level: Level) -> Entry:
    return Entry(
        kind_of(side), level.price, level.quantity - level.hidden, [tag.NUMBER_OF_ORDERS, level.count]
    )


def trade_entry(trade: Trade) -> Entry:
    more: list[object] = [tag.MD_ENTRY_DATE, trade.time, tag.MD_ENTRY_TIME, trade.time]
    entry = Entry(TRADE, trade.price, trade.quantity, [*more, tag.TEXT, trade.label])
    entry.trade = trade.number
    return entry
