"""The entries of market data, and their FIX fields."""

from typing import Final

from remate.engine.book import BookSide, Level
from remate.engine.events import Traded
from remate.engine.instrument import Instrument
from remate.engine.order import Side
from remate.gateway.fix import tag

# MDEntryType(269)
BID: Final = "0"
OFFER: Final = "1"
TRADE: Final = "2"
OPEN: Final = "4"
CLOSE: Final = "5"
HIGH: Final = "7"
LOW: Final = "8"
VWAP: Final = "9"
VOLUME: Final = "B"

# MDUpdateAction(279)
NEW: Final = "0"
CHANGE: Final = "1"
DELETE: Final = "2"


class Entry:
    def __init__(
        self, kind: str, price: int | None, size: int | None = None, orders: int | None = None
    ) -> None:
        self.kind = kind
        self.price = price
        self.size = size
        self.orders = orders
        self.time: int | None = None
        self.trade: int | None = None
        self.text = ""

    def is_same(self, other: "Entry") -> bool:
        return self.price == other.price and self.size == other.size and self.orders == other.orders

    def in_snapshot(self) -> list[object]:
        return [tag.MD_ENTRY_TYPE, self.kind, *self._values()]

    def in_increment(self, action: str, symbol: str) -> list[object]:
        fields: list[object] = [tag.MD_UPDATE_ACTION, action, tag.MD_ENTRY_TYPE, self.kind]
        return [*fields, tag.MD_ENTRY_ID, self.trade, tag.SYMBOL, symbol, *self._values()]

    def _values(self) -> list[object]:
        # Strict engines want a group's fields in the dictionary's order.
        fields: list[object] = [tag.MD_ENTRY_PX, self.price, tag.MD_ENTRY_SIZE, self.size]
        fields += [tag.MD_ENTRY_DATE, self.time, tag.MD_ENTRY_TIME, self.time]
        return [*fields, tag.NUMBER_OF_ORDERS, self.orders, tag.TEXT, self.text]


def kind_of(side: BookSide) -> str:
    return BID if side.side is Side.BUY else OFFER


def level_entry(side: BookSide, level: Level) -> Entry:
    return Entry(kind_of(side), level.price, level.quantity, level.count)


def trade_entry(trade: Traded) -> Entry:
    entry = Entry(TRADE, trade.price, trade.quantity)
    entry.time = trade.time
    entry.trade = trade.number
    entry.text = "cross" if trade.is_cross else ""
    return entry


def figure_entries(instrument: Instrument, kinds: str) -> list[Entry]:
    """One entry for each figure that is asked for and exists."""
    figures = instrument.figures
    prices = {
        OPEN: figures.open,
        CLOSE: figures.close,
        HIGH: figures.high,
        LOW: figures.low,
        VWAP: figures.vwap,
    }
    entries = [Entry(kind, price) for kind, price in prices.items() if price and kind in kinds]
    if figures.volume and VOLUME in kinds:
        entries.append(Entry(VOLUME, None, figures.volume))
    return entries


def snapshot_fields(instrument: Instrument, kinds: str, depth: int) -> list[object]:
    """The body of a MarketDataSnapshotFullRefresh (W), after its MDReqID."""
    sides = [side for side in (instrument.bids, instrument.asks) if kind_of(side) in kinds]
    entries = [level_entry(side, level) for side in sides for level in side.depth(depth)]
    figures = instrument.figures
    if figures.last_quantity and TRADE in kinds:
        entries.append(Entry(TRADE, figures.last_price, figures.last_quantity))
        entries[-1].time = figures.last_time
    entries += figure_entries(instrument, kinds)
    fields: list[object] = [tag.SYMBOL, instrument.symbol, tag.NO_MD_ENTRIES, len(entries)]
    for entry in entries:
        fields += entry.in_snapshot()
    return fields
