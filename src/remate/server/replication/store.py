"""The data folder of a node. Its journal takes only what NATS has acknowledged, so it is never cut back."""

import errno
import os
import time

from remate.config.settings import JournalSettings
from remate.gateway.stored.snapshot import capture
from remate.server.replication.transport.entries import Entry
from remate.server.storage.folder import Draft, Folder, sync_path
from remate.server.storage.scan import list_segments
from remate.server.storage.snapshots import draft_snapshot, write_snapshot
from remate.server.storage.store import Store


class ReplicatedStore(Store):
    def __init__(self, folder: Folder, settings: JournalSettings) -> None:
        super().__init__(folder, settings)
        self._ahead: Entry | None = None
        self._owner = os.getpid()
        self._is_open = True

    def close(self, with_snapshot: bool) -> None:
        if self._is_open:
            self._is_open = False
            super().close(with_snapshot)

    def tend_ahead(self, entry: Entry) -> None:
        """`tend`, for a state that already holds this round while the journal does not.

        By the time that the round is stored, the state will hold part of the next one.
        """
        self._ahead = entry
        self.tend()
        self._ahead = None

    def _draft(self) -> Draft:
        if self._ahead is None:
            return super()._draft()
        return draft_snapshot(self._folder.snapshots, self._ahead.end)

    def _snapshot(self, draft: Draft) -> None:
        if self._ahead is None:
            super()._snapshot(draft)
        else:
            self._wait_for_journal(self._ahead.end)
            write_snapshot(draft, self._ahead.end, self._ahead.chain, capture(self.state))

    def _wait_for_journal(self, position: int) -> None:
        """In the forked child."""
        while os.getppid() == self._owner:
            segments = list_segments(self._folder.journal)
            if segments[-1].start + segments[-1].path.stat().st_size >= position:
                for segment in segments:
                    sync_path(segment.path)
                return
            time.sleep(0.005)
        raise OSError(errno.ESRCH, "the exchange has ended")
