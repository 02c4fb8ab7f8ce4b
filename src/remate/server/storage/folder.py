"""The data folder, which one process holds at a time."""

import fcntl
import os
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from remate.config.errors import ConfigError

FORMAT = 1
_SYNCED_PIECE = 1024 * 1024


class DataError(ConfigError):
    """The data folder cannot be used. The text names the file, the fault and the mend."""


class InUse(DataError):
    """Another process holds the data folder."""


def sync_path(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


class Draft:
    """A file in the making. After a crash it is either complete or absent."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._draft = path.with_name(f"{path.name}.{os.getpid()}.draft")
        self._draft.touch(0o600)

    def finish(self, content: bytes | Iterable[bytes]) -> None:
        """Fails if the draft is gone, so a writer that outlives its exchange leaves the next one nothing."""
        try:
            with os.fdopen(os.open(self._draft, os.O_WRONLY | os.O_TRUNC), "wb", _SYNCED_PIECE) as file:
                self._write_gently(file, [content] if isinstance(content, bytes) else content)
                file.flush()
                os.fsync(file.fileno())
            self._draft.replace(self.path)
        finally:
            self.discard()
        sync_path(self.path.parent)

    def discard(self) -> None:
        self._draft.unlink(missing_ok=True)

    def _write_gently(self, file: BinaryIO, parts: Iterable[bytes]) -> None:
        """The journal's syncs queue behind any other, so a large file is synced a little at a time."""
        unsynced = 0
        for part in parts:
            for start in range(0, len(part), _SYNCED_PIECE):
                if unsynced >= _SYNCED_PIECE:
                    self._draft.stat()  # if it is gone, leave the disk to the exchange that is starting
                    file.flush()
                    os.fsync(file.fileno())
                    unsynced = 0
                unsynced += file.write(part[start : start + _SYNCED_PIECE])


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.manifest = path / "backup.json"  # only a backup has it
        self.journal = path / "journal"
        self.snapshots = path / "snapshots"
        self.head = path / "head"  # names the newest segment, whose loss nothing else would show
        self.replicated = path / "replicated"  # there once the journal is a copy of one on NATS
        self._lock: int | None = None

    @property
    def has_data(self) -> bool:
        return self.head.exists() or any(self.journal.glob("*.log"))

    def claim(self) -> None:
        """Takes the folder for this process until it ends, and lays it out if it is new."""
        self._refuse_backup()
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._take_lock()
        if not self.has_data and not (self.path / "format").exists():
            Draft(self.path / "format").finish(b"%d\n" % FORMAT)
        self.check_format()
        for folder in (self.journal, self.snapshots):
            folder.mkdir(mode=0o700, exist_ok=True)
            for draft in folder.glob("*.draft"):
                draft.unlink(missing_ok=True)
        sync_path(self.path)
        sync_path(self.path.resolve().parent)

    def release(self) -> None:
        if self._lock is not None:
            os.close(self._lock)
            self._lock = None

    def check_format(self) -> None:
        self._refuse_backup()
        marker = self.path / "format"
        found = marker.read_text("ascii", "replace").strip() if marker.exists() else ""
        if not found.isdigit() or len(found) > 9:
            raise DataError(f"{marker}: is missing or damaged. Restore it from a backup.")
        if int(found) != FORMAT:
            raise DataError(f"{marker}: is format {found}, and this Remate reads {FORMAT}. Upgrade.")

    def _refuse_backup(self) -> None:
        if self.manifest.exists():
            raise DataError(f"{self.path}: is a backup. Make a data folder from it with `remate restore`.")

    def _take_lock(self) -> None:
        self._lock = os.open(self.path / "lock", os.O_RDWR | os.O_CREAT, 0o600)
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            holder = os.read(self._lock, 20).decode("ascii", "replace").strip()
            self.release()
            raise InUse(
                f"{self.path}: is in use by process {holder}. Stop that exchange, or choose another --data."
            ) from None
        os.ftruncate(self._lock, 0)
        os.write(self._lock, b"%d\n" % os.getpid())
