"""`remate explain`."""

import re
from datetime import date
from pathlib import Path

import click

from remate.cli.common.options import Day, data_option, not_blank
from remate.cli.offline.formats import as_text
from remate.cli.offline.visit import visit
from remate.record.explain.search import explain_client_id, explain_order
from remate.record.reading import stamp
from remate.record.reports.query import Query


@click.command()
@click.argument("order", callback=not_blank)
@click.option("--link", callback=not_blank, help="The link that sent it, if ORDER is a ClOrdID.")
@click.option("--day", type=Day(), help="The day on which that ClOrdID was used.  [default: every one]")
@data_option
def explain(order: str, link: str | None, day: date | None, data: Path) -> None:
    """Tell an order's life in plain sentences.

    ORDER is an OrderID(37), or with --link any ClOrdID(11) that the order has had. A refused order has only
    a ClOrdID.
    """
    if not link and (day or not re.fullmatch(r"[0-9]{1,18}", order)):
        raise click.UsageError("an OrderID is a number and needs no --day; for a ClOrdID, give --link too.")
    with visit(data) as folder:
        if link:
            lines = explain_client_id(folder.archive, link, order, Query(day, day))
        else:
            lines = explain_order(folder.archive, int(order))
        folder.write((f"{stamp(time)}  " if time else "") + f"{as_text(text)}\n" for time, text in lines)
