"""What the benchmarks over sockets share: the C driver, and an exchange with every rule on."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from remate.client.private.files import Tables, merge, write_files
from remate.client.private.process import Process

HERE = Path(__file__).resolve().parent
BUILT = HERE.parent / "build" / "benchmarks"
CORES = sorted(os.sched_getaffinity(0))
OPERATORS = ("m0-op", "m1-op")

Result = dict[str, Any]


def build(name: str, command: list[str], source: str, *libraries: str) -> Path:
    program = BUILT / name
    if not program.exists() or program.stat().st_mtime < (HERE / source).stat().st_mtime:
        BUILT.mkdir(parents=True, exist_ok=True)
        subprocess.run([*command, "-O2", "-o", program, HERE / source, *libraries], check=True)
    return program


def symbol_names(count: int) -> list[str]:
    return [f"S{number} A" for number in range(count)]


def drive(port: int, passwords: list[str], links: int, symbols: int, *options: object) -> Result:
    """Runs the driver on the last core. Even links buy and odd ones sell."""
    command = ["taskset", "-c", CORES[-1], build("fixload", ["gcc"], "fixload.c"), "--port", port, *options]
    for number in range(links):
        command += [
            "--sender",
            f"L{number}",
            "--user",
            OPERATORS[number % 2],
            "--password",
            passwords[number % 2],
        ]
    for symbol in symbol_names(symbols):
        command += ["--symbol", symbol]
    result: Result = json.loads(
        subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE).stdout
    )
    if result["rejects"] or result["cancel_rejects"]:
        sys.exit(f"requests were refused: {result}")
    return result


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


class Exchange:
    """`remate serve` with filters, ranges and the index on. Links L0, L1... trade, and W0, W1... watch."""

    def __init__(self, folder: Path, settings: Tables, links: int, symbols: int, watchers: int) -> None:
        self.folder, self.links, self.symbols = folder, links, symbols
        listing = {"close": "20.00", "liquidity": "high", "index_shares": 1_000_000}
        members = {f"L{n}": f"M{n % 2}" for n in range(links)} | {f"W{n}": "M0" for n in range(watchers)}
        self.passwords = write_files(
            folder,
            dict.fromkeys(symbol_names(symbols), listing),
            merge({"journal": {"sync": "always"}, "filters": {"price_percent": 5}}, settings),
            {name: {"member": member, "messages_per_second": 0} for name, member in members.items()},
        )
        self.start()

    def start(self) -> float:
        """Returns the seconds until it accepts logons."""
        began = time.perf_counter()
        self.process = Process(self.folder, "2026-12-21T09:00:00", speed=0)
        return time.perf_counter() - began

    def drive(self, *options: object, links: int = 0) -> Result:
        passwords = [self.passwords[operator] for operator in OPERATORS]
        return drive(self.process.ports[0], passwords, links or self.links, self.symbols, *options)

    @property
    def memory(self) -> int:
        return int(self._status("statm")[1]) * os.sysconf("SC_PAGE_SIZE")

    @property
    def processor_seconds(self) -> float:
        return int(self._status("schedstat")[0]) / 1e9

    def _status(self, name: str) -> list[str]:
        return Path(f"/proc/{self.process.child.pid}/{name}").read_text().split()


@contextmanager
def exchange(
    settings: Tables | None = None, links: int = 2, symbols: int = 4, watchers: int = 0
) -> Iterator[Exchange]:
    with tempfile.TemporaryDirectory() as folder:
        running = Exchange(Path(folder), settings or {}, links, symbols, watchers)
        try:
            yield running
        finally:
            running.process.kill()
