"""Keeps a node's folder and state up with the journal's stream."""

import asyncio
import gc
from contextlib import closing

import structlog

from remate.config.settings import JournalSettings
from remate.server.replication.archive import ROUNDS, Archive, Checkpoint, foreign
from remate.server.replication.store import ReplicatedStore
from remate.server.replication.transport.bus import PAUSE_SECONDS, Unavailable
from remate.server.replication.transport.entries import Entry, Joiner
from remate.server.replication.transport.stream import Stream
from remate.server.storage.folder import DataError, Draft, Folder
from remate.server.storage.frames import next_chain
from remate.server.storage.journal import Journal
from remate.server.storage.recovery import replay_frame
from remate.server.storage.scan import Frame

log = structlog.get_logger()


class Follower:
    def __init__(self, folder: Folder, settings: JournalSettings, stream: Stream, archive: Archive) -> None:
        self.store = ReplicatedStore(folder, settings)
        self.last: Entry | None = None  # the stream's, as far as it has been read
        self.has_unshared_past = False  # the stream began on a journal that had run without NATS
        self.is_caught_up = False  # the last read reached the stream's end
        self._folder = folder
        self._settings = settings
        self._stream = stream
        self._archive = archive
        self._joiner = Joiner()
        self._is_marked = folder.replicated.exists()

    async def take_more(self) -> bool:
        """False if nothing was new."""
        stream = self._stream
        messages = await stream.read(ROUNDS, stream.seq)
        for message in messages:
            # A hole is a trim, or a message lost on the way. A start beyond ours is history from before NATS.
            part = message.part
            if message.seq != stream.seq + 1 or part.start > self.store.journal.position:
                if not await self.skip_to_checkpoint():
                    raise Unavailable(f"the journal up to position {part.start} is not in the archive yet")
                break
            if entry := self._joiner.add(part):
                self.take(entry)
            stream.seq = message.seq
        self.is_caught_up = not messages or (stream.seq == messages[-1].seq and not messages[-1].pending)
        return bool(messages)

    async def skip_to_checkpoint(self) -> bool:
        point = await self._archive.checkpoint()
        if point is None or point.seq <= self._stream.seq:
            return False
        if point.position > self.store.journal.position:
            point = await self._restore(point)
        self.take(Entry(point.position, point.position, point.chain))
        self._stream.seq, self._joiner, self.has_unshared_past = point.seq, Joiner(), False
        return True

    def check_at_end(self, last_seq: int) -> None:
        """Call with the leader's word, once there is nothing more to read."""
        position, marker = self.store.journal.position, self._folder.replicated
        if last_seq < self._stream.seq or (self.last is None and position and self._is_marked):
            raise DataError(
                f"{self._folder.path}: NATS no longer has the journal that this is a copy of. If it is lost, "
                f"choose the node with the longest journal, delete its `{marker.name}` and start it first."
            )
        if self.last is not None and self.last.end < position:
            raise foreign(self._folder, f"its journal is {position} bytes long, and NATS's {self.last.end}")

    def take(self, entry: Entry) -> None:
        journal = self.store.journal
        is_next = entry.end > journal.position
        if entry.end >= journal.position:
            if entry.chain != (next_chain(journal.chain, entry.data) if is_next else journal.chain):
                raise foreign(self._folder, "its journal is not the one that NATS holds")
            self._mark_folder()
        if is_next:
            frame = Frame(entry.start, entry.end, entry.chain, entry.data)
            replay_frame(self._folder, self.store.state, frame)
            journal.copy(entry.data)
            self.store.tend()
        if self.last is None:
            self.has_unshared_past = entry.start > 0
        self.last = entry

    def _mark_folder(self) -> None:
        if not self._is_marked:
            Draft(self._folder.replicated).finish(f"{self._stream.name}\n".encode())
            self._is_marked = True

    async def _restore(self, point: Checkpoint) -> Checkpoint:
        """The store stays closed until the snapshot is there, lest old rounds be replayed under new rules."""
        log.info("catching up from the archive", have=self.store.journal.position, need=point.position)
        self.store.close(with_snapshot=False)
        journal = Journal(self._folder, self.store.journal.position, self.store.journal.chain, syncs=False)
        with closing(journal):
            while True:
                try:
                    point = await self._archive.checkpoint() or point
                    await self._archive.restore(journal, point)
                    break
                except Unavailable as error:
                    log.warning("waiting for NATS", cause=str(error))
                    await asyncio.sleep(PAUSE_SECONDS)
        self.store = ReplicatedStore(self._folder, self._settings)
        gc.unfreeze()
        gc.collect()  # the former state
        gc.freeze()
        return point
