"""Work moves in rounds: read, let the symbol tasks drain their queues, journal, and only then release.

A round that is stored elsewhere, as on NATS, is held while the next one gathers. Only one is held at a time.
"""

import asyncio
from collections.abc import Callable
from time import monotonic_ns, time_ns

import structlog
from mypy_extensions import mypyc_attr

from remate.gateway.session.outlet import Outlet
from remate.gateway.session.post import Note
from remate.gateway.stored.records import PackedRound
from remate.gateway.venue import Lane, Venue
from remate.server.clock import Clock
from remate.server.storage.store import Store
from remate.server.watch.meter import Meter

log = structlog.get_logger()

# Input gathers behind a held round for this many microseconds, which bounds the memory that a stall takes.
GATHERING = 50_000

Work = Callable[[], object]


class Held:
    """What a round will give out once it is durable."""

    def __init__(self, outlets: list[Outlet], notes: list[Note], deferred: list[Work], since: int) -> None:
        self.outlets = outlets
        self.notes = notes
        self.deferred = deferred
        self.since = since


@mypyc_attr(allow_interpreted_subclasses=True)
class Rounds:
    def __init__(self, store: Store, clock: Clock) -> None:
        self.store = store
        self.venue = Venue(store.state, clock.is_settable, self._wake)
        self.meter = Meter(store.state)
        # Each is called when a round that has something for its outlet is durable.
        self.receivers: dict[Outlet, Work] = {}
        self.failure: BaseException | None = None
        self.stopping = asyncio.Event()
        self._journal = store.journal
        self._shares_syncs = store.journal.syncs  # with no sync to share, a lone request need not wait
        self._clock = clock
        self._loop = asyncio.get_running_loop()
        self._tasks: dict[Lane, asyncio.Task[None]] = {}
        self._sleepers: dict[Lane, asyncio.Future[None]] = {}
        self._deferred: list[Work] = []
        self._held: Held | None = None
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
        return self._held is not None and self.venue.post.steady >= self._held.since + GATHERING

    def begin(self, work: Callable[[int], None]) -> None:
        """Runs and stores the first round. `work` is given the market time, and moves the clock itself."""
        self._is_open = True
        try:
            work(self._read_clocks())
        except Exception as error:
            self.fail(error)
        self.commit()

    def run(self, work: Work) -> None:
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
            if not self._shares_syncs:
                self.commit()  # the sockets that are read after this one still share the planned round
            self._loop.call_soon(self._commit_as_planned)

    def run_in_next(self, work: Work) -> None:
        """Call within a round, to go on once that round is released."""
        self._deferred.append(work)

    def commit(self) -> None:
        if self.failure is not None or not self._is_open or self._held is not None:
            return
        try:
            round_ = self.venue.close_round(self._journal.position)
            self.meter.seal()
            self._is_open = False
            self._store(round_)
        except Exception as error:
            self.fail(error)

    def fail(self, error: BaseException) -> None:
        self.failure = self.failure or error
        self.stopping.set()

    def close(self) -> None:
        """Stores the last round. The state then stays as the journal has it."""
        self._is_closed = True
        self.commit()
        for task in self._tasks.values():
            task.cancel()

    async def finish(self) -> None:
        """Closes, and returns once the last round is stored."""
        self.close()

    def _store(self, round_: PackedRound | None) -> None:
        if round_ is not None:
            self._journal.append(round_)
            self.meter.stored()
        self._release_at_once()
        self.store.tend()

    def _read_clocks(self) -> int:
        post = self.venue.post
        post.utc = time_ns() // 1000
        post.steady = monotonic_ns() // 1000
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
            self._commit_unless_busy()
            await sleeper

    def _commit_as_planned(self) -> None:
        self._is_commit_planned = False
        self._commit_unless_busy()

    def _commit_unless_busy(self) -> None:
        if not self._awake or self._is_closed:
            self.commit()

    def _hold(self) -> None:
        self._held = self._gather()
        for outlet in self._held.outlets:
            outlet.seal()

    def _release_held(self) -> None:
        held, self._held = self._held, None
        assert held is not None
        self.meter.stored()
        self._release(held)

    def _release_at_once(self) -> None:
        self._release(self._gather())

    def _gather(self) -> Held:
        post = self.venue.post
        held = Held(post.outlets.copy(), post.notes, self._deferred, post.steady)
        post.outlets.clear()
        post.notes, self._deferred = [], []
        return held

    def _release(self, held: Held) -> None:
        for outlet in held.outlets:
            receiver = self.receivers.get(outlet)
            if receiver is not None:
                receiver()
        for event, facts in held.notes:
            log.info(event, **facts)
        for work in held.deferred:
            self._loop.call_soon(self.run, work)
        if self.venue.state.keeper.next_due <= self.venue.state.tape.now:
            self._loop.call_soon(self.run, _nothing)  # the next round takes clearing's next slice


def _nothing() -> None:
    pass
