"""A member's audit trail (5.074 XI, 10.036): its logons and requests, and what it was told."""

from collections.abc import Iterator
from heapq import merge
from operator import itemgetter

from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.stored import records
from remate.gateway.stored.facts import StaffFact
from remate.record.archive import Archive, Sent
from remate.record.reading import Timeline, is_copy, messages, order_of, stamp, time_of
from remate.record.reports.query import Query, Row
from remate.record.reports.staff import symbols_named
from remate.record.roster import Roster
from remate.record.wording import describe_request, price_in, reported_terms, staff_terms

AUDIT = "time link operator event sequence order client_id symbol detail"

# Heartbeats, test requests, and public market data.
_ROUTINE = frozenset(("0", "1", "W", "X", "f", "h", "y"))
_REPORTS = {
    "0": "accepted",
    "4": "cancelled",
    "5": "replaced",
    "8": "refused",
    "C": "expired",
    "F": "filled",
    "H": "trade-cancelled",
    "I": "status",
}
_MESSAGES = {
    "2": "resend-request",
    "3": "session-reject",
    "4": "sequence-reset",
    "5": "logout",
    "9": "change-refused",
    "A": "logon-answer",
    "B": "news",
    "Y": "market-data-reject",
    "j": "business-reject",
    "r": "mass-cancel-report",
    "AE": "trade-report",
    "AM": "exercise-report",
    "AQ": "trade-request-answer",
    "AR": "claim-answer",
    "BF": "password-answer",
}

_Line = tuple[int, str, Row]  # its time, its symbol, and the cells after the time


def list_audit_trail(archive: Archive, query: Query) -> Iterator[Row]:
    roster, timeline = Roster(), Timeline()
    for page in archive.pages():
        commands = timeline.commands(page)
        asked: list[_Line] = []
        for time, command, outcome in commands:
            roster.note(command, outcome)
            if time >= query.start and (cells := _describe(command, outcome, roster, query)):
                asked.append((time - time % 1000, str(cells[-2]), cells))
        if timeline.now < query.start:
            continue
        began = commands[0][0] if commands else timeline.now
        told = [_told(batch, began) for batch in page.batches if roster.links.get(batch.link) == query.member]
        for time, symbol, cells in merge(asked, *told, key=itemgetter(0)):
            if query.has_time(time) and query.has_symbol(symbol):
                yield (stamp(time), *cells)
        if timeline.now >= query.end:
            return


def _describe(
    command: records.Command, outcome: StaffFact | None, roster: Roster, query: Query
) -> Row | None:
    """None unless it concerns the member."""
    if isinstance(command, records.StaffCommand):
        if query.member not in roster.members_named(command):
            return None
        refusal = f"; refused: {outcome.refusal}" if outcome and outcome.refusal else ""
        symbols = symbols_named(command)
        symbol = query.symbol if query.symbol and query.symbol in symbols else symbols[0]
        detail = f"{command.verb} {staff_terms(command)}{refusal}"
        return ("", command.operator, "staff-command", None, None, "", symbol, detail)
    link, operator = getattr(command, "link", ""), getattr(command, "operator", "")
    if (roster.links.get(link) if link else roster.operators.get(operator)) != query.member:
        return None
    if isinstance(command, records.Request):
        symbol = getattr(command, "symbol", "")
        return (link, operator, "request", None, None, command.client_id, symbol, describe_request(command))
    detail = ""
    if isinstance(command, records.LoggedOn):
        detail = f"from {command.address}" + (", at the contingency port" if command.is_contingency else "")
    elif isinstance(command, records.PasswordSet):
        detail = f"by the {command.set_by}"
    return (link, operator, str(command.__struct_config__.tag), None, None, "", "", detail)


def _told(batch: Sent, time: int) -> Iterator[_Line]:
    """A message with no market time of its own has that of the one before it."""
    time -= time % 1000
    for message in messages(batch.data):
        if message.kind not in _ROUTINE and not is_copy(message):
            time, symbol = time_of(message) if message.kind in ("8", "9") else time, message.text(tag.SYMBOL)
            ids = (message.seq, order_of(message), message.text(tag.CL_ORD_ID))
            event, detail = _summarize(message)
            yield time, symbol, (batch.link, "", event, *ids, symbol, detail)


def _summarize(message: Message) -> tuple[str, str]:
    event, parts = _MESSAGES.get(message.kind, f"message-{message.kind}"), [message.text(tag.HEADLINE)]
    if message.kind == "8":
        event = _REPORTS.get(message.text(tag.EXEC_TYPE), "report")
        parts = [f"{reported_terms(message)}, {message.text(tag.LEAVES_QTY)} left"]
    if message.text(tag.LAST_QTY):
        size = f"{message.text(tag.LAST_QTY)} at {price_in(message, tag.LAST_PX)}"
        parts.append(f"trade {message.text(tag.SECONDARY_EXEC_ID)}: {size}")
    parts += [*message.texts(tag.TEXT), message.text(tag.USER_STATUS_TEXT)]
    return event, "; ".join(filter(None, parts))
