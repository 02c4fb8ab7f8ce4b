"""Sets what a day gave beside what its replay gives."""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from datetime import date

from remate.engine.day.phases import Phase
from remate.engine.prices import show_price
from remate.gateway.stored.facts import CancellationFact, CloseFact, Fact, StatusFact, TradeFact
from remate.record.reading import day_of, stamp
from remate.record.replay.names import Names
from remate.record.reports.query import Row
from remate.record.reports.trades import is_spot

DIFFERENCES = "time symbol what recorded replayed"
TABLE = f"differences ({', '.join(DIFFERENCES.split())})"
MEASURES = ("trades", "volume", "amount", "cancellations", "auctions", "suspensions", "refusals")
RECORDED, REPLAYED = 0, 1

_TradeKey = tuple[int, int, int, int]


class Comparison:
    """A trade is the same one if the same two orders trade the same quantity at the same price."""

    def __init__(self, day: date, names: Names, database: sqlite3.Connection) -> None:
        self.totals = (Counter[str](), Counter[str]())
        self.count = 0
        self._day, self._names, self._database = day, names, database
        self._unpaired: tuple[dict[_TradeKey, list[TradeFact]], ...] = ({}, {})
        self._closes: tuple[dict[str, CloseFact], ...] = ({}, {})
        self._statuses: tuple[dict[str, tuple[str, str]], ...] = ({}, {})

    def take(self, recorded: list[Fact], replayed: list[Fact]) -> None:
        """The facts of one command."""
        was, now = (Counter(self._note(*each)) for each in enumerate((recorded, replayed)))
        differing: dict[tuple[int, str, str], tuple[list[str], list[str]]] = {}
        for side, only in enumerate((was - now, now - was)):
            for time, symbol, what, text in only.elements():
                differing.setdefault((time, symbol, what), ([], []))[side].append(text)
        for subject, (before, after) in differing.items():
            self.add(*subject, "; ".join(before), "; ".join(after))

    def add(self, time: int, symbol: str, what: str, recorded: str, replayed: str) -> None:
        self.count += 1
        row = (stamp(time), symbol, what, recorded, replayed)
        self._database.execute("INSERT INTO differences VALUES (?, ?, ?, ?, ?)", row)

    def finish(self) -> None:
        for side, unpaired in enumerate(self._unpaired):
            for trade in (trade for trades in unpaired.values() for trade in trades):
                texts = (_describe(trade), "") if side == RECORDED else ("", _describe(trade))
                self.add(trade.time, trade.symbol, "trade", *texts)
        was, now = self._closes
        for symbol, fact in (now | was).items():
            prices = [show_price(closes[symbol].close) if symbol in closes else "" for closes in (was, now)]
            if prices[RECORDED] != prices[REPLAYED]:
                self.add(fact.time, symbol, "close", *prices)

    def rows(self) -> Iterator[Row]:
        return self._database.execute("SELECT * FROM differences ORDER BY time, rowid")

    def summary(self) -> list[Row]:
        return [
            (name, *(show_price(each[name]) if name == "amount" else each[name] for each in self.totals))
            for name in MEASURES
        ]

    def _note(self, side: int, facts: list[Fact]) -> Iterator[tuple[int, str, str, str]]:
        """Keeps trades and closes, which may find their like later, and yields the rest."""
        for fact in facts:
            if isinstance(fact, CloseFact):
                if fact.day == self._day:
                    self._closes[side][fact.symbol] = fact
            elif day_of(fact.time) != self._day:
                continue
            elif isinstance(fact, TradeFact):
                self._note_trade(side, fact)
            elif isinstance(fact, CancellationFact):
                self.totals[side]["cancellations"] += 1
                yield fact.time, fact.symbol, "cancellation", _terms(fact)
            elif isinstance(fact, StatusFact) and (what := self._note_status(side, fact)):
                yield fact.time, fact.symbol, what, fact.phase + (f", {fact.note}" if fact.note else "")

    def _note_status(self, side: int, status: StatusFact) -> str:
        """Empty if only its limits changed."""
        before = self._statuses[side].get(status.symbol)
        self._statuses[side][status.symbol] = (status.phase, status.note)
        if before == (status.phase, status.note) or (before is None and status.phase == Phase.CLOSED.value):
            return ""
        what = "auction" if status.phase.endswith("auction") else "phase"
        what = "suspension" if status.phase == Phase.SUSPENDED.value else what
        self.totals[side][f"{what}s"] += 1
        return what

    def _note_trade(self, side: int, trade: TradeFact) -> None:
        totals = self.totals[side]
        totals["trades"] += 1
        totals["volume"] += trade.quantity
        totals["amount"] += trade.quantity * trade.price if is_spot(trade) else 0
        buy, sell = trade.buy_order, trade.sell_order
        if side == REPLAYED:
            buy, sell = self._names.recorded_order(buy), self._names.recorded_order(sell)
        key, others = (buy, sell, trade.quantity, trade.price), self._unpaired[1 - side]
        if key not in others:
            self._unpaired[side].setdefault(key, []).append(trade)
            return
        like = others[key].pop(0)
        if not others[key]:
            del others[key]
        was, now = (trade, like) if side == RECORDED else (like, trade)
        self._names.pair("trade", was.number, now.number)
        if (was.time, was.kind) != (now.time, now.kind):
            self.add(was.time, was.symbol, "trade", _describe(was), f"{_describe(now)}, at {stamp(now.time)}")


def _terms(trade: TradeFact | CancellationFact) -> str:
    return f"{trade.quantity} at {show_price(trade.price)}, {trade.buyer} from {trade.seller}"


def _describe(trade: TradeFact) -> str:
    return f"{_terms(trade)} ({trade.kind.value})"
