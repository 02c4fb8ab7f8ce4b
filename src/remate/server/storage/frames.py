"""A journal record's frame: its length, checksums and link in the hash chain."""

import struct
from hashlib import sha256
from itertools import pairwise
from typing import Final, NamedTuple
from zlib import crc32

MAGIC: Final = b"RMJ1"
# No byte of it is zero, so a record that ends in zeros was never written to its end.
END: Final = b"END\n"
FIRST_CHAIN = bytes(32)
_FIELDS = struct.Struct("<4sII32s")
_CHECK = struct.Struct("<I")
_pack_fields: Final = _FIELDS.pack
_pack_check: Final = _CHECK.pack
HEADER_SIZE: Final = _FIELDS.size + _CHECK.size
_SECTOR = 512


class Header(NamedTuple):
    magic: bytes
    length: int
    checksum: int
    chain: bytes

    @property
    def record_size(self) -> int:
        return HEADER_SIZE + self.length + len(END)


def next_chain(chain: bytes, payload: bytes | memoryview) -> bytes:
    digest = sha256(chain)
    digest.update(payload)
    return digest.digest()


def frame(record: bytearray, chain: bytes) -> bytes:
    """Fills in a record's header and end around its payload, which is never copied. Returns its chain."""
    payload = memoryview(record)[HEADER_SIZE:]
    chain = next_chain(chain, payload)
    fields = _pack_fields(MAGIC, len(payload), crc32(payload), chain)
    payload.release()
    record[:HEADER_SIZE] = fields + _pack_check(crc32(fields))
    record += END
    return chain


def read_header(data: bytes) -> Header | None:
    """None unless the bytes begin with a whole, sound header."""
    if len(data) < HEADER_SIZE or _CHECK.unpack_from(data, _FIELDS.size)[0] != crc32(data[: _FIELDS.size]):
        return None
    header = Header(*_FIELDS.unpack_from(data))
    return header if header.magic == MAGIC else None


def is_torn(tail: bytes, offset: int) -> bool:
    """Whether a file's last bytes, from a bad record at `offset` on, are a write that a crash cut short.

    Such a write is too short, or has sectors that never reached the disk and read as zeros. A record that is
    all there and wrong, or has another after it, was once whole and may have been acknowledged.
    """
    if len(tail) < HEADER_SIZE:
        return True
    header = read_header(tail)
    if header is None:
        return not _holds_header(tail) and (not _is_all_there(tail) or _has_blank_sector(tail, offset))
    size = header.record_size
    return (
        not any(tail[size - len(END) :])
        or len(tail) < size
        or (len(tail) == size and _has_blank_sector(tail, offset))
    )


def _is_all_there(tail: bytes) -> bool:
    """Of a record whose header is bad: its length, or else its payload's checksum, still fits."""
    header = Header(*_FIELDS.unpack_from(tail))
    if tail.startswith(END, HEADER_SIZE + header.length):
        return True
    return tail.endswith(END) and crc32(tail[HEADER_SIZE : -len(END)]) == header.checksum


def _has_blank_sector(tail: bytes, offset: int) -> bool:
    edges = [0, *range(_SECTOR - offset % _SECTOR, len(tail), _SECTOR), len(tail)]
    return any(not any(tail[start:end]) for start, end in pairwise(edges))


def _holds_header(data: bytes) -> bool:
    at = 0
    while (at := data.find(MAGIC, at + 1)) > 0:
        if read_header(data[at : at + HEADER_SIZE]):
            return True
    return False
