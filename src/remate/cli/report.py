"""`remate report`: one subcommand for each report of the table."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import click

from remate.cli.common.options import Day, data_option, format_option, not_blank
from remate.cli.offline.formats import as_text, render
from remate.cli.offline.visit import visit
from remate.record.reports.query import Query, Row
from remate.record.reports.table import REPORTS, Report


@click.group(subcommand_metavar="REPORT [--name VALUE]...")
def report() -> None:
    """Print a report from the journal.

    The exchange may be running. Times are those of Mexico City, and amounts are in pesos.
    """


def _add_report(name: str, kind: Report) -> None:
    @click.option("--day", type=Day(), help="Only this day, as 2026-12-21.  [default: all]")
    @click.option("--from", "first", type=Day(), help="From this day on.")
    @click.option("--until", "last", type=Day(), help="Up to and including this day.")
    @format_option
    @data_option
    def run(
        data: Path,
        form: str,
        day: date | None,
        first: date | None,
        last: date | None,
        member: str | None = None,
        symbol: str | None = None,
        due: date | None = None,
    ) -> None:
        if day and (first or last):
            raise click.UsageError("give --day, or --from and --until, and not both.")
        if first and last and last < first:
            raise click.UsageError("--until is before --from.")
        query = Query(day or first, day or last, member or "", symbol or "", due)
        columns = kind.columns.split()
        with visit(data) as folder:
            rows = kind.rows(folder.archive, query)
            if (name, form) == ("certificate", "table"):
                folder.write(_certificate(query.symbol, columns, list(rows)))
            else:
                folder.write(render(form, columns, rows))

    report.command(name, help=kind.summary, params=[_filter(each, kind) for each in kind.takes])(run)


def _filter(name: str, kind: Report) -> click.Option:
    if name == "due":
        return click.Option(["--due"], type=Day(), help="Only what settles on this day.")
    is_needed = name == kind.needs
    return click.Option([f"--{name}"], required=is_needed, callback=not_blank, help=f"Only this {name}.")


def _certificate(symbol: str, columns: list[str], rows: list[Row]) -> Iterator[str]:
    *_, position, chain = rows[0]
    yield "Certificate of quotes (5.074 VIII)\n\n"
    yield f"The exchange's journal records these quotes of {as_text(symbol)}, without cancelled trades.\n\n"
    yield from render("table", columns[:-2], (row[:-2] for row in rows))
    yield f"\nThey are drawn from the journal up to position {position}. To check that it is unchanged:\n"
    yield f"  remate verify --chain {chain}\n"


for _name, _kind in REPORTS.items():
    _add_report(_name, _kind)
