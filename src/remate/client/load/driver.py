"""Drives the links from one thread, in a closed loop or at a fixed rate."""

import gc
import select
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from time import perf_counter_ns

from remate.client.errors import ClientError, NoAnswer
from remate.client.load.line import Line

SECOND = 1_000_000_000
MOST_LINKS = 500  # `select` is the one call that waits for less than a millisecond, and it takes few files

_LOOK_UP_EVERY = SECOND // 4

# Told how many requests have been answered.
Progress = Callable[[int], None]


@dataclass(frozen=True)
class Pace:
    """With a rate, the links take turns on one schedule. Without, each keeps `window` requests unanswered."""

    rate: int | None = None
    window: int = 64


class Driver:
    def __init__(self, lines: list[Line], pace: Pace, timeout: float) -> None:
        self.lines = lines
        self.pace = pace
        self.requests = sum(len(line.ledger.flow.bodies) for line in lines)
        self.failure = ""
        self.start = 0
        self.busy = 0.0  # the share of the run that was not spent waiting for the exchange or the schedule
        self._timeout = timeout
        self._waited = 0

    def run(self, progress: Progress) -> None:
        gc.disable()  # a collection would show as latency
        try:
            self._load(progress)
            self._see_out(Line.sync, lambda line: line.is_synced)
        except ClientError as error:
            self.failure = str(error)
        finally:
            gc.enable()
        if not self.failure:
            with suppress(ClientError):
                self._see_out(Line.log_out, lambda line: line.is_logged_out)

    def intended(self, link: int, number: int) -> int:
        """When a request was due, however late it left."""
        if self.pace.rate is None:
            return self.lines[link].ledger.sent_at[number]
        return self.start + (number * len(self.lines) + link) * SECOND // self.pace.rate

    def _load(self, progress: Progress) -> None:
        self.start = now = looked_up = last_news = perf_counter_ns()
        ledgers, answered = [line.ledger for line in self.lines], 0
        while answered < self.requests:
            self._exchange(self.lines, self._send(now))
            now, before, answered = perf_counter_ns(), answered, sum(ledger.answered for ledger in ledgers)
            self.busy = 1 - self._waited / (now - self.start)
            if answered > before or answered == sum(ledger.sent for ledger in ledgers):
                last_news = now
            elif now - last_news > self._timeout * SECOND:
                raise NoAnswer(f"no answer came for {self._timeout:g} s")
            if now - looked_up >= _LOOK_UP_EVERY:
                looked_up = now
                progress(answered)
                for line in self.lines:
                    line.keep_alive()
        progress(answered)

    def _send(self, now: int) -> int:
        """Returns how long it may wait before it must send again."""
        rate, lines = self.pace.rate, self.lines
        if rate is None:
            window = self.pace.window
            more = [line.send_up_to(line.ledger.answered + window, perf_counter_ns()) for line in lines]
            return 0 if any(more) else _LOOK_UP_EVERY
        due = (now - self.start) * rate // SECOND + 1
        more = [
            line.send_up_to(len(range(link, due, len(lines))), perf_counter_ns())
            for link, line in enumerate(lines)
        ]
        if any(more):
            return 0
        next_due = self.start - (-due * SECOND // rate)
        return _LOOK_UP_EVERY if due >= self.requests else min(next_due - perf_counter_ns(), _LOOK_UP_EVERY)

    def _exchange(self, lines: list[Line], patience: int) -> None:
        blocked, before = [line for line in lines if line.unsent], perf_counter_ns()
        readable, writable, _ = select.select(lines, blocked, [], max(patience, 0) / SECOND)
        self._waited += perf_counter_ns() - before
        for line in writable:
            line.flush()
        for line in readable:
            line.receive()

    def _see_out(self, ask: Callable[[Line], None], is_done: Callable[[Line], bool]) -> None:
        for line in self.lines:
            ask(line)
        deadline = perf_counter_ns() + int(self._timeout * SECOND)
        while waiting := [line for line in self.lines if not is_done(line)]:
            if perf_counter_ns() >= deadline:
                link = waiting[0].name
                raise NoAnswer(f"{link}: the last TestRequest had no answer in {self._timeout:g} s")
            self._exchange(waiting, deadline - perf_counter_ns())
