"""`remate failover`."""

import threading
import time
from contextlib import suppress

import click

from remate.cli.rehearsal.market import SYMBOLS, LocalMarket, local_market
from remate.client import Client, ClientError, Numbers, Unreachable

_ORDERS_BEFORE = 200
_TARGET_SECONDS = 3
_TARGET_WITH_NATS_SECONDS = 15


@click.command()
@click.option("--with-nats-leader", is_flag=True, help="Kill the NATS leader along with the primary.")
def failover(with_nats_leader: bool) -> None:
    """Rehearse a failover on this machine, and report the gap (5.075 III).

    It starts three NATS servers, a primary and a standby in a temporary folder, and kills the primary while
    a member trades. The status is 1 if an order was lost or the gap is over its target.
    """
    click.echo("Starting three NATS servers, a primary and a standby.")
    with local_market() as market:
        acknowledged, numbers, died = _trade_until_killed(market, with_nats_leader)
        with _log_on_to_standby(market, numbers) as member:
            after = _order(member)
            gap = time.monotonic() - died
            resting = [order.client_id for order in member.open_orders()]
    lost = len({*acknowledged, after} - set(resting))
    doubled = len(resting) - len(set(resting))
    target = _TARGET_WITH_NATS_SECONDS if with_nats_leader else _TARGET_SECONDS
    click.echo(f"Killed the primary{' and the NATS leader' if with_nats_leader else ''}.")
    click.echo(f"Trading again after {gap:.2f} s; the target is {target} s.")
    click.echo(f"Of {len(acknowledged)} orders acknowledged before: {lost} lost, {doubled} doubled.")
    if lost or doubled or gap > target:
        raise click.ClickException("the rehearsal failed")


def _log_on(market: LocalMarket, port: int, numbers: Numbers) -> Client:
    return Client("ALFA1", "alfa-op", market.password, port=port, numbers=numbers)


def _order(member: Client) -> str:
    return member.order("buy", 100, SYMBOLS[0], "19.90").client_id


def _trade_until_killed(market: LocalMarket, with_nats_leader: bool) -> tuple[list[str], Numbers, float]:
    member = _log_on(market, market.primary.fix_port, Numbers())
    acknowledged = [_order(member) for _ in range(_ORDERS_BEFORE)]
    victims = [market.primary.child]
    if with_nats_leader:
        victims.append(market.nats.servers[str(market.nats.stream("remate_journal")["leader"])].child)
    died = time.monotonic()
    for victim in victims:
        threading.Timer(0.01, victim.kill).start()  # so that an order is likely to be under way
    with suppress(ClientError):
        while True:
            acknowledged.append(_order(member))
    return acknowledged, member.numbers, died


def _log_on_to_standby(market: LocalMarket, numbers: Numbers) -> Client:
    members: list[Client] = []

    def attempt() -> list[Client]:
        with suppress(Unreachable):
            members.append(_log_on(market, market.standby.fix_port, numbers))
        return members

    market.standby.wait_for(attempt, "take over")
    return members[0]
