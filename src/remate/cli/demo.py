"""`remate demo`."""

import os
import signal
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from remate.cli.greeting import greet
from remate.cli.serve import run_exchange, serve
from remate.client.simulation.cast import Cast, Plan, Seat
from remate.client.simulation.process import Simulation
from remate.config.sandbox import simulated
from remate.engine.prices import show_price
from remate.gateway.state import State
from remate.server.run import PortNumbers

_NEWCOMERS_SYMBOL = "AMX B"
_LOOPBACK = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "::1"}


@click.command(params=[option for option in serve.params if option.name != "config"])
@click.option("--seed", default=1, show_default=True, help="Seeds the simulated members' choices.")
@click.option(
    "--pace",
    type=click.FloatRange(0.5, 200),
    default=1.5,
    show_default=True,
    help="The simulated members' turns a second. About three in four make a trade.",
)
def demo(seed: int, pace: float, **flags: Any) -> None:
    """Run the sandbox with simulated members trading, until SIGTERM or Ctrl-C."""
    simulation = Simulation()

    def begin(data: Path, is_sandbox: bool, state: State, ports: PortNumbers) -> None:
        greet(data, is_sandbox, state, ports)
        cast = _cast(data, state.settings.network.host, ports.fix)
        address = f"http://{f'[{cast.host}]' if ':' in cast.host else cast.host}:{ports.http}/"
        click.echo(f"Simulated members are trading. Watch them in the console: {address}")
        homes = {listing.symbol: Decimal(show_price(listing.close)) for listing in state.listings}
        plan = Plan(cast, homes, _NEWCOMERS_SYMBOL, seed, pace, None, 0)
        simulation.start(plan, on_failure=lambda: os.kill(os.getpid(), signal.SIGTERM))

    try:
        status = run_exchange(begin, config=None, **flags)
    finally:
        simulation.stop()
    if simulation.has_failed:
        raise click.ClickException("the simulated members' process ended, so the exchange was stopped.")
    raise SystemExit(status)


def _cast(data: Path, host: str, port: int) -> Cast:
    passwords = simulated.read_passwords(data)
    operators = {part: simulated.operator_of(link.member) for part, link in simulated.PARTS.items()}
    seats = {
        part: Seat(simulated.PARTS[part].comp_id, name, passwords[name]) for part, name in operators.items()
    }
    return Cast(_LOOPBACK.get(host, host), port, seats)
