"""The primary's rounds. One is on its way to NATS while the next gathers, and none is released unanswered."""

import asyncio
import time
from contextlib import suppress
from typing import NamedTuple

import msgspec

from remate.gateway.stored.records import ClockMoved, PackedRound
from remate.server.clock import Clock
from remate.server.replication.archive import ROUNDS, Archive, Checkpoint
from remate.server.replication.feed import Feed, Tick
from remate.server.replication.store import ReplicatedStore
from remate.server.replication.transport.entries import Entry
from remate.server.replication.transport.stream import Stream
from remate.server.rounds import Rounds
from remate.server.storage.frames import END, HEADER_SIZE, next_chain

# Twice the longest that a NATS election waits to begin.
GIVE_UP_SECONDS = 20
_BEATS_A_LEASE = 6


class _Flight(NamedTuple):
    entry: Entry
    ticks: list[Tick]


class ReplicatedRounds(Rounds):
    store: ReplicatedStore

    def __init__(self, store: ReplicatedStore, clock: Clock, stream: Stream, archive: Archive) -> None:
        super().__init__(store, clock)
        self._stream = stream
        self._archive = archive
        self._lease = stream.bus.settings.lease_milliseconds / 1000
        self._feed = Feed(store.state.market, stream.bus)
        self._flight: _Flight | None = None
        self._has_work = asyncio.Event()
        self._confirmed = time.monotonic()  # when the last write that the fence let through was begun
        self._stored = Checkpoint(store.journal.position, store.journal.chain, stream.seq)
        self._sending = asyncio.create_task(self._send_all())
        self._archiving = asyncio.create_task(archive.keep_up(lambda: self._stored))

    @property
    def status(self) -> str:
        return super().status if self._holds_lease() else "stalled"

    async def finish(self) -> None:
        # The last snapshot must hold no later time than the journal, from which the next primary goes on.
        self.run(lambda: self.venue.submit(ClockMoved(self.venue.state.tape.now)))
        self.close()
        self._has_work.set()
        self._archiving.cancel()
        await self._sending
        await asyncio.gather(self._stream.bus.close(), self._archive.stream.bus.close())

    def _holds_lease(self) -> bool:
        return time.monotonic() < self._confirmed + self._lease

    def _store(self, round_: PackedRound | None) -> None:
        if round_ is None:
            self._release_at_once()
            return
        journal = self.store.journal
        payload = msgspec.msgpack.encode(round_)
        end = journal.position + HEADER_SIZE + len(payload) + len(END)
        entry = Entry(journal.position, end, next_chain(journal.chain, payload), payload)
        self._hold()
        self._flight = _Flight(entry, self._feed.collect(end))
        self._has_work.set()
        self.store.tend_ahead(entry)

    async def _send_all(self) -> None:
        try:
            while self.failure is None:
                if self._flight is not None:
                    await self._send(self._flight)
                elif self._is_closed:
                    await self._beat(resigns=True)
                    return
                elif not await self._wait_for_work():
                    await self._beat()
        except Exception as error:
            self.fail(error)

    async def _wait_for_work(self) -> bool:
        self._has_work.clear()
        with suppress(TimeoutError):
            async with asyncio.timeout(self._lease / _BEATS_A_LEASE):
                await self._has_work.wait()
        return self._has_work.is_set()

    async def _send(self, flight: _Flight) -> None:
        await self._write(flight.entry)
        # The answer may have waited out a freeze. The round is safe, but another node may be speaking for it.
        while not self._holds_lease():
            await self._beat()
        self._flight = None
        self._release_held()
        await self._feed.publish(flight.ticks)
        self._commit_unless_busy()

    async def _beat(self, resigns: bool = False) -> None:
        journal = self.store.journal
        await self._write(Entry(journal.position, journal.position, journal.chain, resigns=resigns))

    async def _write(self, entry: Entry) -> None:
        begun = time.monotonic()
        await self._stream.append(ROUNDS, entry, GIVE_UP_SECONDS)
        if entry.data:
            self.store.journal.copy(entry.data)
        self._confirmed, self._stored = begun, Checkpoint(entry.end, entry.chain, self._stream.seq)
