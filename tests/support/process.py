"""`remate serve` as a process of its own, spoken to over real sockets."""

import re
import socket
import subprocess
import sys
import time
from collections import deque

from support.market import TestExchange
from support.peer import Peer
from support.wire import cut

REMATE = [sys.executable, "-m", "remate"]


def run(*arguments, **options):
    """Runs a command of ours to its end."""
    return subprocess.run(
        [*REMATE, *map(str, arguments)], capture_output=True, text=True, timeout=60, **options
    )


class SocketPeer(Peer):
    def __init__(self, port, comp_id, seq=1, tls=None):
        super().__init__(comp_id, seq)
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=20)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_hostname="localhost")
        self.is_closed = False
        self._buffer = bytearray()
        self._inbox = deque()

    def now(self):
        return time.time_ns() // 1000

    def write(self, data):
        self.socket.sendall(data)

    def read(self):
        while not self._inbox and not self.is_closed:
            try:
                data = self.socket.recv(1 << 18)
            except ConnectionResetError:
                data = b""
            if not data:
                self.close()
            self._buffer += data
            self._inbox += cut(self._buffer)
        if not self._inbox:
            return None
        self.seen.append(self._inbox.popleft())
        return self.seen[-1]

    def close(self):
        self.is_closed = True
        self.socket.close()


class ProcessExchange(TestExchange):
    process = None

    def flags(self):
        return ["--config", "exchange.toml", "--data", "data", "--at", self.at, "--speed", "0"]

    def start(self, **options):
        self._connected = []
        command = [*REMATE, "serve", *self.flags(), "--fix-port", "0", "--http-port", "0"]
        with (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(
                command, cwd=self.folder, stdout=subprocess.PIPE, stderr=log, text=True, **options
            )
        self.greeting = "".join(self.process.stdout.readline() for _ in range(3))
        ports = re.findall(r"127\.0\.0\.1:(\d+)", self.greeting)
        assert ports, self.log()
        self.port, self.http_port = map(int, ports)
        return self

    def log(self):
        return (self.folder / "log").read_text()

    def kill(self):
        if self.process is not None:
            self.process.kill()
            self.wait_for_exit()

    def stop(self):
        """SIGTERM. Returns the exit status."""
        self.process.terminate()
        return self.wait_for_exit()

    def wait_for_exit(self):
        status = self.process.wait(30)
        self.process.stdout.close()
        for peer in self._connected:
            peer.close()
        return status

    def connect(self, comp_id, seq=1, tls=None):
        self._connected.append(SocketPeer(self.port, comp_id, seq, tls))
        return self._connected[-1]
