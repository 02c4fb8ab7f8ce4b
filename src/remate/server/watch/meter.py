"""Counts and times the rounds. Its work is for each round and link, and none is for each order."""

import time
from bisect import bisect_left
from collections import Counter, deque
from collections.abc import Sequence
from typing import NamedTuple

from remate.gateway.state import State
from remate.gateway.stored.records import PackedRound

_SECONDS = (*(step / 10**power for power in (4, 3, 2, 1) for step in (1, 2.5, 5)), 1.0, 2.5, 10.0)
_SIZES = (1, 4, 16, 64, 256, 1024, 4096, 16_384)
_NOTES_KEPT = 200


class Spread:
    """A histogram in which one observation can stand for many."""

    def __init__(self, bounds: Sequence[float]) -> None:
        self.bounds = bounds
        self.counts = [0] * (len(bounds) + 1)
        self.total = 0.0

    def add(self, value: float, times: int = 1) -> None:
        self.counts[bisect_left(self.bounds, value)] += times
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
        self.received: Counter[str] = Counter()  # by link
        self.sent: Counter[str] = Counter()
        self.recent: deque[Happening] = deque(maxlen=_NOTES_KEPT)
        self.events: Counter[str] = Counter()
        self._state = state
        self._numbers = {
            name: (link.history.epoch, link.next_in) for name, link in state.directory.links.items()
        }
        self._opened = 0.0
        self._sealed = (0.0, 0.0, 0)

    def open(self) -> None:
        self._opened = self._opened or time.perf_counter()

    def seal(self, round_: PackedRound | None) -> None:
        opened, self._opened = self._opened, 0.0
        for event, facts in self._state.post.notes:
            self.events[event] += 1
            self.recent.append(Happening(self._state.tape.now, event, facts))
        if round_ is not None:
            messages, now = self._count_messages(round_), time.perf_counter()
            self._sealed = (opened or now, now, messages)

    def stored(self) -> None:
        (opened, sealed, messages), now = self._sealed, time.perf_counter()
        self.sync.add(now - sealed)
        if messages:
            self.latency.add(now - opened, messages)
            self.sizes.add(messages)

    def _count_messages(self, round_: PackedRound) -> int:
        """Returns how many came in."""
        total = 0
        for batch in round_.batches:
            epoch, expected = self._numbers.get(batch.link, (0, 1))
            count = max(batch.next_in - (expected if epoch == batch.epoch else 1), 0)
            self._numbers[batch.link] = (batch.epoch, batch.next_in)
            self.received[batch.link] += count
            self.sent[batch.link] += batch.next_out - batch.first
            total += count
        return total
