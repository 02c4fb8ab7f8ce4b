"""Exchange nodes that share a journal on NATS."""

import signal
import subprocess
from contextlib import contextmanager

from remate.cli.rehearsal.processes import free_ports, get_json
from support.disk import wait_until
from support.process import REMATE, ProcessExchange


class Node(ProcessExchange):
    """Starting it does not wait, since it may become a standby."""

    def start(self):
        self._connected = []
        self.port, self.http_port = free_ports(2)
        ports = ["--fix-port", str(self.port), "--http-port", str(self.http_port)]
        with (self.folder / "log").open("ab") as log:
            command = [*REMATE, "serve", *self.flags(), *ports]
            self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=log)
        return self

    def becomes(self, status):
        def has_it():
            assert self.process.poll() is None, self.log()
            return get_json(self.http_port, "/health").get("status") == status

        wait_until(has_it)
        return self

    def succeeds(self, former):
        """Once it is the primary, the other node's members carry on here with their numbers."""
        self.becomes("ok").peers = former.peers
        for peer in self.peers.values():
            peer.close()
        return self

    def journal(self):
        return b"".join(path.read_bytes() for path in sorted((self.data / "journal").glob("*.log")))


@contextmanager
def frozen(*processes):
    for process in processes:
        process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        for process in processes:
            process.send_signal(signal.SIGCONT)


def resent(peer, first=1):
    """The execution reports that a ResendRequest brings."""
    return [m for m in peer.ask("2", {7: first, 16: 0}) if m.pick(35, 43) == ("8", "Y")]
