"""A disk in memory under the real storage code. It keeps only what was synced, and fails when told to."""

import errno
import io
import os
from contextlib import contextmanager
from fnmatch import fnmatchcase
from pathlib import PurePosixPath
from types import SimpleNamespace

import pytest

from remate.server.storage import folder, journal, recovery

SECTOR = 512


class Crash(Exception):
    """The process is dead. Nothing that it still tries has any effect."""


class File:
    def __init__(self):
        self.data = self.synced = b""
        self.unsynced = []  # each content that it has had since the last sync

    def change(self, data):
        self.data = data
        self.unsynced.append(data)

    def sync(self):
        self.synced, self.unsynced = self.data, []

    def lose_power(self, dice):
        """Any of its contents may be left. Of an append, any length and any of the sectors."""
        left, start = bytearray(dice.choice([self.synced, *self.unsynced * 3])), len(self.synced)
        is_torn = len(left) > start and dice.random() < 0.7
        if is_torn:
            del left[dice.choice([len(left), dice.randint(start, len(left))]) :]
            for sector in range(start - start % SECTOR, len(left), SECTOR):
                low, high = max(sector, start), min(sector + SECTOR, len(left))
                if dice.random() < 0.3:
                    left[low:high] = bytes(high - low)
        self.data = bytes(left)
        self.sync()
        return is_torn


class Disk:
    """`names` is what processes see, and `synced_names` what a sync of each folder has made durable."""

    def __init__(self, dice=None):
        self.names, self.synced_names = {}, {}
        self.fault = None  # "crash", "full" or "io": it strikes after `countdown` more operations
        self.countdown = 0
        self.is_dead = False
        self._dice = dice
        self._open = []

    @contextmanager
    def mounted(self):
        """Gives the root. The storage modules reach this disk through its paths and their `os`."""
        calls = {name: getattr(self, name) for name in ("open", "write", "fsync", "ftruncate", "truncate")}
        calls |= {"fdopen": self._writing, "close": lambda _: None, "getpid": lambda: 1}
        system = SimpleNamespace(**{k: v for k, v in vars(os).items() if k.startswith("O_")}, **calls)
        with pytest.MonkeyPatch.context() as patch:
            for module in (folder, journal, recovery):
                patch.setattr(module, "os", system)
            patch.setattr(journal, "_sync", self.fsync)
            patch.setattr(folder.fcntl, "flock", lambda *_: None)
            patch.setattr(DiskPath, "disk", self)
            yield DiskPath("/")

    def lose_power(self):
        """Returns whether a write was torn. A name that changed since its folder's sync goes either way."""
        for name in self.synced_names | self.names:
            if self.names.get(name) is not self.synced_names.get(name) and self._dice.random() < 0.5:
                _bind(self.names, name, self.synced_names.get(name))
        self.synced_names = dict(self.names)
        return sum(file.lose_power(self._dice) for file in self.names.values() if file.unsynced) > 0

    def operate(self, takes_room=False, is_sync=False):
        """Comes before every change, so that a fault can strike between any two."""
        self.countdown -= 1
        fault = self.fault if self.countdown < 0 else None
        self.is_dead |= fault == "crash"
        if self.is_dead:
            raise Crash
        if (fault == "full" and takes_room) or (fault == "io" and is_sync):
            number = errno.ENOSPC if takes_room else errno.EIO
            raise OSError(number, os.strerror(number))

    def find(self, path):
        if str(path) not in self.names:
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path))
        return self.names[str(path)]

    def open(self, path, flags, mode=0):
        if flags & os.O_CREAT:
            path.touch()
        if flags & os.O_TRUNC:
            self.truncate(path, 0)
        self._open.append(self.find(path) if flags & (os.O_WRONLY | os.O_RDWR) else str(path))
        return len(self._open) - 1

    def write(self, descriptor, data):
        self.operate(takes_room=True)
        if self.fault and self.countdown == 0 and self._dice.random() < 0.5:
            data = data[: self._dice.randint(1, len(data))]  # the fault strikes within this write
        file = self._open[descriptor]
        file.change(file.data + data)
        return len(data)

    def fsync(self, descriptor):
        self.operate(is_sync=True)
        opened = self._open[descriptor]
        if file := opened if isinstance(opened, File) else self.names.get(opened):
            file.sync()
            return
        for name in self.synced_names | self.names:
            if name.rpartition("/")[0] == opened:
                _bind(self.synced_names, name, self.names.get(name))

    def ftruncate(self, descriptor, size):
        self._cut(self._open[descriptor], size)

    def truncate(self, path, size):
        self._cut(self.find(path), size)

    def _cut(self, file, size):
        self.operate()
        file.change(file.data[:size])

    @contextmanager
    def _writing(self, descriptor, mode, buffering):
        def write(piece):
            data = bytes(piece)
            while data:
                data = data[self.write(descriptor, data) :]
            return len(piece)

        yield SimpleNamespace(write=write, flush=lambda: None, fileno=lambda: descriptor)


def _bind(names, name, file):
    if file is None:
        names.pop(name, None)
    else:
        names[name] = file


class DiskPath(PurePosixPath):
    """As much of `Path` as storage uses. A folder is only the start of its files' names."""

    disk = None

    def mkdir(self, **_):
        self.disk.operate()

    def resolve(self):
        return self

    def exists(self):
        return str(self) in self.disk.names

    def glob(self, pattern):
        pattern = f"{self}/{pattern}"
        return [DiskPath(name) for name in self.disk.names if fnmatchcase(name, pattern)]

    def stat(self):
        return SimpleNamespace(st_size=len(self.read_bytes()))

    def open(self, mode, buffering=-1):
        return io.BytesIO(self.read_bytes())

    def read_bytes(self):
        return self.disk.find(self).data

    def read_text(self, *encoding):
        return self.read_bytes().decode(*encoding)

    def write_bytes(self, data):
        self.disk.write(self.disk.open(self, os.O_WRONLY | os.O_CREAT | os.O_TRUNC), data)

    def touch(self, mode=0):
        if not self.exists():
            self.disk.operate(takes_room=True)
            self.disk.names[str(self)] = File()

    def replace(self, target):
        self.disk.operate()
        self.disk.names[str(target)] = self.disk.names.pop(str(self))

    def unlink(self, missing_ok):
        self.disk.operate()
        self.disk.names.pop(str(self), None)
