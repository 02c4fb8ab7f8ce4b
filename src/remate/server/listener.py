"""Accepts FIX connections, and bounds how many may be open without having logged on."""

import asyncio
import socket
import ssl
from collections import Counter
from concurrent.futures import Executor
from functools import partial

import structlog

from remate.config.errors import ConfigError
from remate.config.settings import NetworkSettings
from remate.server.connection import Connection
from remate.server.rounds import Rounds

log = structlog.get_logger()

BACKLOG = 1024


def bind(host: str, port: int, settings: str) -> socket.socket:
    try:
        family = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0][0]
        server = socket.create_server((host, port), family=family, backlog=BACKLOG)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise ConfigError(f"cannot listen on {host}:{port}: {cause}. Choose another {settings}.") from None
    server.setblocking(False)
    return server


def load_tls(network: NetworkSettings) -> ssl.SSLContext | None:
    if network.tls_certificate is None:
        return None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    try:
        context.load_cert_chain(network.tls_certificate, network.tls_key, password="")
    except OSError as error:
        raise ConfigError(
            f"{network.tls_certificate}: cannot be used with {network.tls_key} ({error}). "
            "network.tls_certificate and network.tls_key must be a PEM certificate and its unencrypted key."
        ) from None
    return context


class Listener:
    def __init__(
        self,
        server: socket.socket,
        tls: ssl.SSLContext | None,
        rounds: Rounds,
        workers: Executor,
        is_contingency: bool = False,
    ) -> None:
        self._is_contingency = is_contingency
        self._server = server
        self._tls = tls
        self._rounds = rounds
        self._workers = workers
        self._limits = rounds.venue.state.settings.network
        # Each connection, oldest first, with the task that sets it up.
        self._connections: dict[Connection, asyncio.Task[None]] = {}

    @property
    def connections(self) -> list[Connection]:
        for gone in [connection for connection in self._connections if connection.is_gone]:
            del self._connections[gone]
        return list(self._connections)

    async def accept_forever(self) -> None:
        loop = asyncio.get_running_loop()
        while True:
            try:
                peer, address = await loop.sock_accept(self._server)
            except OSError as error:
                log.warning("cannot accept a connection", cause=str(error))
                await asyncio.sleep(0.1)
                continue
            self._make_room()
            self._rounds.run(partial(self._admit, peer, address[0]))
            await asyncio.sleep(0)  # plain asyncio does not yield while connections are waiting

    def tick(self) -> None:
        for connection in self.connections:
            connection.tick(self._limits.stall_seconds)

    def abort_all(self) -> None:
        for connection in self.connections:
            self._evict(connection)

    def _admit(self, peer: socket.socket, address: str) -> None:
        connection = Connection(self._rounds, self._workers, address, self._is_contingency)
        task = self._connections[connection] = asyncio.create_task(self._set_up(connection, peer))
        task.add_done_callback(lambda _: peer.close() if task.cancelled() else None)

    async def _set_up(self, connection: Connection, peer: socket.socket) -> None:
        patience = self._limits.logon_seconds if self._tls else None
        try:
            peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            peer.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
            await asyncio.get_running_loop().connect_accepted_socket(
                lambda: connection, peer, ssl=self._tls, ssl_handshake_timeout=patience
            )
        except OSError as error:
            log.info("connection failed", peer=connection.address, cause=str(error) or type(error).__name__)
            connection.abort()
            peer.close()

    def _make_room(self) -> None:
        """The address with the most strangers gives up its oldest, so idlers cannot keep a member out."""
        strangers = [connection for connection in self.connections if connection.is_stranger]
        if len(strangers) >= self._limits.max_pending_connections:
            address = Counter(connection.address for connection in strangers).most_common(1)[0][0]
            self._evict(next(connection for connection in strangers if connection.address == address))

    def _evict(self, connection: Connection) -> None:
        self._connections[connection].cancel()
        connection.abort()
