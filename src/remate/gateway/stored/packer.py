"""Encodes a round's records as they come, so that each is freed while still in the processor's cache."""

from typing import Final

from msgspec import Raw
from msgspec.msgpack import Encoder

_ARRAY: Final = b"\xdd\0\0\0\0"  # MessagePack's header for any number of items
_EMPTY: Final = Raw(b"\x90")
_encode_into: Final = Encoder().encode_into


class Packer:
    def __init__(self) -> None:
        self.count = 0
        self._array = bytearray(_ARRAY)

    def add(self, record: object) -> None:
        _encode_into(record, self._array, -1)
        self.count += 1

    def take(self) -> Raw:
        """The list of all that was added since the last call."""
        if not self.count:
            return _EMPTY
        array, self._array = self._array, bytearray(_ARRAY)
        array[1:5] = self.count.to_bytes(4, "big")
        self.count = 0
        return Raw(array)
