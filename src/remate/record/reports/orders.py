"""One row for each order entered or refused, as its last report left it."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from remate.engine.orders.terms import PLAIN
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.stored.records import Enter, ReportTrade, Request
from remate.record.archive import Archive, Page
from remate.record.authors import Authors
from remate.record.reading import Timeline, is_copy, messages, order_of, stamp, time_of
from remate.record.reports.query import Query, Row
from remate.record.roster import Roster
from remate.record.scratch import scratch
from remate.record.wording import SIDES, STATUSES, price_in

_FIXED = "order entered member link operator client_id symbol side type validity"
_CHANGING = "account quantity price filled average_price status updated reason"
ORDERS = f"{_FIXED} {_CHANGING}"

_TABLE = "orders (id UNIQUE, {})".format(", ".join(ORDERS.split()[1:]))
_ENTER = "INSERT INTO orders VALUES ({})".format(", ".join("?" for _ in ORDERS.split()))
_UPDATE = "UPDATE orders SET {} WHERE id = ?".format(", ".join(f"{name} = ?" for name in _CHANGING.split()))


def list_orders(archive: Archive, query: Query) -> Iterator[Row]:
    with scratch(_TABLE) as database:
        for statement, steps in groupby(_steps(archive, query), itemgetter(0)):
            database.executemany(statement, map(itemgetter(1), steps))
        yield from database.execute("SELECT * FROM orders ORDER BY entered, id IS NULL, id, rowid")


def _steps(archive: Archive, query: Query) -> Iterator[tuple[str, Row]]:
    roster, timeline = Roster(), Timeline()
    for page in archive.pages():
        for _, command, outcome in timeline.commands(page):
            roster.note(command, outcome)
        if timeline.now >= query.start:
            yield from _steps_of(page, roster, query)


def _steps_of(page: Page, roster: Roster, query: Query) -> Iterator[tuple[str, Row]]:
    authors = Authors(page.commands)
    for batch in page.batches:
        link, member = batch.link, roster.links.get(batch.link, "")
        for report in messages(batch.data) if query.has_member(member) else ():
            kind = report.text(tag.EXEC_TYPE) if report.kind == "8" else "I"
            if kind == "I" or is_copy(report) or not query.has_symbol(report.text(tag.SYMBOL)):
                continue
            if kind not in ("0", "8"):
                yield _UPDATE, (*_standing(report), order_of(report))
            elif query.has_time(time_of(report)):
                yield _ENTER, (*_entry(report, member, link, authors.of(link, report)), *_standing(report))


def _entry(report: Message, member: str, link: str, request: Request | None) -> Row:
    kind: Row = (None, None)
    if isinstance(request, Enter):
        kind = ((request.terms or PLAIN).style.value, request.duration.value)
    elif isinstance(request, ReportTrade):
        kind = (request.kind.value, None)
    who = (member, link, request.operator if request else None, report.text(tag.CL_ORD_ID))
    what = (report.text(tag.SYMBOL), SIDES.get(report.text(tag.SIDE)))
    return (order_of(report), stamp(time_of(report)), *who, *what, *kind)


def _standing(report: Message) -> Row:
    kind = report.text(tag.EXEC_TYPE)
    quantity: int | str | None = report.integer(tag.ORDER_QTY)
    price = price_in(report, tag.PRICE)
    if kind == "8":  # its figures may be any that the member wrote
        written = report.text(tag.ORDER_QTY)
        quantity, price = quantity if str(quantity) == written else written, report.text(tag.PRICE)
    done = (report.integer(tag.CUM_QTY), price_in(report, tag.AVG_PX), STATUSES[report.text(tag.ORD_STATUS)])
    reason = "" if kind == "F" else report.text(tag.TEXT)
    return (report.text(tag.ACCOUNT), quantity, price, *done, stamp(time_of(report)), reason)
