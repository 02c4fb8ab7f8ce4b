"""What all links share during a round."""

from __future__ import annotations

from typing import TYPE_CHECKING

from remate.gateway.session.history import History
from remate.gateway.session.outlet import Outlet
from remate.gateway.stored.records import Batch

if TYPE_CHECKING:
    from remate.gateway.session.link import Link

# A line for the log: an event and its facts.
Note = tuple[str, dict[str, object]]


class Post:
    def __init__(self) -> None:
        # Real time in microseconds, set from outside: since 1970, and on a clock that never jumps.
        self.utc = 0
        self.steady = 0
        self.received = 0  # messages taken in sequence, in this run
        self.changed: list[Link] = []
        self.batches: list[tuple[History, Batch]] = []
        self.outlets: list[Outlet] = []
        self.notes: list[Note] = []

    def note(self, event: str, **facts: object) -> None:
        """Leaves a line for the log."""
        self.notes.append((event, facts))

    def collect(self) -> list[tuple[History, Batch]]:
        """All that the links sent in this round, each batch with the history that it belongs to."""
        for link in self.changed:
            link.cut()
            link.is_changed = False
        self.changed.clear()
        batches, self.batches = self.batches, []
        return batches
