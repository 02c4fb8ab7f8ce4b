"""What is due to one connection, in order: live messages and replays, never one inside the other."""

from abc import ABC, abstractmethod
from typing import Final

from remate.gateway.fix import tag
from remate.gateway.fix.writer import Writer
from remate.gateway.session.history import Archive, History

# Session messages that a replay skips with a gap fill. A Reject is sent again, as FIX asks.
_NOT_RESENT: Final = frozenset(b"35=%c\x01" % kind for kind in b"01245A")


def is_resent(message: bytes) -> bool:
    kind = message.index(b"35=")
    return message[kind : kind + 5] not in _NOT_RESENT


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

    def extends(self, earlier: Due) -> bool:
        """Becomes part of the earlier one, if it follows straight on."""
        if (
            not isinstance(earlier, Live)
            or earlier.history is not self.history
            or earlier.last + 1 != self.first
        ):
            return False
        earlier.last = self.last
        earlier.data = b""
        return True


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
            if is_resent(message):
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


class Detour(ABC):
    """Stands before an outlet, and decides what reaches it and when."""

    def __init__(self) -> None:
        self.is_cut = False  # nothing more will pass

    @abstractmethod
    def take(self, due: Due) -> None: ...

    @abstractmethod
    def ripe(self) -> list[Due]:
        """Gives up what may go on now."""

    @abstractmethod
    def backlog(self) -> int: ...


class Outlet:
    def __init__(self, waiting: list["Outlet"]) -> None:
        """It joins `waiting` whenever it has something that the next release will free."""
        self.detour: Detour | None = None
        self._waiting = waiting
        self._unsaved: list[Due] = []
        self._sealed: list[Due] = []
        self._ready: list[Due] = []

    @property
    def backlog(self) -> int:
        return (
            len(self._unsaved)
            + len(self._sealed)
            + len(self._ready)
            + (0 if self.detour is None else self.detour.backlog())
        )

    @property
    def is_cut(self) -> bool:
        """Whether the connection should be dropped now, with no Logout."""
        return self.detour is not None and self.detour.is_cut and not self.backlog

    @property
    def is_ready(self) -> bool:
        return bool(self._ready)

    def add(self, due: Due) -> None:
        if self.detour is None:
            self._put(due)
        else:
            self.detour.take(due)
            self.tick()

    def tick(self) -> None:
        if self.detour is not None:
            for due in self.detour.ripe():
                self._put(due)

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
                if self._ready and due.extends(self._ready[-1]):
                    continue
            self._ready.append(due)
        durable.clear()

    def read(self, archive: Archive, now: int) -> bytes:
        """The next piece to write. It may be empty though more is ready."""
        due = self._ready[0]
        data = due.read(archive, now)
        if due.is_done:
            self._ready.pop(0)
        return data

    def _put(self, due: Due) -> None:
        if not self._unsaved:
            self._waiting.append(self)
        self._unsaved.append(due)
