"""The one table of reports."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from remate.record.archive import Archive
from remate.record.reports import audit, bulletin, orders, staff, trades
from remate.record.reports.query import Query, Row
from remate.record.reports.spelling import check_names


class Report(NamedTuple):
    summary: str
    columns: str  # with spaces between them
    read: Callable[[Archive, Query], Iterator[Row]]
    takes: tuple[str, ...] = ("member", "symbol")  # filters, besides the period
    needs: str = ""

    def rows(self, archive: Archive, query: Query) -> Iterator[Row]:
        rows = self.read(archive, query)
        first = next(rows, None)
        if first is not None:
            yield first
            yield from rows
        elif query.member or query.symbol:
            check_names(archive, query)


REPORTS = {
    "trades": Report("Every trade, and whether it stands.", trades.TRADES, trades.list_trades),
    "orders": Report("Every order entered or refused, as it stands.", orders.ORDERS, orders.list_orders),
    "bulletin": Report(
        "Each session's prices and volumes.", bulletin.BULLETIN, bulletin.list_sessions, ("symbol",)
    ),
    "settlement": Report(
        "The securities and cash that each member settles.",
        trades.SETTLEMENT,
        trades.list_settlement,
        ("member", "symbol", "due"),
    ),
    "short-sales": Report("The trades that were short sales.", trades.SHORT_SALES, trades.list_short_sales),
    "cancellations": Report(
        "Cancelled trades, with their fees.", trades.CANCELLATIONS, trades.list_cancellations
    ),
    "staff": Report("Staff commands and changes of settings.", staff.STAFF, staff.list_staff_actions),
    "notices": Report(
        "Notices to the public, staff and the regulator.", staff.NOTICES, staff.list_notices, ("symbol",)
    ),
    "audit": Report("A member's audit trail.", audit.AUDIT, audit.list_audit_trail, needs="member"),
    "certificate": Report(
        "A certificate of a symbol's quotes.", bulletin.CERTIFICATE, bulletin.certify, ("symbol",), "symbol"
    ),
}
