"""Faults to order, for testing a member's engine. They change what one connection gets, never the journal."""

from collections import deque

from remate.gateway.fix.writer import Writer
from remate.gateway.session.history import split
from remate.gateway.session.outlet import Detour, Due, Live, Replay, is_resent
from remate.gateway.session.post import Post


class Plan:
    """Lets `after` application messages pass, and then strikes `count`."""

    def __init__(self, after: int = 0, count: int = 0) -> None:
        self._after = after
        self._count = count

    def strikes(self) -> bool:
        if self._after:
            self._after -= 1
            return False
        if not self._count:
            return False
        self._count -= 1
        return True


class Faults(Detour):
    def __init__(self, post: Post, writer: Writer) -> None:
        super().__init__()
        self.drop = Plan()
        self.skip = Plan()
        self.repeat = Plan()
        self.flags_repeats = True
        self.delay = 0  # microseconds
        self._post = post
        self._writer = writer
        self._held: deque[tuple[int, Due]] = deque()  # each with the time at which it came

    def backlog(self) -> int:
        """Live messages count as one, as they do for a peer that is behind."""
        return bool(self._held) + sum(isinstance(due, Replay) for _, due in self._held)

    def clear(self) -> None:
        self.drop, self.skip, self.repeat, self.delay = Plan(), Plan(), Plan(), 0

    def cut(self) -> None:
        self.is_cut = True
        self._held.append((self._post.steady, Due(b"")))  # so that the connection looks at its outlet

    def take(self, due: Due) -> None:
        if self.is_cut:
            return
        if isinstance(due, Live):
            for number, message in enumerate(split(due.data)):
                if not self.is_cut:
                    self._take_one(Live(due.history, due.first + number, due.first + number, message))
        else:
            self._hold(due)

    def ripe(self) -> list[Due]:
        dues = []
        while self._held and self._held[0][0] + self.delay <= self._post.steady:
            dues.append(self._held.popleft()[1])
        return dues

    def _take_one(self, live: Live) -> None:
        if not is_resent(live.data):
            self._hold(live)
            return
        drops, skips, repeats = self.drop.strikes(), self.skip.strikes(), self.repeat.strikes()
        if drops:
            self.cut()
        elif not skips:
            again = self._again(live.data) if repeats else b""
            self._hold(live)
            if again:
                self._hold(Due(again))

    def _again(self, message: bytes) -> bytes:
        if not self.flags_repeats:
            return message
        self._writer.add_again(message, self._post.utc)
        return self._writer.take()

    def _hold(self, due: Due) -> None:
        """A run of live messages is held as two numbers, and read back from the journal."""
        now = self._post.steady
        if self._held and isinstance(due, Live):
            since, last = self._held[-1]
            if since == now and due.extends(last):
                return
        if self.delay and isinstance(due, Live):
            due.data = b""
        self._held.append((now, due))
