"""Appends rounds to the journal, and reads sent messages back."""

import os
from contextlib import suppress

import msgspec

from remate.gateway.stored.records import Batch, PackedRound
from remate.server.storage.folder import DataError, Draft, Folder, sync_path
from remate.server.storage.frames import HEADER_SIZE, frame
from remate.server.storage.scan import Segment, list_segments, scan, segment_at

SEGMENT_BYTES = 32 * 1024 * 1024

_sync = getattr(os, "fdatasync", os.fsync)


class Journal:
    def __init__(self, folder: Folder, position: int, chain: bytes, syncs: bool) -> None:
        self.position = position
        self.chain = chain
        self._folder = folder
        self.syncs = syncs
        self._record = bytearray(HEADER_SIZE)
        self._encode_into = msgspec.msgpack.Encoder().encode_into
        self._decode = msgspec.msgpack.Decoder(PackedRound).decode
        self._segments = list_segments(folder.journal) or [segment_at(folder.journal, 0)]
        self._file = self._open(self._segments[-1])
        # A process that was killed may have written rounds and not synced them. We may now resend from them.
        self.sync_all()

    def append(self, round_: PackedRound) -> None:
        """Returns once the round is stored. After an OSError, nothing more may be appended."""
        self._encode_into(round_, self._record, HEADER_SIZE)
        self._write()

    def copy(self, payload: bytes) -> None:
        """`append`, for a round that is already encoded."""
        self._record[HEADER_SIZE:] = payload
        self._write()

    def read_batches(self, start: int, stop: int) -> list[Batch]:
        batches: list[Batch] = []
        for found in scan(self._segments, start):
            batches += self._decode(found.payload).batches
            if found.end >= min(stop, self.position):
                return batches
        raise DataError(f"{self._folder.journal}: the journal is damaged: it ends before position {stop}.")

    def sync_all(self) -> None:
        for segment in self._segments:
            sync_path(segment.path)

    def close(self) -> None:
        os.close(self._file)

    def _write(self) -> None:
        if self.position - self._segments[-1].start >= SEGMENT_BYTES:
            self._roll_over()
        record = self._record
        chain = frame(record, self.chain)
        try:
            written = os.write(self._file, record)
            while written < len(record):
                written += os.write(self._file, record[written:])
            if self.syncs:
                _sync(self._file)
        except OSError:
            # After a failed sync the cache may hold what the disk never will, and a restart would trust it.
            with suppress(OSError):
                os.ftruncate(self._file, self.position - self._segments[-1].start)
            raise
        self.position += written
        self.chain = chain

    def _roll_over(self) -> None:
        segment = segment_at(self._folder.journal, self.position)
        full, self._file = self._file, self._open(segment)
        self._segments.append(segment)
        os.close(full)

    def _open(self, segment: Segment) -> int:
        segment.path.touch(0o600)
        sync_path(self._folder.journal)
        Draft(self._folder.head).finish(f"{segment.path.name}\n".encode())
        return os.open(segment.path, os.O_WRONLY | os.O_APPEND)
