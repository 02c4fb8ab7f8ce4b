"""Backups: a checked copy of a data folder, and a manifest that says where the copy must end."""

import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from hashlib import file_digest
from pathlib import Path
from typing import BinaryIO

import msgspec

from remate.config.sandbox import PASSWORDS_FILE
from remate.engine.times import show_time
from remate.server.storage.folder import FORMAT, DataError, Draft, Folder, sync_path
from remate.server.storage.recovery import check_head, recover
from remate.server.storage.scan import TornTail, list_segments, scan
from remate.server.storage.snapshots import list_snapshots

_PIECE_BYTES = 1024 * 1024


class Manifest(msgspec.Struct):
    format: int
    taken: datetime
    market_time: str
    position: int
    orders: int
    trades: int
    files: dict[str, str]  # the SHA-256 of each


def back_up(source: Folder, target: Folder) -> Manifest:
    """It only reads the source, so an exchange may be running there."""
    with _explaining(source.path):
        if not source.has_data:
            raise DataError(f"{source.path}: holds no exchange. Give the --data folder of `remate serve`.")
        source.check_format()
    taken = datetime.now(UTC).replace(microsecond=0)
    with _filling(target, source):
        _copy_running(source, target)
        _check_history(target)
        state, position, *_ = recover(target)
        tape, files = state.tape, _digests(target)
        manifest = Manifest(FORMAT, taken, show_time(tape.now), position, tape.orders, tape.trades, files)
        Draft(target.manifest).finish(msgspec.json.format(msgspec.json.encode(manifest)) + b"\n")
    return manifest


def check(backup: Folder) -> Manifest:
    """Changes nothing. Unlike recovery, it tells a journal that lost its end from one that a crash left."""
    with _explaining(backup.path):
        manifest = _read_manifest(backup)
        _compare(backup, manifest)
        recover(backup)
    return manifest


def restore(backup: Folder, target: Folder) -> Manifest:
    with _explaining(backup.path):
        manifest = _read_manifest(backup)
    with _filling(target, backup):
        for path in _files(backup):
            with path.open("rb") as file:
                _copy(file, target.path / path.relative_to(backup.path))
        _compare(target, manifest)
        recover(target)
        # Last, since no exchange starts on a journal without it.
        Draft(target.path / "format").finish(b"%d\n" % manifest.format)
    return manifest


def _copy_running(source: Folder, target: Folder) -> None:
    """The snapshot is chosen first: the journal only grows, so it then reaches at least as far."""
    with ExitStack() as stack:
        snapshot = None
        while snapshot is None and (paths := list_snapshots(source.snapshots)):
            try:
                snapshot = stack.enter_context(paths[-1].open("rb"))
            except FileNotFoundError:
                if paths == list_snapshots(source.snapshots):  # otherwise newer ones have replaced it
                    raise
        if snapshot is not None:
            _copy(snapshot, target.snapshots / paths[-1].name)
    for path in (source.head, source.path / PASSWORDS_FILE):
        with suppress(FileNotFoundError), path.open("rb") as file:
            _copy(file, target.path / path.name)
    for segment in list_segments(source.journal):
        with segment.path.open("rb") as file:
            _copy(file, target.journal / segment.path.name)


def _copy(file: BinaryIO, path: Path) -> None:
    """As much as the file has now, however it grows."""
    left = os.fstat(file.fileno()).st_size
    path.touch(0o600, exist_ok=False)
    with path.open("wb") as copy:
        while piece := file.read(min(left, _PIECE_BYTES)):
            left -= copy.write(piece)
    sync_path(path)
    sync_path(path.parent)


def _check_history(copy: Folder) -> None:
    """Every record from the first. One that was being written as it was copied is dropped."""
    segments = list_segments(copy.journal)
    check_head(copy, segments)
    try:
        for _ in scan(segments):
            pass
    except TornTail as tail:
        os.truncate(tail.path, tail.offset)
        sync_path(tail.path)
    if segments:
        Draft(copy.head).finish(f"{segments[-1].path.name}\n".encode())


def _files(folder: Folder) -> list[Path]:
    paths = [folder.head, *sorted(folder.journal.glob("*.log")), *list_snapshots(folder.snapshots)]
    return [path for path in (*paths, folder.path / PASSWORDS_FILE) if path.exists()]


def _digests(folder: Folder) -> dict[str, str]:
    digests = {}
    for path in _files(folder):
        with path.open("rb") as file:
            digests[str(path.relative_to(folder.path))] = file_digest(file, "sha256").hexdigest()
    return digests


def _read_manifest(backup: Folder) -> Manifest:
    if not backup.manifest.exists():
        raise DataError(f"{backup.manifest}: is missing, so this is no backup, or one that was not finished.")
    try:
        manifest = msgspec.json.decode(backup.manifest.read_bytes(), type=Manifest)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise DataError(f"{backup.manifest}: is damaged ({error}). Use another backup.") from None
    if manifest.format != FORMAT:
        raise DataError(
            f"{backup.path}: is format {manifest.format}, and this Remate reads {FORMAT}. Upgrade."
        )
    return manifest


def _compare(folder: Folder, manifest: Manifest) -> None:
    found = _digests(folder)
    for name in manifest.files | found:
        if found.get(name) != manifest.files.get(name):
            fault = "is not as it was when the backup was taken" if name in found else "is missing"
            raise DataError(f"{folder.path / name}: {fault}. Use another backup.")


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DataError(f"{error.filename or path}: {error.strerror}.") from None


@contextmanager
def _filling(target: Folder, source: Folder) -> Iterator[None]:
    """Lays out a new or empty folder, and empties it again after a failure."""
    with _explaining(target.path):
        target.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        if any(path.name != "lost+found" for path in target.path.iterdir()):
            raise DataError(f"{target.path}: is not empty. Name a new folder, or move this one away.")
        target.journal.mkdir(mode=0o700)  # of two that race for the folder, one fails here
        try:
            target.snapshots.mkdir(mode=0o700)
            yield
            sync_path(target.path.resolve().parent)
        except BaseException as error:
            for folder in (target.journal, target.snapshots):
                shutil.rmtree(folder, ignore_errors=True)
            for path in (target.manifest, target.path / "format", *_files(target)):
                path.unlink(missing_ok=True)
            if isinstance(error, DataError):  # it was found in the copy, and it is the original's
                raise DataError(str(error).replace(f"{target.path}/", f"{source.path}/", 1)) from None
            raise
