"""Child processes on 127.0.0.1, each with its log."""

import json
import os
import socket
import subprocess
import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Any

import click

HOST = "127.0.0.1"
_PATIENCE_SECONDS = 60


def free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        return [stack.enter_context(socket.create_server((HOST, 0))).getsockname()[1] for _ in range(count)]


def get_json(port: int, path: str) -> dict[str, Any]:
    """Whatever the status; empty if nothing answers."""
    connection = HTTPConnection(HOST, port, timeout=2)
    try:
        connection.request("GET", path)
        return dict(json.load(connection.getresponse()))
    except (OSError, HTTPException, ValueError):
        return {}
    finally:
        connection.close()


class Process:
    def __init__(self, command: list[str], log: Path, environment: Mapping[str, str]) -> None:
        self.log = log
        self._command = command
        self._environment = {**os.environ, **environment}
        self.start()

    def start(self) -> None:
        with self.log.open("ab") as log:
            self.child = subprocess.Popen(self._command, stdout=log, stderr=log, env=self._environment)

    def kill(self) -> None:
        self.child.kill()
        self.child.wait()

    def wait_for(self, condition: Callable[[], object], what: str) -> None:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not condition():
            if self.child.poll() is not None or time.monotonic() > deadline:
                ending = self.log.read_text(errors="replace")[-2000:]
                raise click.ClickException(f"{self.log.stem} did not {what}. Its log ends:\n{ending}")
            time.sleep(0.02)
