"""Where in the journal a link's sent messages are. The messages themselves are never kept in memory."""

from bisect import bisect_right
from collections.abc import Callable
from typing import Final

from remate.gateway.stored.records import Batch

# A link gets one mark for each stretch of journal that it wrote in, so its marks stay few however small
# the rounds are, and finding a message reads one stretch.
STRETCH: Final = 128 * 1024

# Gives the batches of the rounds that start from one journal position up to, not including, another.
Archive = Callable[[int, int], list[Batch]]


class History:
    """The messages of one link between two resets of its numbers."""

    def __init__(self, link: str, epoch: int) -> None:
        self.link = link
        self.epoch = epoch
        self.firsts: list[int] = []
        self.positions: list[int] = []

    def note(self, batch: Batch, position: int) -> None:
        if (not self.positions or position >= self.positions[-1] + STRETCH) and batch.data:
            self.firsts.append(batch.first)
            self.positions.append(position)

    def read(self, archive: Archive, first: int, last: int) -> list[bytes]:
        """Messages from number `first` on, as many up to `last` as one stretch holds."""
        start = self.positions[bisect_right(self.firsts, first) - 1]
        messages: list[bytes] = []
        for batch in archive(start, start + STRETCH):
            wanted = batch.next_out > first and batch.first <= last
            if wanted and batch.link == self.link and batch.epoch == self.epoch:
                messages += split(batch.data)[max(first - batch.first, 0) : last + 1 - batch.first]
        assert messages, f"the journal lacks message {first} of {self.link}"
        return messages


def split(data: bytes) -> list[bytes]:
    messages = []
    start = 0
    while start < len(data):
        digits = start + len(b"8=FIX.4.4|9=")
        body = data.index(b"\x01", digits) + 1
        end = body + int(data[digits : body - 1]) + len(b"10=nnn|")
        messages.append(data[start:end])
        start = end
    return messages
