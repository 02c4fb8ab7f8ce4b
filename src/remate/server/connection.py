"""Carries bytes between one socket and its FIX session."""

import asyncio
from concurrent.futures import Executor, Future
from functools import partial
from time import monotonic
from typing import Final, cast

import structlog

from remate.engine.refusal import Refusal
from remate.gateway.errand import Errand
from remate.gateway.terminal import Terminal
from remate.server.rounds import Rounds
from remate.server.storage.folder import DataError

log = structlog.get_logger()

# How long a peer has to read our Logout and close. Closing at once could reset the connection and lose it.
_LINGER_SECONDS: Final = 2.0
# After a read that fills its buffer, uvloop reads the same socket again, up to 32 times, before any other.
_LARGE_READ: Final = 250_000


class Connection(asyncio.Protocol):
    def __init__(self, rounds: Rounds, workers: Executor, address: str, is_contingency: bool = False) -> None:
        self.address = address
        self.is_gone = False
        self._rounds = rounds
        self._archive = rounds.store.journal.read_batches
        self._workers = workers
        self._loop = asyncio.get_running_loop()
        self._terminal = Terminal(rounds.venue, address, is_contingency)
        self.session = self._terminal.session
        self._transport: asyncio.Transport | None = None
        self._logon_check: Future[None] | None = None
        self._is_reading = True
        self._has_next_turn = False
        self._has_next_flush = False
        self._is_congested = False
        self._peer_is_done = False
        self._closing_since: float | None = None
        self._unsent = 0  # at the last tick
        self._last_progress = monotonic()

    @property
    def is_stranger(self) -> bool:
        """Whether it holds no link, be it before a Logon or after a Logout."""
        return self.session.is_over or not self.session.has_logged_on

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._rounds.receivers[self.session.outlet] = self.release
        if self.is_gone:  # it was evicted while it was being set up
            self.abort()

    def data_received(self, data: bytes) -> None:
        self.session.feed(data)
        if not self._has_next_turn:
            must_wait = len(data) >= _LARGE_READ or self._rounds.is_full
            self._rounds.run(self._wait_for_turn if must_wait else self._take_turn)

    def eof_received(self) -> bool:
        """A peer that has only stopped writing still gets the answers to what it wrote."""
        assert self._transport is not None
        self._peer_is_done = True
        if not self._has_next_turn:
            self._rounds.run(self._take_turn)
        return self._transport.can_write_eof()

    def connection_lost(self, exc: Exception | None) -> None:
        self.is_gone = True
        self._rounds.receivers.pop(self.session.outlet, None)
        if self._logon_check is not None:
            self._logon_check.cancel()
        self._rounds.run(partial(self.session.lose, "the connection was lost"))

    def pause_writing(self) -> None:
        self._is_congested = True

    def resume_writing(self) -> None:
        self._is_congested = False
        self._last_progress = monotonic()
        self._flush_soon()

    def release(self) -> None:
        self.session.outlet.release(self._is_congested)
        if not self._has_next_flush:
            self._flush()

    def tick(self, stall_seconds: int) -> None:
        """Call within a round."""
        if self._transport is None or self.is_gone:
            return
        self.session.tick()
        now, unsent = monotonic(), self._transport.get_write_buffer_size()
        if not self._unsent or unsent < self._unsent:
            self._last_progress = now
        self._unsent = unsent
        if now - self._last_progress >= stall_seconds:
            self.session.lose("it stopped reading")
            self.abort()
        elif self._closing_since is not None and not unsent and now - self._closing_since >= _LINGER_SECONDS:
            self.abort()
        elif self.session.is_over:
            self._flush_soon()

    def log_out(self, why: Refusal) -> None:
        """Call within a round."""
        self.session.log_out(why)
        self._flush_soon()

    def abort(self) -> None:
        self.is_gone = True
        if self._transport is not None:
            self._transport.abort()

    def _take_turn(self) -> None:
        session = self.session
        self._has_next_turn = False
        if session.take_turn():
            self._wait_for_turn()
        elif self._peer_is_done and not session.is_waiting:
            session.lose("the peer closed the connection")
        else:
            self._set_reading(not self._peer_is_done and not (session.is_waiting and session.unread))
        if self._terminal.errand is not None:
            self._send_on(self._terminal.errand)
        if session.is_over:
            self._flush_soon()

    def _wait_for_turn(self) -> None:
        self._has_next_turn = True
        self._rounds.run_in_next(self._take_turn)
        self._set_reading(False)

    def _set_reading(self, is_wanted: bool) -> None:
        transport = self._transport
        if is_wanted != self._is_reading and transport is not None and not transport.is_closing():
            self._is_reading = is_wanted
            (transport.resume_reading if is_wanted else transport.pause_reading)()

    def _send_on(self, errand: Errand) -> None:
        self._terminal.errand = None
        work = self._workers.submit(errand.work)
        self._logon_check = None if self.session.has_logged_on else work
        asyncio.wrap_future(work).add_done_callback(
            lambda done: self._rounds.run(partial(self._welcome_back, errand, done))
        )

    def _welcome_back(self, errand: Errand, done: asyncio.Future[None]) -> None:
        if not done.cancelled():
            done.result()
            self._terminal.finish(errand)
            if not self._has_next_turn:
                self._take_turn()

    def _flush_soon(self) -> None:
        if not self._has_next_flush:
            self._has_next_flush = True
            self._loop.call_soon(self._flush)

    def _flush(self) -> None:
        """Writes one piece, and leaves the next to a later turn of the loop."""
        self._has_next_flush = False
        outlet, transport = self.session.outlet, self._transport
        if transport is None or transport.is_closing() or self._rounds.failure is not None:
            return
        if outlet.is_ready and not self._is_congested:
            try:
                transport.write(outlet.read(self._archive, self._rounds.venue.post.utc))
            except (DataError, OSError) as error:
                log.error("a resend failed", peer=self.address, cause=str(error))
                self.abort()
                return
            if outlet.is_ready:
                self._flush_soon()
        if outlet.is_cut:
            self.abort()
        elif self.session.is_over and not outlet.backlog and not transport.is_closing():
            self._begin_closing(transport)

    def _begin_closing(self, transport: asyncio.Transport) -> None:
        if self._peer_is_done or not transport.can_write_eof():
            transport.close()
        elif self._closing_since is None:
            try:
                transport.write_eof()
            except OSError:  # the peer has reset the connection
                self.abort()
        self._closing_since = self._closing_since or monotonic()
