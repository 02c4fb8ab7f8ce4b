"""`remate bench`."""

import json
import os
import platform
import signal
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from remate import __version__
from remate.cli.common.build import describe_build
from remate.cli.common.options import check_folder_of
from remate.cli.common.prompts import PASSWORD_VARIABLE
from remate.cli.load.output import print_result, showing_progress
from remate.cli.load.target import Choice, refuse_given
from remate.cli.remote.arguments import read_price
from remate.client import ClientError
from remate.client.load.driver import MOST_LINKS, Pace
from remate.client.load.plot import draw
from remate.client.load.run import Target, run_load
from remate.config.wording import plain

_MOST_REQUESTS = 5_000_000
_STANDARD_OUTPUT = Path("-")
_OUTPUT = click.Path(dir_okay=False, writable=True, path_type=Path)


@click.command(context_settings={"show_default": True})
@click.option("--requests", type=click.IntRange(1, _MOST_REQUESTS), default=200_000, help="Over all links.")
@click.option(
    "--rate", type=click.IntRange(1, 10_000_000), help="Requests a second. Without it: a closed loop."
)
@click.option(
    "--window", type=click.IntRange(1, 100_000), default=Pace.window, help="Unanswered requests a link."
)
@click.option("--seed", default=1, help="The same seed gives the same requests.")
@click.option(
    "--timeout", type=click.IntRange(1, 3600), default=10, help="Seconds with no answer that end it."
)
@click.option("--json", "json_file", type=_OUTPUT, help="Write the result here; - for standard output.")
@click.option("--plot", type=_OUTPUT, help="Draw the result in this SVG file.")
@click.option("--links", type=click.IntRange(1, MOST_LINKS), default=8, help="Links of the private exchange.")
@click.option("--symbols", type=click.IntRange(1, 5000), default=40, help="Its symbols.")
@click.option("--sync", type=click.Choice(["always", "never"]), default="always", help="Its journal's sync.")
@click.option(
    "--folder",
    type=click.Path(exists=True, file_okay=False, writable=True, path_type=Path),
    help="A folder on the disk that it should use.  [default: the temporary folder]",
)
@click.option("--address", metavar="HOST:PORT", help="Load this FIX 4.4 exchange instead.")
@click.option("--link", multiple=True, help="A SenderCompID there; repeat it for more.")
@click.option("--symbol", multiple=True, metavar="SYMBOL=PRICE", help="A symbol there; repeat it for more.")
@click.option("--operator", help=f"Username(553). Its password is in {PASSWORD_VARIABLE}, or asked for.")
@click.option("--target", default="BMV", help="TargetCompID.")
@click.option("--tick", type=read_price, default="0.01", metavar="PRICE", help="The step of prices there.")
@click.option("--lot", type=click.IntRange(1, 1_000_000), default=100, help="The smallest quantity to send.")
@click.option("--tls", is_flag=True, help="Use TLS, trusting the system's authorities.")
@click.option(
    "--ca-file", type=click.Path(exists=True, dir_okay=False, path_type=Path), help="Use TLS, trusting these."
)
@click.option("--yes", is_flag=True, help="Do not ask before sending orders to --address.")
def bench(
    requests: int,
    rate: int | None,
    window: int,
    seed: int,
    timeout: int,
    json_file: Path | None,
    plot: Path | None,
    **where: Any,
) -> None:
    """Measure throughput and latency, on a private exchange or at an address."""
    if rate is not None:
        refuse_given(["window"], "is for a closed loop, and does not go with --rate")
    for flag, path in (("--json", json_file), ("--plot", plot)):
        if path is not None and path != _STANDARD_OUTPUT:
            check_folder_of(path, flag)
    choice, pace = Choice(**where), Pace(rate, window)
    former = signal.signal(signal.SIGTERM, signal.default_int_handler)  # so the private exchange is stopped
    try:
        with choice.open(requests, seed) as target:
            title = _describe(choice, target, pace, seed)
            click.echo(plain(title), err=True)
            with showing_progress(requests) as progress:
                result = run_load(target, requests, pace, seed, timeout, progress)
    except ClientError as error:
        raise click.ClickException(plain(str(error))) from None
    finally:
        signal.signal(signal.SIGTERM, former)
    if json_file != _STANDARD_OUTPUT:
        print_result(result)
    if json_file is not None:
        facts = {"setup": _setup(choice, target, pace, seed)} | asdict(result)
        _save(json_file, json.dumps(facts, indent=2) + "\n")
    if plot is not None and result.answered:
        _save(plot, draw(result, title))
    for kind, lines in (("Warning", result.warnings), ("Error", result.problems)):
        for line in lines:
            click.echo(f"{kind}: {plain(line)}", err=True)
    sys.exit(1 if result.problems else 0)


def _describe(choice: Choice, target: Target, pace: Pace, seed: int) -> str:
    where = choice.address or f"A private exchange ({describe_build()}, sync {choice.sync})"
    how = f"rate {pace.rate:,} a second" if pace.rate else f"closed loop, window {pace.window}"
    return f"{where}: links {len(target.logins)}, symbols {len(target.market.prices)}, {how}, seed {seed}"


def _setup(choice: Choice, target: Target, pace: Pace, seed: int) -> dict[str, object]:
    return {
        "remate": __version__,
        "exchange": choice.address or "private",
        "build": None if choice.address else describe_build(),
        "sync": None if choice.address else choice.sync,
        "links": len(target.logins),
        "symbols": len(target.market.prices),
        "rate": pace.rate,
        "window": None if pace.rate else pace.window,
        "seed": seed,
        "python": platform.python_version(),
        "platform": platform.platform(),
        "cores": os.cpu_count(),
    }


def _save(path: Path, text: str) -> None:
    try:
        with click.open_file(path, "w", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise click.ClickException(f"{path}: {error.strerror}") from None
