"""`remate verify`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import get_args

import click

from remate.cli.common.options import data_option
from remate.cli.offline.formats import as_text
from remate.cli.offline.visit import visit
from remate.record import verify as checking
from remate.record.archive import Archive
from remate.server.storage.folder import DataError, Folder


@click.command()
@click.option(
    "--replay",
    "depth",
    type=click.Choice(get_args(checking.Depth)),
    default="all",
    show_default=True,
    help="Replay all, only what follows the newest snapshot (as after an upgrade), or nothing.",
)
@click.option("--chain", metavar="HASH", help="Also require a record with this chain, noted earlier.")
@data_option
def verify(depth: checking.Depth, chain: str | None, data: Path) -> None:
    """Check the journal and the snapshots, and name the first record that differs.

    The status is 1 if anything is damaged or differs.
    """
    if chain is not None and not re.fullmatch(r"[0-9a-fA-F]{64}", chain):
        raise click.BadParameter("a chain is 64 hexadecimal digits", param_hint="--chain")
    try:
        with visit(data) as folder:
            tally = checking.verify(folder.archive, depth, bytes.fromhex(chain) if chain else None)
            folder.write(f"{line}\n" for line in _findings(folder.archive, tally))
    except DataError as error:
        given = Folder(data)
        if not given.has_data or given.manifest.exists():  # the wrong folder, not a damaged one
            raise
        raise click.ClickException(as_text(str(error))) from None


def _findings(archive: Archive, tally: checking.Tally) -> Iterator[str]:
    yield f"{archive.path}: nothing differs."
    yield f"Records:    {tally.records:,} with sound checksums and chain, {tally.replayed:,} replayed"
    yield f"Replayed:   {tally.commands:,} commands, {tally.facts:,} facts, {tally.reports:,} reports"
    yield f"Snapshots:  {tally.snapshots} sound, {tally.snapshots_compared} compared with the replayed state"
    yield f"Chain:      {archive.chain.hex()} at position {archive.position}"
    if tally.sought_at:
        yield f"The chain that was given is that of position {tally.sought_at}."
    if rest := archive.end - archive.position:
        yield f"The last {rest:,} bytes are no whole record: one being written, or cut short by a crash."
