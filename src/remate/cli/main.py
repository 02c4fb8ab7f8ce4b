"""The `remate` command."""

import importlib
from typing import Any

import click

from remate import __version__
from remate.cli.common.build import describe_build
from remate.config.errors import ConfigError

# Each command is the function of that name in the module of that name, imported only when it is used.
_COMMANDS = (
    *("demo", "serve", "init"),
    *("order", "book", "password", "admin"),
    *("recover-login", "backup", "restore"),
    *("report", "explain", "verify", "replay"),
    *("drill", "bench", "certify", "failover"),
)


class BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        name = cmd_name.replace("-", "_")
        command: click.Command = getattr(importlib.import_module(f"remate.cli.{name}"), name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except ConfigError as error:
            raise BadInput(str(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message=f"remate %(version)s ({describe_build()})")
def main() -> None:
    """Remate: a securities exchange that speaks FIX 4.4 and follows the Mexican rulebook."""
