"""Snapshot files: the whole state as of one journal position."""

import struct
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from typing import BinaryIO, NamedTuple

import msgspec

from remate.gateway.stored.image import Image
from remate.server.storage.folder import DataError, Draft

_MAGIC = b"RMS1"
_HEADER = struct.Struct("<4sQ32s")
_SIZE = struct.Struct("<Q")
_DIGEST_SIZE = 32
_PIECE = 256 * 1024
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
    draft.finish(_lay_out(position, chain, image))
    for old in list_snapshots(draft.path.parent)[:-_KEPT]:
        old.unlink(missing_ok=True)


def read_latest_snapshot(folder: Path) -> Snapshot | None:
    paths = list_snapshots(folder)
    return read_snapshot(paths[-1]) if paths else None


def read_snapshot(path: Path) -> Snapshot:
    mend = "Move the file away, and recovery will start from an earlier point of the journal."
    with path.open("rb", buffering=_PIECE) as file:
        header = file.read(_HEADER.size)
        parts = _read_parts(file, header, path.stat().st_size) if header.startswith(_MAGIC) else []
    if not parts:
        raise DataError(f"{path}: the snapshot is damaged: it fails its checksum. {mend}")
    _, position, chain = _HEADER.unpack(header)
    if position != int(path.stem):
        raise DataError(f"{path}: is the snapshot of position {position}, under another name. {mend}")
    try:
        image = msgspec.json.decode(parts[0], type=Image)
    except msgspec.DecodeError as error:
        raise DataError(f"{path}: was written by a later Remate ({error}). Upgrade.") from None
    image.pages = parts[1:]
    return Snapshot(path, position, chain, image)


def _lay_out(position: int, chain: bytes, image: Image) -> Iterator[bytes]:
    header = _HEADER.pack(_MAGIC, position, chain)
    digest = sha256(header)
    yield header
    for part in (msgspec.json.encode(msgspec.structs.replace(image, pages=[])), *image.pages):
        for piece in (_SIZE.pack(len(part)), part):
            digest.update(piece)
            yield piece
    yield digest.digest()


def _read_parts(file: BinaryIO, header: bytes, file_size: int) -> list[bytes]:
    """The JSON and then each page; none if the file is damaged."""
    digest, parts = sha256(header), []
    left = file_size - _HEADER.size - _DIGEST_SIZE
    while left >= _SIZE.size:
        stated = file.read(_SIZE.size)
        (size,) = _SIZE.unpack(stated)
        left -= _SIZE.size + size
        if left < 0:
            return []
        parts.append(file.read(size))
        digest.update(stated)
        digest.update(parts[-1])
    return parts if file.read() == digest.digest() else []
