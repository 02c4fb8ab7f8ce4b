"""`remate order`: trading with no FIX engine."""

from dataclasses import asdict
from decimal import Decimal

import click

from remate.cli.common.output import json_option, print_json, print_table, show
from remate.cli.remote.arguments import read_price, read_quantity, read_symbol, suggesting
from remate.cli.remote.options import Remote, remote_options
from remate.cli.remote.visit import visit
from remate.client import Client, Order
from remate.client.terms import DURATIONS, SIDES
from remate.config.wording import plain, quote


@click.group()
def order() -> None:
    """Enter, cancel and list limit orders."""


def _add_side(side: str) -> None:
    @order.command(side, help=f'Enter a limit order to {side}, as in: {side} 100 "AMX B" 19.50')
    @click.argument("quantity", type=read_quantity)
    @click.argument("words", metavar="SYMBOL", nargs=-1, required=True)
    @click.argument("price", type=read_price)
    @click.option(
        "--tif",
        type=click.Choice(list(DURATIONS), case_sensitive=False),
        default="day",
        show_default=True,
        help="Rest for the day; cancel what does not fill at once; or fill whole or not at all.",
    )
    @click.option("--account", default="", help="Account(1).")
    @json_option
    @remote_options()
    def enter(
        remote: Remote,
        quantity: int,
        words: tuple[str, ...],
        price: Decimal,
        tif: str,
        account: str,
        as_json: bool,
    ) -> None:
        symbol = read_symbol(words)

        def act(client: Client) -> Order:
            with suggesting(client, symbol):
                return client.order(side, quantity, symbol, price, tif=tif, account=account)

        _print_outcome(visit(remote, act), as_json)


for _side in SIDES:
    _add_side(_side)


@order.command()
@click.argument("order_id", metavar="ID")
@json_option
@remote_options()
def cancel(remote: Remote, order_id: str, as_json: bool) -> None:
    """Cancel an order, by the ID that `list` shows."""

    def act(client: Client) -> Order:
        for candidate in client.open_orders():
            if candidate.id == order_id:
                return client.cancel(candidate)
        raise click.ClickException(
            f"{remote.link_name()} has no open order {quote(order_id)}: it may be filled, cancelled or "
            "another member's. `remate order list` shows the open ones."
        )

    _print_outcome(visit(remote, act), as_json)


@order.command("list")
@json_option
@remote_options()
def list_orders(remote: Remote, as_json: bool) -> None:
    """Show the link's open orders."""
    orders = visit(remote, Client.open_orders)
    if as_json:
        print_json([asdict(each) for each in orders])
    elif orders:
        _print_orders(orders)
    else:
        click.echo(f"{remote.link_name()} has no open orders.")


def _print_outcome(outcome: Order, as_json: bool) -> None:
    if as_json:
        print_json(asdict(outcome))
        return
    _print_orders([outcome])
    for fill in outcome.fills:
        click.echo(f"Trade {show(fill.trade)}: {show(fill.quantity)} at {fill.price}")
    if outcome.text:
        click.echo(plain(outcome.text))


def _print_orders(orders: list[Order]) -> None:
    headings = ("ID", "Side", "Quantity", "Symbol", "Price", "Filled", "Left", "Status", "Account")
    print_table(headings, ([getattr(each, name.lower()) for name in headings] for each in orders))
