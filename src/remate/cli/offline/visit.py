"""Opening a data folder to read it, and the options that go with that."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

import click

from remate.cli.offline.progress import Progress
from remate.config.errors import ConfigError
from remate.config.sandbox import SANDBOX_DATA
from remate.record.archive import Archive


class Day(click.ParamType[date]):
    name = "date"

    def convert(self, value: str | date, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            day = date.fromisoformat(str(value))
        except ValueError:
            self.fail("write a date as 2026-12-21", param, ctx)
        return day if 2000 <= day.year < 2100 else self.fail("the year must be 2000 to 2099", param, ctx)


data_option = click.option(
    "--data",
    type=click.Path(path_type=Path),
    default=SANDBOX_DATA,
    show_default=True,
    help="The exchange's data folder. The exchange may be running.",
)
format_option = click.option(
    "--format", "form", type=click.Choice(["table", "csv", "json"]), default="table", show_default=True
)


def not_blank(ctx: click.Context, option: click.Parameter, value: str | None) -> str:
    """An unset shell variable must not widen a report from one member to all."""
    if value is not None and not value.strip():
        raise click.BadParameter("it is empty")
    return value or ""


class Visit:
    def __init__(self, data: Path, progress: Progress) -> None:
        self.archive = Archive(data, progress.show)
        self._progress = progress

    def write(self, texts: Iterable[str]) -> None:
        is_terminal = sys.stdout.isatty()
        for text in texts:
            if is_terminal:
                self._progress.clear()
            sys.stdout.write(text)
        sys.stdout.flush()


@contextmanager
def visit(data: Path) -> Iterator[Visit]:
    progress = Progress()
    try:
        yield Visit(data, progress)
    except BrokenPipeError:
        raise  # the reader has had enough, and click ends quietly
    except OSError as error:
        raise ConfigError(f"{error.filename or 'the output'}: {error.strerror}.") from None
    finally:
        progress.clear()
