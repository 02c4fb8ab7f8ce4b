"""Messages that came early, kept until the numbers before them arrive."""

from heapq import heappop, heappush
from typing import Final

from remate.gateway.fix.reader import Message

MOST_MESSAGES: Final = 10_000
MOST_BYTES: Final = 32 * 1024 * 1024


class Gap:
    def __init__(self) -> None:
        self.asked_up_to = 0  # the end of the gap that the last ResendRequest was for
        self.last_progress = 0
        self.count = 0
        self._early: dict[int, Message] = {}
        self._numbers: list[int] = []
        self._bytes = 0

    @property
    def lowest(self) -> int:
        return self._numbers[0]

    def keep(self, message: Message) -> bool:
        """False if there is no room for it."""
        if message.seq in self._early:
            return True
        if self.count >= MOST_MESSAGES or self._bytes + len(message) > MOST_BYTES:
            return False
        self._early[message.seq] = message
        heappush(self._numbers, message.seq)
        self._bytes += len(message)
        self.count += 1
        return True

    def take(self, expected: int) -> Message | None:
        """The message with that number, if it is here. Lower ones were skipped by the peer, and go."""
        while self.count and self.lowest <= expected:
            message = self._early.pop(heappop(self._numbers))
            self._bytes -= len(message)
            self.count -= 1
            if message.seq == expected:
                return message
        return None
