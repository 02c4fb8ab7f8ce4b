"""What staff did, and the notices that the exchange gave."""

from collections.abc import Iterator

from remate.config.reference.listings import tidy_symbol
from remate.gateway.stored.facts import NoticeFact
from remate.gateway.stored.records import Configured, LoginRecovered, StaffCommand, StaffRefused
from remate.record.archive import Archive
from remate.record.reading import Timeline, stamp
from remate.record.reports.query import Query, Row
from remate.record.roster import Roster
from remate.record.wording import staff_terms

STAFF = "time operator action outcome terms refusal"
NOTICES = "time to symbol headline text"


def list_staff_actions(archive: Archive, query: Query) -> Iterator[Row]:
    roster, timeline, configured = Roster(), Timeline(), None
    is_narrowed = bool(query.member or query.symbol)
    for page in archive.pages():
        for time, command, outcome in timeline.commands(page):
            roster.note(command, outcome)
            refusal, row = outcome.refusal if outcome else "", None
            result = "refused" if refusal else "done"
            if isinstance(command, StaffCommand):
                members, symbols = roster.members_named(command), symbols_named(command)
                if query.has_member(*members) and query.has_symbol(*symbols):
                    row = (command.operator, command.verb, result, staff_terms(command))
            elif isinstance(command, StaffRefused) and not is_narrowed:
                row = (command.operator, command.verb, "refused", "")
            elif isinstance(command, LoginRecovered) and not is_narrowed:
                row = ("", "recover-login", result, _recovery_terms(command))
            elif isinstance(command, Configured) and not is_narrowed:
                row, configured = ("", "configure", result, _changes(configured, command)), command
            if row and query.has_time(time):
                yield (stamp(time), *row, refusal)
        if timeline.now >= query.end:
            return


def symbols_named(command: StaffCommand) -> list[str]:
    names = command.arguments
    return [tidy_symbol(symbol) for symbol in (names.get("symbol", ""), *names.get("symbols", "").split(","))]


def list_notices(archive: Archive, query: Query) -> Iterator[Row]:
    """A row for each line. A notice of no one symbol counts for those that its line names."""
    for fact in archive.facts():
        if fact.time >= query.end:
            return
        if isinstance(fact, NoticeFact) and fact.time >= query.start:
            for line in fact.lines or [""]:
                if query.has_symbol(fact.symbol) or (not fact.symbol and f" {query.symbol} " in f" {line} "):
                    yield (stamp(fact.time), fact.to, fact.symbol, fact.headline, line)


def _recovery_terms(command: LoginRecovered) -> str:
    link = f" link={command.link}" if command.link else ""
    return f"operator={command.operator}{link} password={'(hidden)' if command.password_hash else '(kept)'}"


def _changes(old: Configured | None, new: Configured) -> str:
    if old is None:
        return "first start"
    pairs: list[tuple[object, object, str]]
    pairs = [(old.settings, new.settings, name) for name in new.settings.__struct_fields__]
    pairs += [(old, new, name) for name in new.__struct_fields__ if name != "settings"]
    changed = [name for was, now, name in pairs if getattr(was, name) != getattr(now, name)]
    return f"changed {', '.join(changed)}"
