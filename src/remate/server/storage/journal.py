"""Appends rounds to the journal, and reads sent messages back."""

import os
from pathlib import Path

import msgspec

from remate.gateway.records import Batch, Round
from remate.server.storage.folder import sync_path
from remate.server.storage.frames import make_header, next_chain
from remate.server.storage.scan import list_segments, scan, segment_at

SEGMENT_BYTES = 32 * 1024 * 1024

_sync = getattr(os, "fdatasync", os.fsync)


class _Sent(msgspec.Struct, array_like=True):
    """A round, with its commands skipped."""

    time: int
    commands: msgspec.Raw
    batches: list[Batch]


class Journal:
    def __init__(self, folder: Path, position: int, chain: bytes, syncs: bool) -> None:
        self.position = position
        self.chain = chain
        self._folder = folder
        self._syncs = syncs
        self._encode = msgspec.msgpack.Encoder().encode
        self._decode = msgspec.msgpack.Decoder(_Sent).decode
        self._segments = list_segments(folder) or [segment_at(folder, 0)]
        self._file = self._open_last()
        # A process that was killed may have written a round and not synced it. We may now resend from it.
        _sync(self._file)

    def append(self, round_: Round) -> None:
        """Returns once the round is stored. After an OSError, nothing more may be appended."""
        if self.position - self._segments[-1].start >= SEGMENT_BYTES:
            os.close(self._file)
            self._segments.append(segment_at(self._folder, self.position))
            self._file = self._open_last()
        payload = self._encode(round_)
        chain = next_chain(self.chain, payload)
        record = make_header(payload, chain) + payload
        written = os.write(self._file, record)
        while written < len(record):
            written += os.write(self._file, record[written:])
        if self._syncs:
            _sync(self._file)
        self.position += written
        self.chain = chain

    def read_batches(self, start: int, stop: int) -> list[Batch]:
        batches: list[Batch] = []
        for frame in scan(self._segments, start):
            batches += self._decode(frame.payload).batches
            if frame.end >= stop:
                break
        return batches

    def sync_all(self) -> None:
        for segment in self._segments:
            sync_path(segment.path)

    def close(self) -> None:
        os.close(self._file)

    def _open_last(self) -> int:
        file = os.open(self._segments[-1].path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)
        sync_path(self._folder)
        return file
