"""NATS servers and exchange nodes as local processes."""

import shutil
import sys
from collections.abc import Mapping
from pathlib import Path

import click

from remate.cli.rehearsal.processes import HOST, Process, free_ports, get_json


def nats_server() -> str:
    found = shutil.which("nats-server", path=Path(sys.executable).parent) or shutil.which("nats-server")
    if found is None:
        raise click.ClickException("there is no nats-server; install Remate with its `nats-server` extra")
    return found


class Node(Process):
    def __init__(self, config: Path, data: Path, flags: list[str], environment: Mapping[str, str]) -> None:
        self.data = data
        self.fix_port, self.http_port = free_ports(2)
        command = [sys.executable, "-m", "remate", "serve", "--config", str(config), "--data", str(data)]
        command += ["--host", HOST, "--fix-port", str(self.fix_port), "--http-port", str(self.http_port)]
        super().__init__([*command, *flags], data.with_suffix(".log"), environment)

    @property
    def status(self) -> str:
        return str(get_json(self.http_port, "/health").get("status", ""))

    def wait_until(self, status: str) -> None:
        self.wait_for(lambda: self.status == status, f"reach the status {status}")


class Nats:
    """JetStream servers that sync each write. `more` is added to each one's configuration."""

    def __init__(self, folder: Path, size: int = 3, more: str = "") -> None:
        program, ports = nats_server(), free_ports(3 * size)
        self.urls = [f"nats://{HOST}:{port}" for port in ports[:size]]
        self.servers: dict[str, Process] = {}
        self._monitors = ports[size : 2 * size]
        routes = ports[2 * size :]
        for index in range(size):
            name = f"nats-{index + 1}"
            lines = [f"server_name: {name}", f"listen: {HOST}:{ports[index]}"]
            lines += [f"http: {HOST}:{self._monitors[index]}", more]
            lines += [f'jetstream {{ store_dir: "{folder / name}", sync_interval: always }}']
            if size > 1:
                others = [f"nats://{HOST}:{port}" for port in routes]
                lines += [f"cluster {{ name: local, listen: {HOST}:{routes[index]}, routes: {others} }}"]
            config = folder / f"{name}.conf"
            config.write_text("\n".join(lines))
            self.servers[name] = Process([program, "-c", str(config)], folder / f"{name}.log", {})

    def stream(self, name: str) -> dict[str, object]:
        """What the stream's leader says of it, with the leader's name; empty if it has none."""
        for server, port in zip(self.servers, self._monitors, strict=True):
            for account in get_json(port, "/jsz?streams=true").get("account_details", []):
                for stream in account.get("stream_detail", []):
                    if stream["name"] == name and stream.get("cluster", {}).get("leader", server) == server:
                        return {"leader": server, **stream["state"]}
        return {}

    def kill(self) -> None:
        for server in self.servers.values():
            server.kill()
