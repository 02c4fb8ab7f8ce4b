"""Reads the journal's records, checking each. It changes nothing, so it is safe beside a running exchange."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from remate.server.storage.folder import DataError
from remate.server.storage.frames import END, FIRST_CHAIN, HEADER_SIZE, is_torn, next_chain, read_header


class Segment(NamedTuple):
    start: int  # the journal position of its first byte, which is also its name
    path: Path


class Frame(NamedTuple):
    position: int
    end: int
    chain: bytes
    payload: bytes


class TornTail(DataError):
    def __init__(self, path: Path, offset: int) -> None:
        super().__init__(f"{path}: the record at byte {offset} is incomplete.")
        self.path = path
        self.offset = offset


def segment_at(folder: Path, start: int) -> Segment:
    return Segment(start, folder / f"{start:020d}.log")


def list_segments(folder: Path) -> list[Segment]:
    segments = sorted(Segment(int(path.stem), path) for path in folder.glob("[0-9]" * 20 + ".log"))
    if segments and segments[0].start:
        raise DataError(f"{segment_at(folder, 0).path}: is missing. Restore it from a backup.")
    for segment, following in pairwise(segments):
        if segment.start + segment.path.stat().st_size != following.start:
            raise DataError(
                f"{segment.path}: does not end where {following.path.name} begins, so it is damaged "
                "or a file between them is missing. Restore the journal from a backup."
            )
    return segments


def scan(segments: list[Segment], start: int = 0) -> Iterator[Frame]:
    """The records from a position on. Unless that is 0, the first one's link in the chain is trusted."""
    chain = FIRST_CHAIN if start == 0 else None
    first = max((index for index, segment in enumerate(segments) if segment.start <= start), default=0)
    for segment in segments[first:]:
        offset = max(start - segment.start, 0)
        with segment.path.open("rb") as file:
            file.seek(offset)
            while head := file.read(HEADER_SIZE):
                header = read_header(head)
                payload = file.read(header.length) if header else b""
                end = file.read(len(END))
                if header is None or end != END or crc32(payload) != header.checksum:
                    is_last = segment is segments[-1]
                    if is_last and is_torn(head + payload + end + file.read(), offset):
                        raise TornTail(segment.path, offset)
                    raise _damage(segment, offset, "fails its checksum")
                if chain is not None and next_chain(chain, payload) != header.chain:
                    raise _damage(segment, offset, "breaks the hash chain")
                chain, position = header.chain, segment.start + offset
                offset += header.record_size
                yield Frame(position, segment.start + offset, chain, payload)


def _damage(segment: Segment, offset: int, fault: str) -> DataError:
    return DataError(
        f"{segment.path}: the journal is damaged: the record at byte {offset} {fault}. "
        "Restore the file from a backup."
    )
