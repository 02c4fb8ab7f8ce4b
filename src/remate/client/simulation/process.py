"""Starts and stops the simulation's process, which keeps its work off the exchange's loop."""

import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from threading import Thread

import msgspec

from remate.client.simulation.cast import Plan

_FAREWELL_SECONDS = 3


class Simulation:
    def __init__(self) -> None:
        self.has_failed = False
        self._child: subprocess.Popen[bytes] | None = None
        self._is_stopping = False

    def start(self, plan: Plan, on_failure: Callable[[], None]) -> None:
        """`on_failure` is called, in another thread, if the process ends before it is told to."""
        # In a session of its own it gets no Ctrl-C. It ends when the pipe closes, however this process ends.
        child = self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", __package__],
            stdin=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
        )
        assert child.stdin is not None
        with suppress(BrokenPipeError):
            child.stdin.write(msgspec.json.encode(plan) + b"\n")
        Thread(target=self._watch, args=[child, on_failure], daemon=True).start()

    def stop(self) -> None:
        self._is_stopping = True
        if self._child is None or self._child.stdin is None:
            return
        self._child.stdin.close()
        try:
            self._child.wait(_FAREWELL_SECONDS)
        except subprocess.TimeoutExpired:
            self._child.kill()

    def _watch(self, child: "subprocess.Popen[bytes]", on_failure: Callable[[], None]) -> None:
        child.wait()
        if not self._is_stopping:
            self.has_failed = True
            on_failure()
