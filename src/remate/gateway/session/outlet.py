"""What is due to one connection, in order: live messages and replays, never one inside the other."""

from collections import deque
from typing import Final

from remate.gateway.fix import tag
from remate.gateway.fix.writer import Writer
from remate.gateway.session.history import Archive, History

# Session messages that a replay skips with a gap fill. A Reject is sent again, as FIX asks.
_NOT_RESENT: Final = frozenset(b"35=%c\x01" % kind for kind in b"01245A")


class Due:
    """Bytes that are ready to write."""

    def __init__(self, data: bytes) -> None:
        self.data = data

    @property
    def is_done(self) -> bool:
        return not self.data

    def read(self, archive: Archive, now: int) -> bytes:
        data, self.data = self.data, b""
        return data


class Live(Due):
    """Messages that go out for the first time. Without their bytes, they are read back from the journal."""

    def __init__(self, history: History, first: int, last: int, data: bytes) -> None:
        super().__init__(data)
        self.history = history
        self.first = first
        self.last = last

    @property
    def is_done(self) -> bool:
        return self.first > self.last

    def read(self, archive: Archive, now: int) -> bytes:
        if self.data:
            self.first = self.last + 1
            return self.data
        messages = self.history.read(archive, self.first, self.last)
        self.first += len(messages)
        return b"".join(messages)


class Replay(Due):
    """The answer to a ResendRequest, made a stretch of journal at a time."""

    def __init__(self, history: History, first: int, last: int, writer: Writer) -> None:
        super().__init__(b"")
        self._history = history
        self._next = first
        self._last = last
        self._writer = writer
        self._unanswered = first

    @property
    def is_done(self) -> bool:
        return self._next > self._last

    def read(self, archive: Archive, now: int) -> bytes:
        for message in self._history.read(archive, self._next, self._last):
            kind = message.index(b"35=")
            if message[kind : kind + 5] not in _NOT_RESENT:
                self._fill_gap(now)
                self._writer.add_again(message, now)
                self._unanswered = self._next + 1
            self._next += 1
        if self.is_done:
            self._fill_gap(now)
        return self._writer.take()

    def _fill_gap(self, now: int) -> None:
        if self._unanswered < self._next:
            header: list[object] = [tag.POSS_DUP_FLAG, "Y", tag.ORIG_SENDING_TIME, now]
            body: list[object] = [tag.GAP_FILL_FLAG, "Y", tag.NEW_SEQ_NO, self._next]
            self._writer.add("4", self._unanswered, now, header + body)


class Outlet:
    def __init__(self, waiting: list["Outlet"]) -> None:
        """It joins `waiting` whenever it has something that the next release will free."""
        self._waiting = waiting
        self._unsaved: list[Due] = []
        self._sealed: list[Due] = []
        self._ready: deque[Due] = deque()

    @property
    def backlog(self) -> int:
        return len(self._unsaved) + len(self._sealed) + len(self._ready)

    @property
    def is_ready(self) -> bool:
        return bool(self._ready)

    def add(self, due: Due) -> None:
        if not self._unsaved:
            self._waiting.append(self)
        self._unsaved.append(due)

    def seal(self) -> None:
        """For a round that takes time to store: the next release frees only what has been added up to now."""
        self._sealed, self._unsaved = self._unsaved, []

    def release(self, is_congested: bool) -> None:
        """Call once the round is durable. A peer that is behind then costs two numbers, not the bytes."""
        is_behind = is_congested or bool(self._ready)
        durable = self._sealed or self._unsaved
        for due in durable:
            if is_behind and isinstance(due, Live):
                due.data = b""
                if self._extends_last(due):
                    continue
            self._ready.append(due)
        durable.clear()

    def read(self, archive: Archive, now: int) -> bytes:
        """The next piece to write. It may be empty though more is ready."""
        due = self._ready[0]
        data = due.read(archive, now)
        if due.is_done:
            self._ready.popleft()
        return data

    def _extends_last(self, due: Live) -> bool:
        last = self._ready[-1] if self._ready else None
        if not isinstance(last, Live) or last.history is not due.history or last.last + 1 != due.first:
            return False
        last.last = due.last
        last.data = b""
        return True
