"""The server's own rounds, connections and storage, on a disk, a clock and workers that a seed controls."""

from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from types import SimpleNamespace

import pytest

from remate.config.errors import ConfigError
from remate.server import connection, garbage, rounds
from remate.server.clock import Clock
from remate.server.opening import open_store, take_in
from remate.server.storage import journal, recovery, store
from remate.server.storage.folder import Folder
from remate.server.watch import meter
from simulation.cable import Cable
from simulation.disk import Crash, Disk
from support.memory import REAL_START


class _Workers(Executor):
    def submit(self, work, *arguments):
        future = Future()
        future.set_result(work(*arguments))
        return future


def _snapshot_at_once(self):
    """In place of the forked child, whose failure also leaves the exchange running."""
    self._snapshot_position = self.journal.position
    with suppress(OSError):
        self._snapshot(self._draft())


class Machine:
    def __init__(self, configuration, start, dice):
        self.disk = Disk(dice)
        self.time = REAL_START
        self.rounds = None  # while no exchange is running
        self._configuration, self._start, self._dice = configuration, start, dice
        self._connections = []

    @contextmanager
    def switched_on(self):
        silence = SimpleNamespace(**dict.fromkeys(("info", "warning", "error"), lambda *_, **__: None))
        with self.disk.mounted() as root, pytest.MonkeyPatch.context() as patch:
            patch.setattr(connection, "monotonic", lambda: self.time / 1e6)
            for module, clock in ((rounds, "time_ns"), (rounds, "monotonic_ns"), (meter, "monotonic_ns")):
                patch.setattr(module, clock, lambda: self.time * 1000)
            for module in (rounds, connection, recovery):
                patch.setattr(module, "log", silence)
            for step in ("sweep", "after_day"):
                patch.setattr(garbage, step, lambda: None)
            patch.setattr(store.Store, "_snapshot_in_background", _snapshot_at_once)
            patch.setattr(journal, "SEGMENT_BYTES", self._dice.choice([8_000, 30_000, 1 << 25]))
            self.folder = Folder(root / "data")
            try:
                yield
            finally:
                self.kill()

    @property
    def has_failed(self):
        """Only the disk may stop the exchange."""
        failure = self.rounds.failure
        if not isinstance(failure, Crash | OSError | None):
            raise failure
        return failure is not None

    def start(self):
        """Leaves `rounds` unset if a fault of the disk strikes first."""
        self.disk.is_dead = False
        try:
            opened = open_store(self._configuration, self.folder)
        except Crash:
            return
        except ConfigError as error:
            if self.disk.fault and "on a disk with room" in str(error):
                return
            raise AssertionError(f"the start was refused: {error}") from None
        opened._snapshot_bytes = self._dice.choice([10_000, 1 << 27])
        self.rounds = rounds.Rounds(opened, Clock(self._start))
        self.rounds.begin(partial(take_in, self.rounds.venue, self._configuration, workers=_Workers()))

    def stop(self):
        self.rounds.close()
        with suppress(Crash, OSError):
            self.rounds.store.close(with_snapshot=not self.has_failed)

    def kill(self):
        self.disk.is_dead = True
        if self.rounds is not None:
            self.rounds.fail(Crash())
            self.rounds.close()
        self.rounds, self._connections = None, []

    def accept(self, engine):
        self.rounds.run(lambda: None)  # reads the clocks, from which the time to log on counts
        self._connections.append(connection.Connection(self.rounds, _Workers(), "127.0.0.1"))
        return Cable(engine, self._connections[-1], self.disk)

    def tick(self):
        self._connections = [each for each in self._connections if not each.is_gone]
        stall_seconds = self._configuration.settings.network.stall_seconds
        self.rounds.run(lambda: [each.tick(stall_seconds) for each in self._connections])
