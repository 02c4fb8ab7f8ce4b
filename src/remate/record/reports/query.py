"""Which part of the record a report covers."""

from datetime import date, time, timedelta

from remate.config.errors import ConfigError
from remate.config.wording import nearest, quote
from remate.engine.times import NEVER, at
from remate.gateway.stored.facts import CancellationFact, CloseFact, StatusFact, TradeFact
from remate.gateway.stored.records import Configured
from remate.record.archive import Archive
from remate.record.reading import Timeline
from remate.record.roster import Roster

Cell = str | int | None
Row = tuple[Cell, ...]


def tidy_symbol(text: str) -> str:
    return " ".join(text.upper().split())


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


def check_names(archive: Archive, query: Query) -> None:
    """A misspelt member or symbol must not pass for one that did nothing."""
    roster, timeline, symbols = Roster(), Timeline(), {""}
    for page in archive.pages():
        symbols.update(fact.symbol for fact in page.facts if isinstance(fact, StatusFact | CloseFact))
        for _, command, outcome in timeline.commands(page.commands, page.facts):
            roster.note(command, outcome)
            if isinstance(command, Configured):
                symbols.update(listing.symbol for listing in command.listings)
                symbols.add(command.settings.index.symbol)
        if query.symbol in symbols and query.has_member(*roster.members):
            return
    is_member = query.symbol in symbols
    kind, name, known = (
        ("member", query.member, roster.members) if is_member else ("symbol", query.symbol, symbols)
    )
    hint = f"; did you mean {match}?" if (match := nearest(name, known)) else "."
    raise ConfigError(f"{archive.path}: the journal has no {kind} {quote(name)}{hint}")
