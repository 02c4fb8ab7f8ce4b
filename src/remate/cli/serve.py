"""`remate serve`."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click
from msgspec.structs import replace

from remate.cli.common.greeting import greet
from remate.config.errors import ConfigError
from remate.config.load import load_configuration
from remate.config.sandbox import PASSWORDS_FILE, SANDBOX_DATA, sandbox_configuration
from remate.config.settings import Configuration
from remate.engine.times import parse_time
from remate.gateway.state import State
from remate.server import run
from remate.server.clock import Clock
from remate.server.storage.folder import Folder

_PORT = click.IntRange(0, 65535)
_FASTEST = 86_400


@click.command()
@click.option(
    "--config", type=click.Path(path_type=Path), help="Settings file. Without it: the sandbox market."
)
@click.option(
    "--data",
    type=click.Path(path_type=Path),
    help=f"Data folder.  [default: `data` beside the settings; ./{SANDBOX_DATA} for the sandbox]",
)
@click.option("--host", help="Address to listen on.  [default: 127.0.0.1]")
@click.option("--fix-port", type=_PORT, help="FIX port; 0 picks a free one.  [default: 9880]")
@click.option("--http-port", type=_PORT, help="HTTP port; 0 picks a free one.  [default: 8880]")
@click.option(
    "--at", metavar="TIME", help="Start the market clock here, as 2026-12-21T09:00:00 in Mexico City."
)
@click.option(
    "--speed", type=float, help="How fast that clock runs; 0 moves it only by set-clock.  [default: 1]"
)
def serve(**flags: Any) -> None:
    """Run the exchange until SIGTERM or Ctrl-C."""
    raise SystemExit(run_exchange(greet, **flags))


def run_exchange(
    on_ready: Callable[[Path, bool, State, run.PortNumbers], None],
    config: Path | None,
    data: Path | None,
    host: str | None,
    fix_port: int | None,
    http_port: int | None,
    at: str | None,
    speed: float | None,
) -> int:
    """Returns the exit status. `on_ready` also gets the data folder, and whether this is the sandbox."""
    clock = _choose_clock(at, speed, is_sandbox=config is None)
    folder = Folder(data or (config.parent / "data" if config else SANDBOX_DATA))
    configuration = load_configuration(config) if config else _load_sandbox(folder)
    flags = {"host": host, "fix_port": fix_port, "http_port": http_port}
    network = replace(configuration.settings.network, **{k: v for k, v in flags.items() if v is not None})
    configuration = replace(configuration, settings=replace(configuration.settings, network=network))
    for notice in configuration.notices:
        click.echo(f"Notice: {notice}", err=True)
    return run.serve(configuration, folder, clock, partial(on_ready, folder.path, config is None))


def _choose_clock(at: str | None, speed: float | None, is_sandbox: bool) -> Clock:
    if speed is not None and not 0 <= speed <= _FASTEST:
        raise click.BadParameter(f"must be 0 to {_FASTEST}", param_hint="--speed")
    if at is None and not is_sandbox:
        if speed not in (None, 1):
            raise click.UsageError("--speed needs --at: without it the exchange runs on the wall clock.")
        return Clock()
    try:
        start = time.time_ns() // 1_000_000 * 1000 if at is None else parse_time(at)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--at") from None
    return Clock(start, 1 if speed is None else speed)


def _load_sandbox(folder: Folder) -> Configuration:
    if folder.has_data and not (folder.path / PASSWORDS_FILE).exists():
        raise ConfigError(
            f"{folder.path}: holds an exchange and no {PASSWORDS_FILE}, so it is not a sandbox. "
            "Give its --config, or choose another --data."
        )
    return sandbox_configuration(folder.path)
