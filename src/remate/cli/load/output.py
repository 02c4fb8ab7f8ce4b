"""What `remate bench` shows while it runs, and afterwards."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import click
from rich.console import Console
from rich.progress import BarColumn, TimeRemainingColumn
from rich.progress import Progress as Bar

from remate.client.load.driver import Progress
from remate.client.load.plot import show_latency
from remate.client.load.result import Result
from remate.config.wording import plain

_SECONDS_A_LINE = 2


@contextmanager
def showing_progress(requests: int) -> Iterator[Progress]:
    """A bar on a terminal, and otherwise a line now and then. No thread draws it, to disturb the run."""
    console, last_line = Console(stderr=True), time.monotonic()
    columns = ("{task.description}", BarColumn(), TimeRemainingColumn())
    bar = Bar(*columns, console=console, auto_refresh=False, transient=True, disable=not console.is_terminal)
    with bar:
        task = bar.add_task("Preparing", total=requests)

        def show(answered: int) -> None:
            nonlocal last_line
            words = f"{answered:,} of {requests:,} answered"
            if console.is_terminal:
                bar.update(task, completed=answered, description=words, refresh=True)
            elif time.monotonic() - last_line >= _SECONDS_A_LINE:
                last_line = time.monotonic()
                click.echo(words, err=True)

        yield show


def print_result(result: Result) -> None:
    once = "" if result.problems else ", each exactly once"
    rows = {
        "Answered": f"{result.answered:,} of {result.requests:,} in {result.seconds:.2f} s{once}",
        "Throughput": f"{result.per_second:,} requests a second",
        "Latency": _spell(result.latency_us),
        "Fills": f"{result.fills:,}",
        "Refused": ", ".join(f"{count:,} {cause}" for cause, count in result.refusals.items()),
        "Harness": f"busy {result.harness_busy:.0%} of the time",
        "Sent late": _spell(result.harness_lag_us),
    }
    for name, words in rows.items():
        if words:
            click.echo(f"{name:<11} {plain(words)}")


def _spell(figures: dict[str, int]) -> str:
    return ", ".join(f"{name} {show_latency(value)}" for name, value in figures.items())
