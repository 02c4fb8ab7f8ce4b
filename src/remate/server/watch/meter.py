"""Counts and times the rounds. Its work is for each round, and none is for each order."""

from collections import Counter, deque
from time import monotonic_ns
from typing import NamedTuple

from remate.engine.times import SECOND
from remate.gateway.state import State

_MICROS = [step * 10**power for power in range(4) for step in (100, 250, 500)] + [
    1_000_000,
    2_500_000,
    10_000_000,
]
_SIZES = [4**power for power in range(8)]
_NOTES_KEPT = 200


class Spread:
    """A histogram in which one observation can stand for many. It counts in parts of a `unit`."""

    def __init__(self, bounds: list[int], unit: int = 1) -> None:
        self.bounds = bounds
        self.unit = unit
        self.counts = [0] * (len(bounds) + 1)
        self.total = 0

    def add(self, value: int, times: int = 1) -> None:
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
        self.latency = Spread(_MICROS, SECOND)
        self.sync = Spread(_MICROS, SECOND)
        self.sizes = Spread(_SIZES)
        self.recent: deque[Happening] = deque(maxlen=_NOTES_KEPT)
        self.events: Counter[str] = Counter()
        self._state = state
        self._opened = 0
        self._counted = state.post.received
        self._sealed = (0, 0, 0)

    def open(self) -> None:
        self._opened = self._opened or self._state.post.steady

    def seal(self) -> None:
        post, now = self._state.post, monotonic_ns() // 1000
        for event, facts in post.notes:
            self.events[event] += 1
            self.recent.append(Happening(self._state.tape.now, event, facts))
        self._sealed = (self._opened or now, now, post.received - self._counted)
        self._opened, self._counted = 0, post.received

    def stored(self) -> None:
        opened, sealed, messages = self._sealed
        now = monotonic_ns() // 1000
        self.sync.add(now - sealed)
        if messages:
            self.latency.add(now - opened, messages)
            self.sizes.add(messages)
