"""A data folder as it was when it was opened. Nothing here takes the lock or writes to the folder."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import msgspec

from remate.gateway.stored.facts import Fact
from remate.gateway.stored.records import Command
from remate.server.storage import snapshots
from remate.server.storage.folder import DataError, Folder
from remate.server.storage.frames import FIRST_CHAIN, is_torn
from remate.server.storage.scan import Frame, TornTail, list_segments, scan
from remate.server.storage.snapshots import Snapshot

T = TypeVar("T")


class Sent(msgspec.Struct, array_like=True, gc=False):
    """A `Batch` whose messages stay in the record's own bytes, as a close can make those very many."""

    link: str
    epoch: int
    first: int
    next_out: int
    next_in: int
    data: memoryview


class Page(msgspec.Struct, array_like=True, gc=False):
    """A `Round`, for reading only."""

    time: int
    commands: list[Command]
    batches: list[Sent]
    report_ids: int
    digest: int
    facts: list[Fact] = msgspec.field(default_factory=list)


class _Outcome(msgspec.Struct, array_like=True, gc=False):
    """A `Round` with all but its facts skipped."""

    time: int
    commands: msgspec.Raw
    batches: msgspec.Raw
    report_ids: int
    digest: int
    facts: list[Fact] = msgspec.field(default_factory=list)


class Archive:
    def __init__(self, path: Path, progress: Callable[[float], None] = lambda share: None) -> None:
        """`progress` hears how far each pass over the journal has got, from 0 to 1."""
        self.path = path
        self.position = 0  # where the last record that was read ends
        self.chain = FIRST_CHAIN  # and its chain
        self._progress = progress
        folder = Folder(path)
        if not folder.has_data:
            raise DataError(f"{path}: holds no exchange. Give the --data folder that `remate serve` uses.")
        folder.check_format()
        # A running exchange writes the journal first, so what these two name is in the listing after them.
        self.snapshots = snapshots.list_snapshots(folder.snapshots)
        head = folder.head.read_text("ascii", "replace").strip() if folder.head.exists() else ""
        self._segments = list_segments(folder.journal)
        if not self._segments or (head and all(each.path.name != head for each in self._segments)):
            raise DataError(f"{folder.head}: names a journal file that is missing. Restore it from a backup.")
        self.end = self._segments[-1].start + self._segments[-1].path.stat().st_size

    def frames(self, start: int = 0) -> Iterator[Frame]:
        """Every pass ends at the same record, however the journal grows meanwhile."""
        position = start
        try:
            for frame in scan(self._segments, start):
                if frame.end > self.end:
                    return
                self.position, self.chain = frame.end, frame.chain
                position = frame.end
                self._progress(position / self.end)
                yield frame
        except TornTail:
            return
        except DataError:
            if not self._was_unfinished(position):
                raise

    def read(self, shape: type[T], start: int = 0) -> Iterator[tuple[Frame, T]]:
        decode = msgspec.msgpack.Decoder(shape).decode
        for frame in self.frames(start):
            try:
                content = decode(frame.payload)
            except msgspec.DecodeError as error:
                raise DataError(
                    f"{self.locate(frame.position)} cannot be read ({error}). "
                    "Use the version of Remate that wrote it, or a later one."
                ) from None
            yield frame, content

    def pages(self) -> Iterator[Page]:
        return (page for _, page in self.read(Page))

    def facts(self) -> Iterator[Fact]:
        for _, outcome in self.read(_Outcome):
            yield from outcome.facts

    def locate(self, position: int) -> str:
        segment = max(each for each in self._segments if each.start <= position)
        return f"{segment.path}: the record at byte {position - segment.start} (position {position})"

    def _was_unfinished(self, position: int) -> bool:
        """A record that is finished while it is read looks damaged. Judge the bytes there at the opening."""
        last = self._segments[-1]
        if position < last.start:
            return False
        with last.path.open("rb") as file:
            file.seek(position - last.start)
            return is_torn(file.read(max(self.end - position, 0)), position - last.start)


def read_snapshot(path: Path) -> Snapshot | None:
    """None if a running exchange has since deleted it."""
    try:
        return snapshots.read_snapshot(path)
    except FileNotFoundError:
        return None
