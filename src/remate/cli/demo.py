"""`remate demo`."""

import fcntl
import math
import os
import signal
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from remate.cli.common.greeting import address, greet
from remate.cli.serve import run_exchange, serve
from remate.client import Unreachable
from remate.client.simulation.cast import Cast, Plan, Seat
from remate.client.simulation.process import Simulation
from remate.client.simulation.scenarios import SCENARIOS, play
from remate.client.simulation.scenarios.stage import Derailed
from remate.config.sandbox import SANDBOX_DATA, simulated
from remate.config.settings import NetworkSettings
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
@click.option(
    "--scenario",
    type=click.Choice(list(SCENARIOS)),
    help="Play this and tell it, in the sandbox that runs on --data if there is one. It may move the clock.",
)
@click.option(
    "--pause",
    type=click.IntRange(0, 30),
    default=4,
    show_default=True,
    help="Seconds after each line of a scenario.",
)
def demo(seed: int, pace: float, scenario: str | None, pause: int, **flags: Any) -> None:
    """Run the sandbox with simulated members trading, until SIGTERM or Ctrl-C."""
    if math.isnan(pace):
        raise click.BadParameter("must be a number", param_hint="--pace")
    folder = flags["data"] or SANDBOX_DATA
    if scenario and _is_running(folder):
        _join(folder, scenario, pause, flags)
        return
    simulation = Simulation()

    def begin(data: Path, is_sandbox: bool, state: State, ports: PortNumbers) -> None:
        greet(data, is_sandbox, state, ports)
        cast = _cast(data, state.settings.network.host, ports.fix)
        console = f"http://{address(cast.host, ports.http)}/"
        click.echo(f"Simulated members are trading. Watch them in the console: {console}")
        homes = {listing.symbol: Decimal(show_price(listing.close)) for listing in state.listings}
        plan = Plan(cast, homes, _NEWCOMERS_SYMBOL, seed, pace, scenario, pause)
        simulation.start(plan, on_failure=lambda: os.kill(os.getpid(), signal.SIGTERM))

    try:
        status = run_exchange(begin, config=None, **flags)
    finally:
        simulation.stop()
    if simulation.has_failed:
        raise click.ClickException("the simulated members' process ended, so the exchange was stopped.")
    raise SystemExit(status)


def _is_running(data: Path) -> bool:
    try:
        with (data / "lock").open() as lock:
            fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def _join(data: Path, scenario: str, pause: int, flags: dict[str, Any]) -> None:
    if flags["at"] is not None or flags["speed"] is not None:
        raise click.UsageError("the sandbox is already running, so --at and --speed cannot set its clock.")
    usual = NetworkSettings()
    cast = _cast(data, flags["host"] or usual.host, flags["fix_port"] or usual.fix_port)
    try:
        play(scenario, cast, pause, click.echo)
    except Derailed as error:
        is_lost = isinstance(error.__cause__, Unreachable)
        hint = ". Give the --host and --fix-port that the sandbox runs on." if is_lost else ""
        raise click.ClickException(f"{error}{hint}") from None


def _cast(data: Path, host: str, port: int) -> Cast:
    passwords, seats = simulated.read_passwords(data), {}
    for part, link in simulated.PARTS.items():
        operator = simulated.operator_of(link.member)
        seats[part] = Seat(link.comp_id, operator, passwords[operator])
    return Cast(_LOOPBACK.get(host, host), port, seats)
