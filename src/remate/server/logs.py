"""Log lines go to standard error from a thread, so a slow terminal or a full pipe never holds the loop."""

import logging
import os
import queue
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import structlog

_MOST_WAITING = 10_000


class _Sink:
    def __init__(self) -> None:
        self.lines: queue.Queue[str | None] = queue.Queue(_MOST_WAITING)

    def info(self, line: str | None) -> None:
        with suppress(queue.Full):
            self.lines.put_nowait(line)

    warning = error = info

    def write_all(self) -> None:
        while (line := self.lines.get()) is not None:
            with suppress(OSError):
                os.write(2, f"{line}\n".encode(errors="backslashreplace"))


@contextmanager
def logging_to_stderr() -> Iterator[None]:
    sink = _Sink()
    structlog.configure(
        processors=[
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper(fmt="iso", key="time"),
            structlog.processors.format_exc_info,
            # Values are quoted and escaped, so a peer's text cannot forge a line.
            structlog.processors.KeyValueRenderer(key_order=["time", "level", "event"]),
        ],
        logger_factory=lambda *_: sink,
    )
    logging.getLogger("aiohttp").setLevel(logging.CRITICAL)  # a malformed request is no news
    thread = threading.Thread(target=sink.write_all, name="log", daemon=True)
    thread.start()
    try:
        yield
    finally:
        sink.info(None)
        thread.join(timeout=1)
