"""Options, and checks of their values, that several commands have."""

import os
from datetime import date
from pathlib import Path

import click

from remate.config.sandbox import SANDBOX_DATA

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


class Day(click.ParamType[date]):
    name = "date"

    def convert(self, value: str | date, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            day = date.fromisoformat(str(value))
        except ValueError:
            self.fail("write a date as 2026-12-21", param, ctx)
        return day if 2000 <= day.year < 2100 else self.fail("the year must be 2000 to 2099", param, ctx)


def not_blank(ctx: click.Context, option: click.Parameter, value: str | None) -> str | None:
    """An unset shell variable must not widen a command or a report from one member or symbol to all."""
    if value is not None and not value.strip():
        otherwise = "" if option.required else ", or leave the option out"
        raise click.BadParameter(f"it is empty; give a value{otherwise}")
    return value


def check_folder_of(path: Path, flag: str) -> None:
    """Call before a long run, whose result would otherwise be lost at its end."""
    if not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
        raise click.BadParameter(f"{path.parent} is not a folder that can be written", param_hint=flag)
