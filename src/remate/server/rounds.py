"""Work moves in rounds: read, let the symbol tasks drain their queues, journal, and only then release."""

import asyncio
import time
from collections.abc import Callable
from typing import Protocol

import structlog

from remate.gateway.session.outlet import Outlet
from remate.gateway.venue import Lane, Venue
from remate.server.clock import Clock
from remate.server.storage.store import Store
from remate.server.watch.meter import Meter

log = structlog.get_logger()

Note = tuple[str, dict[str, object]]
Work = Callable[[], object]


class Receiver(Protocol):
    def release(self) -> None:
        """The round is durable: what it holds for this connection may leave."""


class Rounds:
    def __init__(self, store: Store, clock: Clock) -> None:
        self.store = store
        self.venue = Venue(store.state, clock.is_settable, self._wake)
        self.meter = Meter(store.state)
        self.receivers: dict[Outlet, Receiver] = {}
        self.failure: BaseException | None = None
        self.stopping = asyncio.Event()
        self._clock = clock
        self._loop = asyncio.get_running_loop()
        self._tasks: dict[Lane, asyncio.Task[None]] = {}
        self._sleepers: dict[Lane, asyncio.Future[None]] = {}
        self._deferred: list[Work] = []
        self._awake = 0
        self._is_open = False
        self._is_closed = False
        self._is_commit_planned = False

    @property
    def status(self) -> str:
        return "stopping" if self.stopping.is_set() else "ok"

    @property
    def is_full(self) -> bool:
        """Whether more input should wait for the next round."""
        return False

    def begin(self, work: Callable[[int], None]) -> None:
        """Runs and stores the first round. `work` is given the market time, and moves the clock itself."""
        self._is_open = True
        try:
            work(self._read_clocks())
        except Exception as error:
            self.fail(error)
        self.commit()

    def run(self, work: Callable[[], object]) -> None:
        """Does work on the venue within a round. Any exception stops the exchange with the round unstored."""
        if self.failure is not None or self._is_closed:
            return
        try:
            self.venue.advance(self._read_clocks())
            self._is_open = True
            self.meter.open()
            work()
        except Exception as error:
            self.fail(error)
        if not self._awake and not self._is_commit_planned:
            self._is_commit_planned = True
            self._loop.call_soon(self._commit_unless_busy)

    def run_in_next(self, work: Callable[[], object]) -> None:
        """Call within a round, to go on once that round is released."""
        self._deferred.append(work)

    def commit(self) -> None:
        if self.failure is not None or not self._is_open:
            return
        try:
            journal = self.store.journal
            round_ = self.venue.close_round(journal.position)
            self.meter.seal(round_)
            if round_ is not None:
                journal.append(round_)
                self.meter.stored()
            self._is_open = False
            self._release(self.venue.post.outlets, self.venue.post.notes, self._deferred)
            self.store.tend()
        except Exception as error:
            self.fail(error)

    def fail(self, error: BaseException) -> None:
        self.failure = self.failure or error
        self.stopping.set()

    def close(self) -> None:
        """Stores the last round. The state then stays as the journal has it."""
        self.commit()
        self._is_closed = True
        for task in self._tasks.values():
            task.cancel()

    async def finish(self) -> None:
        """Closes, and returns once the last round is stored."""
        self.close()

    def _read_clocks(self) -> int:
        post = self.venue.post
        post.utc = time.time_ns() // 1000
        post.steady = time.monotonic_ns() // 1000
        return self._clock.read(post.utc, post.steady, self.venue.state.tape.now)

    def _wake(self, lane: Lane) -> None:
        sleeper = self._sleepers.pop(lane, None)
        if sleeper is not None:
            sleeper.set_result(None)
        elif lane not in self._tasks:
            self._tasks[lane] = self._loop.create_task(self._serve(lane), name=lane.symbol)
        else:
            return
        self._awake += 1

    async def _serve(self, lane: Lane) -> None:
        """One symbol's task. The last of them to finish its batch ends the round."""
        while self.failure is None:
            try:
                self.venue.drain(lane)
            except Exception as error:
                self.fail(error)
            sleeper = self._sleepers[lane] = self._loop.create_future()
            self._awake -= 1
            if not self._awake:
                self.commit()
            await sleeper

    def _commit_unless_busy(self) -> None:
        self._is_commit_planned = False
        if not self._awake:
            self.commit()

    def _release(self, waiting: list[Outlet], notes: list[Note], deferred: list[Work]) -> None:
        outlets = waiting.copy()
        waiting.clear()
        for outlet in outlets:
            if receiver := self.receivers.get(outlet):
                receiver.release()
        for event, facts in notes:
            log.info(event, **facts)
        notes.clear()
        for work in deferred:
            self._loop.call_soon(self.run, work)
        deferred.clear()
        if self.venue.state.keeper.next_due <= self.venue.state.tape.now:
            self._loop.call_soon(self.run, lambda: None)  # the next round takes clearing's next slice
