"""`remate backup`."""

from pathlib import Path

import click

from remate.cli.common.options import data_option
from remate.server.storage.backup import Manifest, back_up
from remate.server.storage.folder import Folder


def describe(manifest: Manifest) -> str:
    return (
        f"It was taken at {manifest.taken:%Y-%m-%d %H:%M:%S} UTC and ends at market time "
        f"{manifest.market_time}, with order {manifest.orders} and trade {manifest.trades} "
        f"({manifest.position:,} bytes of journal)."
    )


@click.command()
@click.argument("folder", type=click.Path(path_type=Path))
@data_option
def backup(folder: Path, data: Path) -> None:
    """Copy an exchange's data to a new FOLDER, and check the copy.

    The exchange may be running. The copy has all that it had sent when this command began.
    """
    manifest = back_up(Folder(data), Folder(folder))
    click.echo(f"The backup in {folder} is complete and checked.\n{describe(manifest)}")
