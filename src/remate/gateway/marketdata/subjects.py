"""What market data can be asked about: a security, or the index."""

from abc import ABC, abstractmethod

from remate.engine.book.levels import BookSide
from remate.engine.day.index import in_points
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.gateway.fix import tag
from remate.gateway.marketdata import entries
from remate.gateway.marketdata.entries import Entry


class Subject(ABC):
    def __init__(self, symbol: str, sides: list[BookSide]) -> None:
        self.symbol = symbol
        self.sides = sides

    @abstractmethod
    def figures(self) -> list[Entry]:
        """One entry for each figure that exists."""

    def last_trades(self) -> list[Entry]:
        return []

    def snapshot(self, kinds: str, depth: int) -> list[object]:
        """The body of a MarketDataSnapshotFullRefresh (W), after its MDReqID."""
        sides = [side for side in self.sides if entries.kind_of(side) in kinds]
        found = [entries.level_entry(side, level) for side in sides for level in side.depth(depth)]
        found += [entry for entry in self.last_trades() + self.figures() if entry.kind in kinds]
        fields: list[object] = [tag.SYMBOL, self.symbol, tag.NO_MD_ENTRIES, len(found)]
        for entry in found:
            fields += entry.in_snapshot()
        return fields


class Security(Subject):
    def __init__(self, instrument: Instrument) -> None:
        super().__init__(instrument.symbol, [instrument.bids, instrument.asks])
        self._instrument = instrument

    def figures(self) -> list[Entry]:
        figures, standing = self._instrument.figures, self._instrument.standing
        prices = (
            (entries.OPEN, figures.open),
            (entries.HIGH, figures.high),
            (entries.LOW, figures.low),
            (entries.VWAP, figures.vwap),
        )
        found = [Entry(kind, price) for kind, price in prices if price]
        found.append(_close(entries.CLOSE, standing.close, bool(figures.close)))
        if self._instrument.underlying is not None:
            found.append(_close(entries.SETTLEMENT, standing.close, bool(figures.close), standing.method))
        if figures.volume:
            found.append(Entry(entries.VOLUME, None, figures.volume))
        indication = self._instrument.indication()
        if indication is not None:
            surplus = indication.demand - indication.supply
            side = ("P" if surplus > 0 else "Q") if surplus else ""
            more: list[object] = [tag.TRADE_CONDITION, side, tag.MIN_QTY, indication.volume]
            found.append(Entry(entries.IMBALANCE, indication.price, abs(surplus), more))
        return found

    def last_trades(self) -> list[Entry]:
        return [entries.trade_entry(trade) for trade in self._instrument.figures.trades.last(1)]


class MarketIndex(Subject):
    def __init__(self, market: Market) -> None:
        super().__init__(market.rules.index.symbol, [])
        self._market = market

    def figures(self) -> list[Entry]:
        index = self._market.index
        if not index.worth:
            return []
        close = index.standing.close or index.standing.previous_close
        return [
            Entry(entries.INDEX, index.points),
            _close(entries.CLOSE, in_points(close), bool(index.standing.close)),
        ]


def find_subject(market: Market, symbol: str) -> Subject | None:
    instrument = market.instruments.get(symbol)
    if instrument is not None:
        return Security(instrument)
    return MarketIndex(market) if symbol == market.rules.index.symbol else None


def _close(kind: str, price: int, is_todays: bool, method: str = "") -> Entry:
    return Entry(kind, price, None, [tag.OPEN_CLOSE_SETTL_FLAG, "0" if is_todays else "4", tag.TEXT, method])
