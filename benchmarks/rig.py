"""What the benchmarks over sockets share: the C driver, and an exchange with every rule on."""

import json
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from remate.gateway.access.passwords import hash_password

HERE = Path(__file__).resolve().parent
BUILT = HERE.parent / "build" / "benchmarks"
CORES = sorted(os.sched_getaffinity(0))
PASSWORD = "a password for benchmarks"

Result = dict[str, Any]


def build(name: str, command: list[str], source: str, *libraries: str) -> Path:
    program = BUILT / name
    if not program.exists() or program.stat().st_mtime < (HERE / source).stat().st_mtime:
        BUILT.mkdir(parents=True, exist_ok=True)
        subprocess.run([*command, "-O2", "-o", program, HERE / source, *libraries], check=True)
    return program


def symbol_names(count: int) -> list[str]:
    return [f"S{number} A" for number in range(count)]


def drive(port: int, *options: object, links: int = 2, symbols: int = 4) -> Result:
    """Runs the driver on the last core. Even links buy and odd ones sell."""
    command = ["taskset", "-c", CORES[-1], build("fixload", ["gcc"], "fixload.c"), "--port", port, *options]
    for number in range(links):
        command += ["--sender", f"L{number}", "--user", f"op{number % 2}", "--password", PASSWORD]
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
    """`remate serve` with filters, ranges and the index on.

    Links L0, L1, ... trade, and W0, W1, ... watch.
    """

    def __init__(self, folder: Path, links: int, symbols: int, watchers: int, tables: str) -> None:
        self.folder = folder
        rows = [f"{symbol},share,20.00,high,1000000" for symbol in symbol_names(symbols)]
        (folder / "listings.csv").write_text("\n".join(["symbol,kind,close,liquidity,index_shares", *rows]))
        parts, secret = [tables, "[access]\nchange_first_password = false"], hash_password(PASSWORD)
        for number in range(2):
            parts.append(f'[[members]]\nid = "M{number}"')
            parts.append(
                f'[[operators]]\nname = "op{number}"\nmember = "M{number}"\npassword_hash = "{secret}"'
            )
        names = [(f"L{number}", number % 2) for number in range(links)] + [
            (f"W{n}", 0) for n in range(watchers)
        ]
        parts += [
            f'[[links]]\ncomp_id = "{name}"\nmember = "M{member}"\nmessages_per_second = 0'
            for name, member in names
        ]
        (folder / "exchange.toml").write_text("\n".join(parts))
        self.start()

    def start(self) -> float:
        """Returns the seconds until it accepts logons."""
        began = time.perf_counter()
        command = [sys.executable, "-m", "remate", "serve", "--config", "exchange.toml"]
        command += ["--fix-port", "0", "--http-port", "0", "--at", "2026-12-21T09:00:00", "--speed", "0"]
        with (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(
                command, cwd=self.folder, stdout=subprocess.PIPE, stderr=log, text=True
            )
        for line in self.process.stdout or ():
            if found := re.search(r"FIX 4\.4 +\S+:(\d+)", line):
                self.port = int(found[1])
                return time.perf_counter() - began
        sys.exit((self.folder / "log").read_text())

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    @property
    def memory(self) -> int:
        return int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]) * os.sysconf(
            "SC_PAGE_SIZE"
        )


@contextmanager
def exchange(tables: str = "", links: int = 2, symbols: int = 4, watchers: int = 0) -> Iterator[Exchange]:
    with tempfile.TemporaryDirectory() as folder:
        running = Exchange(Path(folder), links, symbols, watchers, tables)
        try:
            yield running
        finally:
            running.kill()
