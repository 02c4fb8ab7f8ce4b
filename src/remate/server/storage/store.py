"""The data folder of a running exchange: its journal, and when and how snapshots are taken."""

import gc
import os
import signal
import warnings
from typing import NoReturn

import structlog

from remate.config.settings import JournalSettings
from remate.gateway.snapshot import capture
from remate.server.storage.folder import Folder
from remate.server.storage.journal import Journal
from remate.server.storage.recovery import recover
from remate.server.storage.snapshots import write_snapshot

log = structlog.get_logger()


class Store:
    def __init__(self, folder: Folder, settings: JournalSettings) -> None:
        self.state, position, chain, self._snapshot_position = recover(folder)
        self.journal = Journal(folder.journal, position, chain, settings.sync == "always")
        self._folder = folder
        self._snapshot_bytes = settings.snapshot_megabytes * 1024 * 1024
        self._day_end = self.state.day_end
        self._child = 0

    def tend(self) -> None:
        """Call between rounds. Starts a snapshot if a day has ended or the journal has grown enough."""
        if self._child and not self._reap():
            return
        has_day_ended = self._day_end not in (0, self.state.day_end)
        self._day_end = self.state.day_end
        if has_day_ended:
            gc.collect()  # the only full collection: while trading it would be a long pause
        if has_day_ended or self.journal.position - self._snapshot_position >= self._snapshot_bytes:
            self._snapshot_in_background()

    def close(self, with_snapshot: bool) -> None:
        if self._child:
            os.kill(self._child, signal.SIGKILL)
            os.waitpid(self._child, 0)
        if with_snapshot:
            self._snapshot()
        self.journal.close()

    def _snapshot(self) -> None:
        self.journal.sync_all()
        write_snapshot(self._folder.snapshots, self.journal.position, self.journal.chain, capture(self.state))

    def _snapshot_in_background(self) -> None:
        """A forked child sees the state frozen as of now, so trading goes on while it writes."""
        self._snapshot_position = self.journal.position
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                self._child = os.fork()  # the child takes no lock that our other threads use
        except OSError as error:
            log.warning("no snapshot was taken", cause=str(error))
            return
        if not self._child:
            self._be_child()

    def _be_child(self) -> NoReturn:
        status = 1
        try:
            # It must not keep the ports, the connections or the folder's lock if its parent dies.
            signal.set_wakeup_fd(-1)
            gc.disable()
            os.closerange(3, os.sysconf("SC_OPEN_MAX"))
            os.nice(10)
            self._snapshot()
            status = 0
        finally:
            os._exit(status)

    def _reap(self) -> bool:
        child, status = os.waitpid(self._child, os.WNOHANG)
        if child:
            self._child = 0
        if child and status:
            log.warning("a snapshot failed, so the next start will replay more", status=status)
        return bool(child)
