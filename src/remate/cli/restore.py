"""`remate restore`."""

from pathlib import Path

import click

from remate.cli.backup import describe
from remate.server.storage import backup as backups
from remate.server.storage.folder import Folder


@click.command()
@click.argument("backup", type=click.Path(path_type=Path))
@click.option("--data", type=click.Path(path_type=Path), help="The data folder to make: new, or empty.")
@click.option("--check", is_flag=True, help="Only check that the backup can be restored.")
def restore(backup: Path, data: Path | None, check: bool) -> None:
    """Make a data folder from a BACKUP, or check the backup.

    Run it as the user who runs the exchange. It never writes over existing data.
    """
    if check == (data is not None):
        raise click.UsageError("give either --data or --check.")
    if data is None:
        click.echo(f"The backup in {backup} is sound.\n{describe(backups.check(Folder(backup)))}")
        return
    manifest = backups.restore(Folder(backup), Folder(data))
    click.echo(
        f"{data} is restored from the backup.\n{describe(manifest)}\n"
        "If trading went on after that, members must log on with ResetSeqNumFlag(141)=Y, "
        "or their engines will send the later orders again."
    )
