"""Encodes a round's records as they come, so that each is freed while still in the processor's cache."""

from typing import Final

from msgspec import Raw
from msgspec.msgpack import Encoder

_RUN: Final = 64
_EMPTY: Final = Raw(b"\x90")
_encode_into: Final = Encoder().encode_into


class Packer:
    def __init__(self) -> None:
        self.count = 0
        self._records: list[object] = []
        self._runs: list[bytes] = []  # lists of records in MessagePack, less their headers
        self._buffer = bytearray()

    def add(self, record: object) -> None:
        """The record must not change afterwards."""
        self.count += 1
        self._records.append(record)
        if len(self._records) == _RUN:
            self._pack_run()

    def take(self) -> Raw:
        """The list of all that was added since the last call."""
        if not self.count:
            return _EMPTY
        if self._runs:
            self._pack_run()
            packed = b"".join([b"\xdd", self.count.to_bytes(4, "big"), *self._runs])
        else:
            _encode_into(self._records, self._buffer)
            packed = bytes(self._buffer)
        self.count, self._records, self._runs = 0, [], []
        return Raw(packed)

    def _pack_run(self) -> None:
        _encode_into(self._records, self._buffer)
        self._runs.append(bytes(memoryview(self._buffer)[1 if len(self._records) < 16 else 3 :]))
        self._records = []
