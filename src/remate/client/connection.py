"""A socket that carries whole messages."""

import socket
import ssl
import time
from pathlib import Path

from remate.client.errors import Disconnected, Unreachable
from remate.client.wire import Garbled, Message, take_message


class Connection:
    def __init__(self, host: str, port: int, tls: bool, ca_file: Path | str | None, timeout: float) -> None:
        self._timeout = timeout
        self._buffer = bytearray()
        context = _trust(ca_file) if tls or ca_file else None
        try:
            self._socket = socket.create_connection((host, port), timeout)
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if context is not None:
                self._socket = context.wrap_socket(self._socket, server_hostname=host)
        except (OSError, ValueError) as error:
            raise Unreachable(f"cannot connect to {host}:{port}: {_cause(error)}") from error

    @property
    def is_open(self) -> bool:
        return self._socket.fileno() >= 0

    def write(self, data: bytes) -> None:
        self._check_open()
        try:
            self._socket.settimeout(self._timeout)
            self._socket.sendall(data)
        except OSError as error:
            raise self.lose(f"the connection was lost: {_cause(error)}") from error

    def read(self, deadline: float) -> Message | None:
        """None if no whole message has come by that time of `time.monotonic`."""
        self._check_open()
        try:
            while (message := take_message(self._buffer)) is None:
                self._socket.settimeout(max(deadline - time.monotonic(), 0.001))
                data = self._socket.recv(1 << 16)
                if not data:
                    raise self.lose("the exchange closed the connection")
                self._buffer += data
        except TimeoutError:
            return None
        except Garbled as error:
            raise self.lose(f"what came is not a FIX message: {error}") from None
        except OSError as error:
            raise self.lose(f"the connection was lost: {_cause(error)}") from error
        return message

    def hand_over(self) -> tuple[socket.socket, bytes]:
        """The socket, which no longer blocks, and what was read from it past the last message."""
        self._socket.setblocking(False)
        return self._socket, bytes(self._buffer)

    def lose(self, why: str) -> Disconnected:
        """Closes the socket, and returns the exception to raise."""
        self.close()
        return Disconnected(why)

    def close(self) -> None:
        self._socket.close()

    def _check_open(self) -> None:
        if not self.is_open:
            raise Disconnected("the session has ended")


def _trust(ca_file: Path | str | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise Unreachable(f"{ca_file}: not a readable file of PEM certificates: {_cause(error)}") from error


def _cause(error: Exception) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted ({error.verify_message})"
    return getattr(error, "strerror", None) or str(error)
