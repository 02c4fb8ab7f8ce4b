"""One link under load: a socket that never blocks, and the least of a FIX session."""

import ssl
import time
from zlib import adler32

from remate.client.connection import Connection
from remate.client.errors import Disconnected
from remate.client.load.flow import Flow
from remate.client.load.ledger import Ledger
from remate.client.login import Login
from remate.client.session import Numbers, Session
from remate.client.wire import Message, spell, timestamp

_HEARTBEAT_SECONDS = 30
_MOST_UNSENT = 256 * 1024
_MOST_A_BATCH = 1024
_LONGEST_MESSAGE = 1 << 20
_WOULD_BLOCK = (BlockingIOError, ssl.SSLWantReadError, ssl.SSLWantWriteError)


def frame(body: bytes) -> bytes:
    """Adds BeginString, BodyLength and CheckSum."""
    message = b"8=FIX.4.4\x019=%d\x01%b" % (len(body), body)
    # Adler-32 begins with one more than the sum of the bytes, and 256 of them cannot wrap it.
    total = adler32(message) - 1 if len(message) <= 256 else sum(message)
    return b"%b10=%03d\x01" % (message, total & 255)


class Line:
    def __init__(self, connection: Connection, login: Login, flow: Flow, timeout: float) -> None:
        """Logs on, with both sequence numbers reset."""
        session = Session(connection, login.sender, login.target, Numbers(), _HEARTBEAT_SECONDS, timeout)
        session.log_on(login.username, login.password, reset=True)
        self.name = login.sender
        self.ledger = Ledger(flow)
        self.unsent = bytearray()
        self.was_blocked = False  # whether the exchange has ever left this link's requests unread
        self.is_synced = False
        self.is_logged_out = False
        self._is_leaving = False
        self._socket, unread = connection.hand_over()
        self._route = b"49=%b\x0156=%b\x01" % (spell(49, login.sender), spell(56, login.target))
        self._next_out = session.next_out
        self._last_sent = time.monotonic()
        self._take(unread)

    def fileno(self) -> int:
        return self._socket.fileno()

    def send_up_to(self, count: int, now: int) -> bool:
        """Sends the next batch of the first `count` requests. True if it could send another at once."""
        ledger, flow = self.ledger, self.ledger.flow
        first, count = ledger.sent, min(count, len(flow.bodies))
        if count <= first:
            return False
        if len(self.unsent) >= _MOST_UNSENT:
            self.was_blocked = True
            return False
        end, stamp, route = min(count, first + _MOST_A_BATCH), timestamp().encode(), self._route
        numbers = range(self._next_out, self._next_out + end - first)
        batch = [
            frame(b"35=%c\x01%b34=%d\x0152=%b\x01%b60=%b\x01" % (kind, route, number, stamp, body, stamp))
            for kind, body, number in zip(flow.kinds[first:end], flow.bodies[first:end], numbers, strict=True)
        ]
        ledger.note_sent(self._next_out, len(batch), now)
        self._write(batch)
        return end < count

    def flush(self) -> None:
        try:
            del self.unsent[: self._socket.send(self.unsent)]
        except _WOULD_BLOCK:
            pass
        except OSError as error:
            raise self._lost(error.strerror or str(error)) from None

    def receive(self) -> None:
        # A read larger than a TLS record leaves no decrypted bytes where `select` would not see them.
        try:
            data = self._socket.recv(1 << 16)
        except _WOULD_BLOCK:
            return
        except OSError as error:
            raise self._lost(error.strerror or str(error)) from None
        if not data:
            raise self._lost("the exchange closed the connection")
        self._take(data)

    def keep_alive(self) -> None:
        if time.monotonic() - self._last_sent >= _HEARTBEAT_SECONDS - 1:
            self._say(b"0")

    def sync(self) -> None:
        """Any late second answer comes before the Heartbeat that this asks for."""
        self._say(b"1", b"112=end\x01")

    def log_out(self) -> None:
        self._is_leaving = True
        self._say(b"5")

    def _take(self, data: bytes) -> None:
        for message in self.ledger.read(data, time.perf_counter_ns()):
            self._heed(message)
        if self.ledger.unfinished_bytes > _LONGEST_MESSAGE:
            raise self._lost("what came is not FIX")

    def _heed(self, message: Message) -> None:
        if message.kind == "1":
            self._say(b"0", b"112=%b\x01" % spell(112, message[112]))
        elif message.kind == "0":
            self.is_synced |= message[112] == "end"
        elif message.kind == "2":
            raise self._lost(f"the exchange lost message {message[7]}, and asked for it again")
        elif message.kind == "5":
            self.is_logged_out = True
            if not self._is_leaving:
                raise self._lost(f"the exchange logged out: {message[58] or 'it gave no reason'}")

    def _say(self, kind: bytes, body: bytes = b"") -> None:
        head = b"35=%b\x01%b34=%d\x0152=%b\x01" % (kind, self._route, self._next_out, timestamp().encode())
        self._write([frame(head + body)])

    def _write(self, messages: list[bytes]) -> None:
        self._next_out += len(messages)
        self._last_sent = time.monotonic()
        self.unsent += b"".join(messages)
        self.flush()

    def _lost(self, why: str) -> Disconnected:
        return Disconnected(f"{self.name}: {why}")
