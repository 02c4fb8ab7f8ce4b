"""Snapshot files: the whole state as of one journal position."""

import struct
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

import msgspec

from remate.gateway.stored.image import Image
from remate.server.storage.folder import DataError, Draft

_MAGIC = b"RMS1"
_HEADER = struct.Struct("<4sQ32s")
_DIGEST_SIZE = 32
_KEPT = 2


class Snapshot(NamedTuple):
    path: Path
    position: int
    chain: bytes
    image: Image


def list_snapshots(folder: Path) -> list[Path]:
    return sorted(folder.glob("[0-9]" * 20 + ".snapshot"))


def draft_snapshot(folder: Path, position: int) -> Draft:
    return Draft(folder / f"{position:020d}.snapshot")


def write_snapshot(draft: Draft, position: int, chain: bytes, image: Image) -> None:
    header, body = _HEADER.pack(_MAGIC, position, chain), msgspec.json.encode(image)
    digest = sha256(header)
    digest.update(body)
    draft.finish(header, body, digest.digest())
    for old in list_snapshots(draft.path.parent)[:-_KEPT]:
        old.unlink(missing_ok=True)


def read_latest_snapshot(folder: Path) -> Snapshot | None:
    paths = list_snapshots(folder)
    return read_snapshot(paths[-1]) if paths else None


def read_snapshot(path: Path) -> Snapshot:
    data = memoryview(path.read_bytes())
    content = data[:-_DIGEST_SIZE]
    mend = "Move the file away, and recovery will start from an earlier point of the journal."
    if content[:4] != _MAGIC or sha256(content).digest() != data[-_DIGEST_SIZE:]:
        raise DataError(f"{path}: the snapshot is damaged: it fails its checksum. {mend}")
    _, position, chain = _HEADER.unpack_from(content)
    if position != int(path.stem):
        raise DataError(f"{path}: is the snapshot of position {position}, under another name. {mend}")
    try:
        return Snapshot(path, position, chain, msgspec.json.decode(content[_HEADER.size :], type=Image))
    except msgspec.DecodeError as error:
        raise DataError(f"{path}: was written by a later Remate ({error}). Upgrade.") from None
