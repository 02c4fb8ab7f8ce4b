"""The running exchange, less its sockets and disk: symbol queues, and the round that is being built."""

from collections.abc import Callable
from typing import Final

from remate.engine.events import Audience, Event, OrderEvent
from remate.gateway.apply import apply, apply_request
from remate.gateway.marketdata.publisher import Publisher
from remate.gateway.orders.reports import Reporter
from remate.gateway.posttrade.capture import Captures
from remate.gateway.posttrade.notices import pass_on
from remate.gateway.state import State
from remate.gateway.stored.packer import Packer
from remate.gateway.stored.recorder import fact_of
from remate.gateway.stored.records import Cancel, ClockMoved, Command, Enter, PackedRound

# With this many queued, whoever queues applies them, while they are still in the processor's cache.
_MOST_QUEUED: Final = 64
# A task switch costs as much as several orders, so only a batch wakes a symbol's task, and only so many in a
# round. The other queues are drained as the round closes.
_MOST_WOKEN: Final = 8


class Lane:
    """One symbol's queue."""

    def __init__(self, symbol: str) -> None:
        self.symbol = symbol
        self.requests: list[Enter | Cancel] = []


class Venue(Audience):
    def __init__(self, state: State, clock_is_settable: bool, wake: Callable[[Lane], None]) -> None:
        """`wake` hears of a symbol's first batch in a round, and may call `drain` before it closes."""
        self.state = state
        self.post = state.post
        self.clock_is_settable = clock_is_settable
        self.reporter = Reporter(state)
        self.publisher = Publisher(state.market)
        self.captures = Captures(state)
        self.facts = Packer()
        self._wake = wake
        self._lanes: dict[str, Lane] = {}
        self._busy: list[Lane] = []
        self._queued = 0
        self._woken: list[Lane] = []
        self._commands = Packer()
        self._recorded_time = state.tape.now
        self._has_sliced = False
        state.tape.audience = self

    def hear(self, event: Event) -> None:
        self.reporter.report(event)
        self.publisher.hear(event)
        if not isinstance(event, OrderEvent):
            self.captures.hear(event)
            pass_on(self.state, event)
            fact = fact_of(self.state.market, event)
            if fact is not None:
                self.facts.add(fact)

    def advance(self, time: int) -> None:
        """Moves the market clock. Time alone is not worth a journal write unless something falls due."""
        if time >= self.state.next_due:
            # One slice of clearing a round, so that sessions are served between slices.
            if not self._has_sliced:
                self.submit(ClockMoved(time, True))
                self._has_sliced = self.state.keeper.next_due <= time
        elif not self._busy:
            self.state.move_clock(time)

    def enqueue(self, symbol: str, request: Enter | Cancel) -> None:
        lane = self._lanes.get(symbol)
        if lane is None:
            lane = self._lanes[symbol] = Lane(symbol)
        lane.requests.append(request)
        if len(lane.requests) == 1:
            self._busy.append(lane)
        elif len(lane.requests) == 2 and len(self._woken) < _MOST_WOKEN and lane not in self._woken:
            self._woken.append(lane)
            self._wake(lane)
        self._queued += 1
        if self._queued >= _MOST_QUEUED:
            self._drain_all()

    def drain(self, lane: Lane) -> None:
        if not lane.requests:
            return
        self._record_time()
        for request in lane.requests:
            self._commands.add(request)
            refusal = apply_request(self.state, request)
            if refusal is not None:
                self.reporter.refuse_request(request, refusal)
        self._queued -= len(lane.requests)
        lane.requests.clear()

    def settle(self) -> None:
        """Applies every queued request and publishes the result."""
        self._drain_all()
        self.publisher.publish()

    def submit(self, command: Command) -> object:
        """Applies a command that is not one symbol's, after all that came before it."""
        self._drain_all()
        self._record_time()
        self._commands.add(command)
        answer = apply(self.state, command)
        self._recorded_time = self.state.tape.now
        return answer

    def close_round(self, position: int) -> PackedRound | None:
        """What must be stored at this journal position before any outlet is released; None if nothing."""
        self.settle()
        self._has_sliced = False
        self._woken.clear()
        batches = []
        for history, batch in self.post.collect():
            history.note(batch, position)
            batches.append(batch)
        if not batches and not self._commands.count:
            return None
        self._record_time()
        commands, facts = self._commands.take(), self.facts.take()
        return PackedRound(
            self.post.utc, commands, batches, self.state.report_ids, self.state.tape.digest, facts
        )

    def _drain_all(self) -> None:
        for lane in self._busy:
            self.drain(lane)
        self._busy.clear()

    def _record_time(self) -> None:
        if self._recorded_time != self.state.tape.now:
            self._recorded_time = self.state.tape.now
            self._commands.add(ClockMoved(self._recorded_time))
