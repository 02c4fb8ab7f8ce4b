"""The running exchange, less its sockets and disk: symbol queues, and the round that is being built."""

from collections.abc import Callable

from remate.engine.events import Audience, Event, OrderEvent
from remate.gateway.apply import apply, apply_request
from remate.gateway.marketdata.publisher import Publisher
from remate.gateway.orders.reports import Reporter
from remate.gateway.posttrade.capture import Captures
from remate.gateway.posttrade.notices import pass_on
from remate.gateway.state import State
from remate.gateway.stored.facts import Fact
from remate.gateway.stored.recorder import fact_of
from remate.gateway.stored.records import Cancel, ClockMoved, Command, Enter, Round


class Lane:
    """One symbol's queue. It holds at most one round's requests."""

    def __init__(self, symbol: str) -> None:
        self.symbol = symbol
        self.requests: list[Enter | Cancel] = []


class Venue(Audience):
    def __init__(self, state: State, clock_is_settable: bool, wake: Callable[[Lane], None]) -> None:
        """`wake` is told when a queue stops being empty, and may call `drain` before the round closes."""
        self.state = state
        self.post = state.post
        self.clock_is_settable = clock_is_settable
        self.reporter = Reporter(state)
        self.publisher = Publisher(state.market)
        self.captures = Captures(state)
        self.facts: list[Fact] = []
        self._wake = wake
        self._lanes: dict[str, Lane] = {}
        self._busy: list[Lane] = []
        self._commands: list[Command] = []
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
                self.facts.append(fact)

    def advance(self, time: int) -> None:
        """Moves the market clock. Time alone is not worth a journal write unless something falls due."""
        if time >= self.state.next_due:
            # One slice of clearing a round, so that sessions are served between slices.
            if not self._has_sliced:
                self.submit(ClockMoved(time, True))
                self._has_sliced = self.state.keeper.next_due <= time
        elif not self._busy:
            self.state.move_clock(time)

    def enqueue(self, request: Enter | Cancel) -> None:
        symbol = request.symbol
        lane = self._lanes.get(symbol)
        if lane is None:
            lane = self._lanes[symbol] = Lane(symbol)
        lane.requests.append(request)
        if len(lane.requests) == 1:
            self._busy.append(lane)
            self._wake(lane)

    def drain(self, lane: Lane) -> None:
        self._record_time()
        for request in lane.requests:
            self._commands.append(request)
            refusal = apply_request(self.state, request)
            if refusal is not None:
                self.reporter.refuse_request(request, refusal)
        lane.requests.clear()

    def settle(self) -> None:
        """Applies every queued request and publishes the result."""
        self._drain_all()
        self.publisher.publish()

    def submit(self, command: Command) -> object:
        """Applies a command that is not one symbol's, after all that came before it."""
        self._drain_all()
        self._record_time()
        self._commands.append(command)
        answer = apply(self.state, command)
        self._recorded_time = self.state.tape.now
        return answer

    def close_round(self, position: int) -> Round | None:
        """What must be stored at this journal position before any outlet is released; None if nothing."""
        self.settle()
        self._has_sliced = False
        batches = []
        for history, batch in self.post.collect():
            history.note(batch, position)
            batches.append(batch)
        if not batches and not self._commands:
            return None
        self._record_time()
        commands, self._commands = self._commands, []
        facts, self.facts = self.facts, []
        return Round(self.post.utc, commands, batches, self.state.report_ids, self.state.tape.digest, facts)

    def _drain_all(self) -> None:
        for lane in self._busy:
            if lane.requests:
                self.drain(lane)
        self._busy.clear()

    def _record_time(self) -> None:
        if self._recorded_time != self.state.tape.now:
            self._recorded_time = self.state.tape.now
            self._commands.append(ClockMoved(self._recorded_time))
