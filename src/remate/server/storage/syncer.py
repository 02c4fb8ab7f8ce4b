"""Waits for the disk in a thread, so that the next round can be worked on meanwhile."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Lock


class Syncer:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "sync")

    def start(self, sync: Callable[[], None]) -> Future[None]:
        """Returns once the thread has begun, since compiled code would not pause to let it."""
        begun = Lock()

        def run() -> None:
            begun.release()
            sync()

        begun.acquire()
        syncing = self._thread.submit(run)
        begun.acquire()
        return syncing

    def close(self) -> None:
        self._thread.shutdown()
