"""What the streams hold: entries of any size, cut into parts that each fit a NATS message."""

from collections.abc import Iterator
from typing import NamedTuple

import msgspec


class Entry(NamedTuple):
    """In the journal's stream, a round; or with no data, word that its writer is alive."""

    start: int
    end: int  # a journal position
    chain: bytes  # as of `end`
    data: bytes = b""
    resigns: bool = False


class Part(msgspec.Struct, array_like=True):
    writer: str  # differs for each run, so that a writer can tell its own message from a rival's
    start: int
    end: int
    chain: bytes
    resigns: bool
    size: int
    offset: int
    data: bytes


_encode = msgspec.msgpack.Encoder().encode
read_part = msgspec.msgpack.Decoder(Part).decode


def cut(entry: Entry, writer: str, most: int) -> Iterator[bytes]:
    start, end, chain, data, resigns = entry
    for offset in range(0, len(data) or 1, most):
        piece = data[offset : offset + most]
        yield _encode(Part(writer, start, end, chain, resigns, len(data), offset, piece))


class Joiner:
    """Puts entries together again. One whose writer died half way is dropped when the next begins."""

    def __init__(self) -> None:
        self._data = bytearray()
        self._first: Part | None = None

    def add(self, part: Part) -> Entry | None:
        if not part.offset:
            self._first, self._data = part, bytearray()
        first = self._first
        is_same_entry = first is not None and (part.writer, part.end) == (first.writer, first.end)
        if not is_same_entry or part.offset != len(self._data):
            return None
        self._data += part.data
        if len(self._data) < part.size:
            return None
        return Entry(part.start, part.end, part.chain, bytes(self._data), part.resigns)
