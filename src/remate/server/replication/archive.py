"""The second stream: the whole journal, compressed, and the newest snapshot. It lets the first be trimmed."""

import asyncio
import zlib
from collections.abc import AsyncIterator, Callable
from pathlib import Path
from typing import NamedTuple

import msgspec
import structlog

from remate.server.replication.transport.bus import Bus, Unavailable
from remate.server.replication.transport.entries import Entry, Joiner
from remate.server.replication.transport.stream import Stream
from remate.server.storage.folder import DataError, Folder
from remate.server.storage.frames import next_chain
from remate.server.storage.journal import Journal
from remate.server.storage.scan import list_segments, scan
from remate.server.storage.snapshots import draft_snapshot, list_snapshots

log = structlog.get_logger()

ROUNDS = "rounds"  # the one topic of the journal's stream
_HISTORY, _SNAPSHOT, _CHECKPOINT = "history", "snapshot", "checkpoint"
_PIECE_BYTES = 1024 * 1024
_GIVE_UP_SECONDS = 20
_LOOK_SECONDS = 0.5


class Checkpoint(NamedTuple):
    """The archive has the journal up to `position`, where message `seq` of the journal's stream ends."""

    position: int
    chain: bytes
    seq: int
    snapshot: int = 0  # the position of the snapshot that goes with it, if any


def foreign(folder: Folder, fault: str) -> DataError:
    return DataError(
        f"{folder.path}: {fault}. Check journal.nats_name and --data. "
        "To follow what NATS holds, move this folder away and start with an empty one."
    )


class Archive:
    def __init__(self, bus: Bus, folder: Folder) -> None:
        self.stream = Stream(bus, "archive")
        self._journal_stream = Stream(bus, "journal")
        self._folder = folder

    async def checkpoint(self) -> Checkpoint | None:
        stored = await self.stream.last(_CHECKPOINT)
        return None if stored is None else msgspec.msgpack.decode(stored.part.data, type=Checkpoint)

    def newest_snapshot(self) -> int:
        return max((int(path.stem) for path in list_snapshots(self._folder.snapshots)), default=0)

    async def save(self, point: Checkpoint) -> None:
        """The archive is fenced too, so a deposed primary cannot finish what it began over a later save."""
        stream = self.stream
        stream.seq = await stream.last_seq()
        former = await self.checkpoint()
        if former is not None and (former.position >= point.position or former.snapshot >= point.snapshot):
            return
        position = await self._history_end()
        while position < point.position:
            piece = await asyncio.to_thread(_pack_history, self._folder.journal, position, point.position)
            await stream.append(_HISTORY, piece, _GIVE_UP_SECONDS)
            position = piece.end
        first = stream.seq + 1
        if point.snapshot:
            path = self._folder.snapshots / f"{point.snapshot:020d}.snapshot"
            data = await asyncio.to_thread(_pack_file, path)
            await stream.append(_SNAPSHOT, Entry(0, point.snapshot, b"", data), _GIVE_UP_SECONDS)
        entry = Entry(0, point.position, point.chain, msgspec.msgpack.encode(point))
        await stream.append(_CHECKPOINT, entry, _GIVE_UP_SECONDS)
        await stream.trim(_SNAPSHOT, first)

    async def keep_up(self, present: Callable[[], Checkpoint]) -> None:
        """The primary's task: after each snapshot it saves, and trims the journal's stream."""
        settings, saved = self.stream.bus.settings, 0
        while True:
            await asyncio.sleep(_LOOK_SECONDS)
            try:
                if (snapshot := self.newest_snapshot()) > saved:
                    point = present()._replace(snapshot=snapshot)
                    await self.save(point)
                    await asyncio.sleep(settings.lease_milliseconds / 1000)  # for standbys to get past it
                    await self._trim_journal()
                    saved = snapshot
                    log.info("archived", position=point.position, snapshot=snapshot)
            except Exception as error:  # trading goes on, since the stream keeps all that is not archived
                log.warning("cannot archive, so the stream is not trimmed", cause=repr(error))
                await asyncio.sleep(_GIVE_UP_SECONDS)

    async def restore(self, journal: Journal, point: Checkpoint) -> None:
        """Brings the folder's files up to a checkpoint. Nothing is replayed."""
        after = 0
        async for seq, entry in self._entries(_CHECKPOINT, 0):
            after = seq if entry.end <= journal.position else after
        async for _, piece in self._entries(_HISTORY, after):
            self._unpack_history(journal, piece)
            if journal.position >= point.position:
                break
        if journal.position < point.position:
            raise Unavailable("the archive's history has not all come")
        journal.sync_all()
        if point.snapshot > self.newest_snapshot():
            await self._restore_snapshot(point.snapshot)

    async def _trim_journal(self) -> None:
        if point := await self.checkpoint():
            await self._journal_stream.trim(ROUNDS, point.seq)

    async def _restore_snapshot(self, position: int) -> None:
        async for _, entry in self._entries(_SNAPSHOT, 0):
            if entry.end == position:
                draft_snapshot(self._folder.snapshots, position).finish(zlib.decompress(entry.data))
                return
        raise Unavailable("the archive's snapshot has been replaced, or has not all come")

    def _unpack_history(self, journal: Journal, piece: Entry) -> None:
        """The piece is checked whole first, so that a folder of another exchange is left as it is."""
        if piece.start > journal.position:
            raise Unavailable("the archive's history has not all come")
        if piece.end <= journal.position:
            return
        records = msgspec.msgpack.decode(zlib.decompress(piece.data), type=list[tuple[int, bytes]])
        payloads = [payload for position, payload in records if position >= journal.position]
        chain = journal.chain
        for payload in payloads:
            chain = next_chain(chain, payload)
        if chain != piece.chain:
            raise foreign(self._folder, "its journal is not the one that NATS has archived")
        for payload in payloads:
            journal.copy(payload)

    async def _history_end(self) -> int:
        stored = await self.stream.last(_HISTORY)
        if stored is None:
            return 0
        part = stored.part
        return part.end if part.offset + len(part.data) == part.size else part.start

    async def _entries(self, topic: str, after: int) -> AsyncIterator[tuple[int, Entry]]:
        joiner = Joiner()
        while messages := await self.stream.read(topic, after):
            for message in messages:
                after = message.seq
                if entry := joiner.add(message.part):
                    yield after, entry


def _pack_history(folder: Path, start: int, stop: int) -> Entry:
    records = []
    for frame in scan(list_segments(folder), start):
        records.append((frame.position, frame.payload))
        if frame.end >= min(stop, start + _PIECE_BYTES):
            return Entry(start, frame.end, frame.chain, zlib.compress(msgspec.msgpack.encode(records), 1))
    raise DataError(f"{folder}: the journal is damaged: it ends before position {stop}.")


def _pack_file(path: Path) -> bytes:
    return zlib.compress(path.read_bytes(), 1)
