"""Counts and times the rounds. Its work is for each round, and none is for each order."""

from collections import Counter, deque
from time import perf_counter
from typing import NamedTuple

from remate.gateway.state import State

_SECONDS = [step / 10.0**power for power in (4, 3, 2, 1) for step in (1.0, 2.5, 5.0)] + [1.0, 2.5, 10.0]
_SIZES = [4.0**power for power in range(8)]
_NOTES_KEPT = 200


class Spread:
    """A histogram in which one observation can stand for many."""

    def __init__(self, bounds: list[float]) -> None:
        self.bounds = bounds
        self.counts = [0] * (len(bounds) + 1)
        self.total = 0.0

    def add(self, value: float, times: int = 1) -> None:
        bucket = 0
        while bucket < len(self.bounds) and self.bounds[bucket] < value:
            bucket += 1
        self.counts[bucket] += times
        self.total += value * times


class Happening(NamedTuple):
    time: int
    event: str
    facts: dict[str, object]


class Meter:
    """One round is stored at a time: `open`, `seal`, and then `stored` unless it was empty."""

    def __init__(self, state: State) -> None:
        self.latency = Spread(_SECONDS)
        self.sync = Spread(_SECONDS)
        self.sizes = Spread(_SIZES)
        self.recent: deque[Happening] = deque(maxlen=_NOTES_KEPT)
        self.events: Counter[str] = Counter()
        self._state = state
        self._opened = 0.0
        self._counted = state.post.received
        self._sealed = (0.0, 0.0, 0)

    def open(self) -> None:
        self._opened = self._opened or perf_counter()

    def seal(self) -> None:
        post, now = self._state.post, perf_counter()
        for event, facts in post.notes:
            self.events[event] += 1
            self.recent.append(Happening(self._state.tape.now, event, facts))
        self._sealed = (self._opened or now, now, post.received - self._counted)
        self._opened, self._counted = 0.0, post.received

    def stored(self) -> None:
        opened, sealed, messages = self._sealed
        now = perf_counter()
        self.sync.add(now - sealed)
        if messages:
            self.latency.add(now - opened, messages)
            self.sizes.add(float(messages))
