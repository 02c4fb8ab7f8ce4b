"""`remate serve` as a subprocess."""

import os
import re
import selectors
import subprocess
import sys
import time
from pathlib import Path

from remate.client.errors import Unreachable
from remate.client.private.files import SETTINGS_FILE

HOST = "127.0.0.1"
LOG_FILE = "exchange.log"

_PORTS = re.compile(rb"FIX 4\.4 +\S+:(\d+).*?http://\S+:(\d+)/", re.DOTALL)
_START_SECONDS = 60


class Process:
    def __init__(self, folder: Path, at: str, speed: float, ports: tuple[int, int] = (0, 0)) -> None:
        """Returns once logons are accepted. `ports` are for FIX and HTTP; 0 picks a free one."""
        command = [sys.executable, "-m", "remate", "serve", "--config", str(folder / SETTINGS_FILE)]
        command += ["--at", at, "--speed", str(speed), "--host", HOST]
        command += ["--fix-port", str(ports[0]), "--http-port", str(ports[1])]
        self._log = folder / LOG_FILE
        with self._log.open("ab") as log:
            self.child = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log
            )
        try:
            self.ports = self._await_ports()
        except BaseException:
            self.kill()
            raise

    @property
    def log(self) -> str:
        return self._log.read_text("utf-8", "replace")

    def kill(self) -> None:
        with self.child:
            self.child.kill()

    def _await_ports(self) -> tuple[int, int]:
        assert self.child.stdout is not None
        greeting, deadline = b"", time.monotonic() + _START_SECONDS
        with selectors.DefaultSelector() as selector:
            selector.register(self.child.stdout, selectors.EVENT_READ)
            while (found := _PORTS.search(greeting)) is None:
                if not selector.select(deadline - time.monotonic()):
                    raise Unreachable(f"the exchange did not start in {_START_SECONDS} s: {self.log}")
                data = os.read(self.child.stdout.fileno(), 4096)
                if not data:
                    raise Unreachable(f"the exchange did not start: {self.log.strip()}")
                greeting += data
        return int(found[1]), int(found[2])
