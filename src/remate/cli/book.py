"""`remate book`: one symbol's depth, or the whole market."""

from dataclasses import asdict
from itertools import zip_longest

import click

from remate.cli.common.output import json_option, print_json, print_table, show
from remate.cli.remote.arguments import read_symbol, suggesting
from remate.cli.remote.options import Remote, remote_options
from remate.cli.remote.visit import visit
from remate.client import Book, Client, Level, Security
from remate.config.wording import plain

_FIGURES = ("close", "open", "high", "low", "last", "vwap", "volume")


@click.command()
@click.argument("words", metavar="[SYMBOL]", nargs=-1)
@click.option(
    "--depth",
    type=click.IntRange(0, 1_000_000),
    default=10,
    show_default=True,
    help="Price levels a side; 0 shows them all.",
)
@json_option
@remote_options()
def book(remote: Remote, words: tuple[str, ...], depth: int, as_json: bool) -> None:
    """Show a symbol's book, or every symbol's prices."""
    symbol = read_symbol(words)

    def read_book(client: Client) -> Book:
        with suggesting(client, symbol):
            return client.book(symbol, depth)

    if symbol:
        _print_book(visit(remote, read_book, only_watches=True), as_json)
    else:
        _print_market(visit(remote, _read_market, only_watches=True), as_json)


def _read_market(client: Client) -> list[tuple[Security, Book]]:
    securities = client.securities()
    books = client.books([security.symbol for security in securities], depth=1)
    return list(zip(securities, books, strict=True))


def _print_market(market: list[tuple[Security, Book]], as_json: bool) -> None:
    if as_json:
        print_json([asdict(security) | asdict(top) for security, top in market])
        return
    print_table(
        ("Symbol", "Name", "Close", "Bid", "Offer", "Last", "Volume"),
        ((s.symbol, s.name, b.close, _best(b.bids), _best(b.offers), b.last, b.volume) for s, b in market),
    )


def _print_book(found: Book, as_json: bool) -> None:
    if as_json:
        print_json(asdict(found))
        return
    figures = [f"{name} {show(value)}" for name in _FIGURES if (value := getattr(found, name))]
    click.echo("  ".join([plain(found.symbol), *figures]))
    if not found.bids and not found.offers:
        click.echo("The book is empty.")
        return
    print_table(
        ("Orders", "Quantity", "Bid", "Offer", "Quantity", "Orders"),
        ((*_cells(bid)[::-1], *_cells(offer)) for bid, offer in zip_longest(found.bids, found.offers)),
    )


def _best(levels: tuple[Level, ...]) -> object:
    return levels[0].price if levels else None


def _cells(level: Level | None) -> tuple[object, ...]:
    return (level.price, level.quantity, level.orders) if level else (None, None, None)
