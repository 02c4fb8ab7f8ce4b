"""Log lines go to standard error from a thread, so a slow terminal or a full pipe never holds the loop."""

import logging
import os
import queue
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import structlog
from structlog.typing import EventDict

_MOST_WAITING = 10_000
LINES_A_MINUTE = 1000


class Ration:
    """Bounds the lines of each event, so that no peer can fill the disk or crowd out other events."""

    def __init__(self, clock: Callable[[], float]) -> None:
        self._clock = clock
        self._minute_ends = 0.0
        self._written: Counter[str] = Counter()
        self._left_out: Counter[str] = Counter()

    def __call__(self, logger: object, level: str, line: EventDict) -> EventDict:
        now, event = self._clock(), line["event"]
        if now >= self._minute_ends:
            self._minute_ends = now + 60
            self._written.clear()
        if self._written[event] == LINES_A_MINUTE:
            self._left_out[event] += 1
            raise structlog.DropEvent
        self._written[event] += 1
        if self._written[event] == LINES_A_MINUTE:
            line["notice"] = "more lines of this event are left out for up to a minute"
        if event in self._left_out:
            line["left_out"] = self._left_out.pop(event)
        return line


class _Relay(logging.Handler):
    """Takes what libraries log, which would otherwise be written from the loop and without bound."""

    def emit(self, record: logging.LogRecord) -> None:
        structlog.get_logger().warning(record.name, text=record.getMessage(), exc_info=record.exc_info)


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
            Ration(time.monotonic),
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper(fmt="iso", key="time"),
            structlog.processors.format_exc_info,
            # Values are quoted and escaped, so a peer's text cannot forge a line.
            structlog.processors.KeyValueRenderer(key_order=["time", "level", "event"]),
        ],
        logger_factory=lambda *_: sink,
    )
    logging.getLogger("aiohttp").setLevel(logging.CRITICAL)  # a malformed request is no news
    relay = _Relay(logging.WARNING)
    logging.getLogger().addHandler(relay)
    thread = threading.Thread(target=sink.write_all, name="log", daemon=True)
    thread.start()
    try:
        yield
    finally:
        logging.getLogger().removeHandler(relay)
        sink.info(None)
        thread.join(timeout=1)
