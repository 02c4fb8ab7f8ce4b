"""Which part of the record a report covers."""

from datetime import date, time, timedelta

from remate.config.reference.listings import tidy_symbol
from remate.engine.times import NEVER, at
from remate.gateway.stored.facts import CancellationFact, TradeFact

Cell = str | int | None
Row = tuple[Cell, ...]


class Query:
    """What is left out is no bound. Both days are included."""

    def __init__(
        self,
        first: date | None = None,
        last: date | None = None,
        member: str = "",
        symbol: str = "",
        due: date | None = None,
    ) -> None:
        self.first, self.last = first or date.min, last or date.max
        self.start = at(first, time()) if first else 0
        self.end = at(last + timedelta(days=1), time()) if last else NEVER
        self.member = member
        self.symbol = tidy_symbol(symbol)
        self.due = due  # a settlement date

    def has_time(self, moment: int) -> bool:
        return self.start <= moment < self.end

    def has_day(self, day: date) -> bool:
        return self.first <= day <= self.last

    def has_member(self, *members: str) -> bool:
        return not self.member or self.member in members

    def has_symbol(self, *symbols: str) -> bool:
        return not self.symbol or self.symbol in symbols

    def covers(self, trade: TradeFact | CancellationFact) -> bool:
        is_wanted = self.has_symbol(trade.symbol) and self.has_member(trade.buyer, trade.seller)
        return is_wanted and self.has_time(trade.time)
