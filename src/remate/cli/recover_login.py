"""`remate recover-login`: the way back in for staff."""

from pathlib import Path

import click

from remate.cli.common.options import data_option
from remate.config.passwords import random_password
from remate.gateway.access.passwords import hash_password
from remate.gateway.stored.records import LoginRecovered
from remate.server import recover_login as recovery
from remate.server.storage.folder import Folder


@click.command("recover-login")
@click.argument("operator", type=str)
@data_option
@click.option("--keep-password", is_flag=True, help="Only lift the locks and the denial.")
@click.option("--link", default="", help="An admin link whose lock and denial are also lifted.")
def recover_login(operator: str, data: Path, keep_password: bool, link: str) -> None:
    """Recover a locked-out or forgotten staff login.

    OPERATOR loses its locks and denial, and gets a new first password, which is printed once. Run it as
    the user who owns the data folder. The exchange may be running or stopped.
    """
    if not (operator + link).isprintable():
        raise click.UsageError("an operator's or a link's name is plain text.")
    password = "" if keep_password else random_password()
    recovery.recover_login(Folder(data), LoginRecovered(operator, password and hash_password(password), link))
    click.echo(f"{operator} can log on again. The journal records this recovery.")
    if password:
        click.echo(f"Note its new first password now, as only the hash is kept:\n  {password}")
