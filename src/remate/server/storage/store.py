"""The data folder of a running exchange: its journal, and when and how snapshots are taken."""

import gc
import os
import signal
import warnings
from typing import NamedTuple, NoReturn

import structlog

from remate.config.settings import JournalSettings
from remate.gateway.stored.snapshot import capture
from remate.server import garbage
from remate.server.storage.folder import DataError, Draft, Folder
from remate.server.storage.journal import Journal
from remate.server.storage.recovery import recover
from remate.server.storage.snapshots import draft_snapshot, write_snapshot

log = structlog.get_logger()

_UNKNOWN_FAILURE = 255
_FAILED = "a snapshot failed, so the next start will replay more"


class _Child(NamedTuple):
    pid: int
    draft: Draft


class Store:
    def __init__(self, folder: Folder, settings: JournalSettings) -> None:
        if folder.replicated.exists() and not settings.nats:
            raise DataError(
                f"{folder.path}: is a copy of a journal on NATS, and only the primary may add to that. "
                f"Serve it with journal.nats set or, to leave the cluster, delete {folder.replicated}."
            )
        self.state, position, chain, self._snapshot_position = recover(folder)
        self.journal = Journal(folder, position, chain, settings.sync == "always")
        self._folder = folder
        self._snapshot_bytes = settings.snapshot_megabytes * 1024 * 1024
        self._swept_at = self.journal.position
        self._day_end = self.state.day_end
        self._child: _Child | None = None

    def tend(self) -> None:
        """Call between rounds. Starts a snapshot if a day has ended or the journal has grown enough."""
        position, day_end = self.journal.position, self.state.day_end
        if position - self._swept_at >= garbage.SWEEP_BYTES:
            self._swept_at = position
            garbage.sweep()
        if self._child and not self._reap(self._child):
            return
        has_day_ended = self._day_end not in (0, day_end)
        self._day_end = day_end
        if has_day_ended:
            garbage.after_day()
        if has_day_ended or position - self._snapshot_position >= self._snapshot_bytes:
            self._snapshot_in_background()

    def close(self, with_snapshot: bool) -> None:
        self.journal.close()
        if self._child:
            os.kill(self._child.pid, signal.SIGKILL)
            os.waitpid(self._child.pid, 0)
            self._child.draft.discard()
        if with_snapshot:
            self._snapshot(self._draft())

    def _draft(self) -> Draft:
        return draft_snapshot(self._folder.snapshots, self.journal.position)

    def _snapshot(self, draft: Draft) -> None:
        self.journal.sync_all()
        write_snapshot(draft, self.journal.position, self.journal.chain, capture(self.state))

    def _snapshot_in_background(self) -> None:
        """A forked child sees the state frozen as of now, so trading goes on while it writes."""
        self._snapshot_position = self.journal.position
        try:
            draft = self._draft()  # before the fork, so that the next run's sweep of drafts cannot miss it
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                pid = os.fork()  # the child takes no lock that our other threads use
        except OSError as error:
            log.warning(_FAILED, cause=error.strerror)
            return
        if not pid:
            self._be_child(draft)
        self._child = _Child(pid, draft)

    def _be_child(self, draft: Draft) -> NoReturn:
        """Its exit status is 0, or the number of the error that stopped it."""
        status = _UNKNOWN_FAILURE
        try:
            # It must not keep the ports, the connections or the folder's lock if its parent dies.
            signal.set_wakeup_fd(-1)
            gc.disable()
            os.closerange(3, os.sysconf("SC_OPEN_MAX"))
            os.nice(19)
            self._snapshot(draft)
            status = 0
        except OSError as error:
            status = error.errno or status
        finally:
            os._exit(status)

    def _reap(self, child: _Child) -> bool:
        pid, status = os.waitpid(child.pid, os.WNOHANG)
        if not pid:
            return False
        self._child = None
        if code := os.waitstatus_to_exitcode(status):
            child.draft.discard()
            log.warning(_FAILED, cause=os.strerror(code) if code > 0 else signal.strsignal(-code))
        return True
