"""Tells a name that the record does not have from one that has nothing to report."""

from remate.config.errors import ConfigError
from remate.config.wording import nearest, quote
from remate.gateway.stored.facts import CloseFact, StatusFact
from remate.gateway.stored.records import Configured
from remate.record.archive import Archive
from remate.record.reading import Timeline
from remate.record.reports.query import Query
from remate.record.roster import Roster


def check_names(archive: Archive, query: Query) -> None:
    """Raises ConfigError if the query's member or symbol never appears."""
    roster, timeline, symbols = Roster(), Timeline(), {""}
    for page in archive.pages():
        symbols.update(fact.symbol for fact in page.facts if isinstance(fact, StatusFact | CloseFact))
        for _, command, outcome in timeline.commands(page):
            roster.note(command, outcome)
            if isinstance(command, Configured):
                symbols.update(listing.symbol for listing in command.listings)
                symbols.add(command.settings.index.symbol)
        if query.symbol in symbols and query.has_member(*roster.members):
            return
    if query.symbol in symbols:
        kind, name, known = "member", query.member, roster.members
    else:
        kind, name, known = "symbol", query.symbol, symbols
    hint = f"; did you mean {match}?" if (match := nearest(name, known)) else "."
    raise ConfigError(f"{archive.path}: the journal has no {kind} {quote(name)}{hint}")
