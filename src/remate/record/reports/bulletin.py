"""Each session's prices and volumes, and the certificate of them (5.074 VIII)."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from remate.config.errors import ConfigError
from remate.engine.day.index import in_points
from remate.engine.prices import PESO, divide, show_price
from remate.gateway.stored.facts import CloseFact, TradeFact
from remate.record.archive import Archive
from remate.record.reading import day_of
from remate.record.reports.query import Query, Row
from remate.record.reports.spelling import check_names
from remate.record.reports.trades import Cancelled, is_spot

BULLETIN = "day symbol previous open high low last close change_percent vwap trades volume amount status"
CERTIFICATE = f"{BULLETIN} journal_position journal_chain"
# A close is corrected only until its trades settle, which is far sooner.
_FINAL_AFTER = timedelta(days=30)


class _Session:
    def __init__(self) -> None:
        self.previous = self.open = self.high = self.low = self.last = self.close = self.vwap = 0
        self.trades = self.volume = self.amount = 0
        self.has_amount = True
        self.status = "in-session"

    def add(self, trade: TradeFact) -> None:
        self.trades += 1
        self.volume += trade.quantity
        self.amount += trade.quantity * trade.price
        self.has_amount = is_spot(trade)
        if trade.sets_price:
            self.open, self.last = self.open or trade.price, trade.price
            self.high, self.low = max(self.high, trade.price), min(self.low or trade.price, trade.price)

    def end(self, fact: CloseFact) -> None:
        previous, close = (in_points(each) if fact.is_index else each for each in (fact.previous, fact.close))
        self.status = "corrected" if self.close else "closed"
        self.previous, self.close, self.vwap = previous or self.previous, close, fact.vwap

    def cells(self) -> Row:
        prices = (self.previous, self.open, self.high, self.low, self.last, self.close)
        change = None
        if self.previous and self.close:
            change = show_price(divide((self.close - self.previous) * PESO, self.previous) * 100)
        vwap, amount = _price(self.vwap), show_price(self.amount) if self.has_amount else None
        return (*map(_price, prices), change, vwap, self.trades, self.volume, amount, self.status)


def list_sessions(archive: Archive, query: Query) -> Iterator[Row]:
    cancelled = Cancelled(archive)
    days: dict[date, dict[str, _Session]] = {}
    for fact in archive.facts():
        if not isinstance(fact, TradeFact | CloseFact) or not query.has_symbol(fact.symbol):
            continue
        day = fact.day if isinstance(fact, CloseFact) else day_of(fact.time)
        if not query.has_day(day):
            continue
        if day not in days:
            yield from _rows(days, before=day - _FINAL_AFTER)
            days[day] = defaultdict(_Session)
        if isinstance(fact, CloseFact):
            days[day][fact.symbol].end(fact)
        elif fact.number not in cancelled:
            days[day][fact.symbol].add(fact)
    yield from _rows(days, before=date.max)


def certify(archive: Archive, query: Query) -> Iterator[Row]:
    """Each row names the last record that was read, which `remate verify --chain` can find again."""
    rows = list(list_sessions(archive, query))
    seal = (archive.position, archive.chain.hex())
    if not rows:
        check_names(archive, query)
        raise ConfigError(f"{archive.path}: {query.symbol} has no trade or close in that period to certify.")
    return ((*row, *seal) for row in rows)


def _rows(days: dict[date, dict[str, _Session]], before: date) -> Iterator[Row]:
    for day in sorted(day for day in days if day < before):
        for symbol, session in sorted(days.pop(day).items()):
            yield (day.isoformat(), symbol, *session.cells())


def _price(price: int) -> str | None:
    return show_price(price) if price else None
