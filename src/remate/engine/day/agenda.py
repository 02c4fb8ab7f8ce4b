"""What falls due, and when.

An entry only prompts a look at the state, so one that is out of date is harmless.
"""

from heapq import heappop, heappush
from typing import Final

from remate.engine.times import NEVER

# Of entries for the same moment, the lower comes first.
RANGE_CHANGE: Final = 0
STAGE: Final = 1
FUTURES_STAGE: Final = 2  # a settlement price needs the underlying's close
HALT_END: Final = 3
SUSPENSION_END: Final = 4
CALL_END: Final = 5
ORDER_END: Final = 6
CLAIM: Final = 7
MIDNIGHT: Final = 8


class Agenda:
    def __init__(self) -> None:
        self.next_due = NEVER
        self._entries: list[tuple[int, int, str]] = []

    def add(self, time: int, matter: int, subject: str = "") -> None:
        heappush(self._entries, (time, matter, subject))
        self.next_due = min(self.next_due, time)

    def pop(self) -> tuple[int, int, str]:
        entry = heappop(self._entries)
        self.next_due = self._entries[0][0] if self._entries else NEVER
        return entry
