"""Every node starts as a standby: it follows the stream until the lease lapses and its claim is taken.

The lease is the stream itself. The primary writes to it several times a lease, and a claim is a fenced write
like any other, so one that succeeds has seen every round and shuts the former primary out. No clock is
trusted for safety.
"""

import asyncio
import signal
import socket
import time
from contextlib import suppress

import structlog

from remate.config.settings import Configuration
from remate.server.clock import Clock
from remate.server.http import serve_application
from remate.server.listener import BACKLOG
from remate.server.opening import explaining_faults
from remate.server.replication.archive import ROUNDS, Archive, Checkpoint
from remate.server.replication.follower import Follower
from remate.server.replication.primary import ReplicatedRounds
from remate.server.replication.settings import OwnSettings
from remate.server.replication.store import ReplicatedStore
from remate.server.replication.transport.bus import PAUSE_SECONDS, Bus, Unavailable
from remate.server.replication.transport.entries import Entry
from remate.server.replication.transport.stream import Fenced, Stream
from remate.server.replication.vitals import Vitals
from remate.server.storage.folder import Folder

log = structlog.get_logger()

_POLL_SECONDS = 0.02
_ANSWER_SECONDS = 0.5  # so that the primary can try another server well within the default lease
_ARCHIVE_ANSWER_SECONDS = 3.0
_WARN_SECONDS = 5.0


class Standby:
    def __init__(self, configuration: Configuration, folder: Folder) -> None:
        settings = configuration.settings.journal
        self.configuration = configuration  # to trade under, once it is this node's turn
        self._own = OwnSettings(configuration)
        self._folder = folder
        self._lease = settings.lease_milliseconds / 1000
        self._stream = Stream(Bus(configuration, _ANSWER_SECONDS), "journal")
        # On a connection of its own, so that no round waits behind an upload.
        self._archive = Archive(Bus(configuration, _ARCHIVE_ANSWER_SECONDS), folder)
        with explaining_faults(folder):
            folder.claim()
            self._follower = Follower(folder, settings, self._stream, self._archive)
        self._vitals = Vitals(lambda: self.store.journal.position)
        self._is_stopping = False
        self._has_joined = False
        self._heard = self._troubled = self._warned = -_WARN_SECONDS

    @property
    def store(self) -> ReplicatedStore:
        return self._follower.store

    def make_rounds(self, clock: Clock) -> ReplicatedRounds:
        rounds = ReplicatedRounds(self.store, clock, self._stream, self._archive)
        if self._is_stopping:
            rounds.stopping.set()
        return rounds

    async def wait_for_turn(self, http: socket.socket, fix: list[socket.socket | None]) -> bool:
        """False if it was told to stop first. The FIX ports refuse connections meanwhile."""
        for port in filter(None, fix):
            port.shutdown(socket.SHUT_RD)
        runner = await serve_application(http.dup(), self._vitals.application())
        log.info("standing by", http_port=http.getsockname()[1], journal_bytes=self.store.journal.position)
        try:
            with explaining_faults(self._folder):
                has_turn = await self._follow_until_stopped()
        finally:
            await runner.cleanup()
        for port in filter(None, fix if has_turn else ()):
            port.listen(BACKLOG)
        return has_turn

    async def _follow_until_stopped(self) -> bool:
        following = asyncio.create_task(self._follow())
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, self._stop, following)
        has_turn = False
        try:
            with suppress(asyncio.CancelledError):
                has_turn = await following
            if not has_turn:
                self.store.close(with_snapshot=self.store.journal.position > 0)
                log.info("stopped")
        finally:
            if not has_turn:
                self.store.close(with_snapshot=False)
                await asyncio.gather(self._stream.bus.close(), self._archive.stream.bus.close())
        return has_turn

    def _stop(self, following: asyncio.Task[bool]) -> None:
        self._is_stopping = True  # nats-py may swallow a cancellation
        following.cancel()

    async def _follow(self) -> bool:
        while not self._is_stopping:
            try:
                if await self._step():
                    return True
            except Fenced:
                self._heard = time.monotonic()
            except Unavailable as error:
                self._vitals.status, self._troubled = "waiting", time.monotonic()
                if self._troubled >= self._warned + _WARN_SECONDS:
                    self._warned = self._troubled
                    log.warning("waiting for NATS", cause=str(error))
                await asyncio.sleep(PAUSE_SECONDS)
        return False

    async def _step(self) -> bool:
        """True once this node is the primary."""
        follower = self._follower
        if not self._has_joined:
            await self._stream.prepare()
            await self._archive.stream.prepare()
            await follower.skip_to_checkpoint()
            self._has_joined = True
        if await follower.take_more():
            self._heard = time.monotonic()
            # Under load there is always more by the next read, so an empty one cannot be waited for.
            if follower.is_caught_up:
                self._vitals.caught_up = self._heard
                await self._own.prepare(self.store.state)
                self._vitals.status = "standby"
            return False
        await self._own.prepare(self.store.state)
        is_vacant = follower.last is None or follower.last.resigns
        is_ahead = follower.last is not None and follower.last.end < self.store.journal.position
        if is_vacant or is_ahead or time.monotonic() >= self._heard + self._lease / 2:
            last_seq = await self._stream.last_seq()
            # While NATS has no leader the primary cannot write either, so that time is not held against it.
            has_lapsed = time.monotonic() >= max(self._heard, self._troubled) + self._lease
            if last_seq <= self._stream.seq:
                follower.check_at_end(last_seq)
                if is_vacant or has_lapsed:
                    await self._take_over()
                    return True
        self._vitals.status = "standby"
        await asyncio.sleep(_POLL_SECONDS)
        return False

    async def _take_over(self) -> None:
        follower, position, chain = self._follower, self.store.journal.position, self.store.journal.chain
        claim = Entry(position, position, chain)
        await self._stream.append(ROUNDS, claim, self._lease)
        follower.take(claim)
        if follower.has_unshared_past:  # nothing is acknowledged until other nodes can catch up with it
            point = Checkpoint(position, chain, self._stream.seq, self._archive.newest_snapshot())
            await self._archive.save(point)
        self.configuration = self._own.to_trade_under(self.store.state)
        log.info("taking over", journal_bytes=position)
