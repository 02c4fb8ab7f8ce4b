"""Stands between the member and the exchange. It records each message, and can hold or lose one."""

import socket
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from threading import Condition, Lock, Thread
from typing import Literal

from remate.client.wire import Garbled, Message, take_message

Sender = Literal["member", "exchange"]
CLOSED, GARBLED, LOST = "closed", "garbled", "lost"

_LONGEST_MESSAGE = 1 << 17
_FAREWELL_SECONDS = 1


@dataclass(frozen=True)
class Event:
    place: int  # in the record
    time: datetime
    sender: Sender
    message: Message  # empty unless one was read
    fate: str = ""
    detail: str = ""


class Relay:
    """It carries one connection at a time, as a link does."""

    def __init__(self, listener: socket.socket, exchange: tuple[str, int]) -> None:
        self.events: list[Event] = []
        self._listener, self._exchange = listener, exchange
        self._news = Condition()
        self._ends: dict[Sender, socket.socket] = {}
        self._to_lose: tuple[Sender, str] | None = None
        self._held: list[bytes] | None = None
        self._onward = Lock()  # keeps the member's messages in order while some are held
        Thread(target=self._accept, daemon=True).start()

    def find(self, start: int, fits: Callable[[Event], bool], seconds: float) -> Event | None:
        """The first event from that place on that fits, waiting that long for it."""
        with self._news:
            return self._news.wait_for(lambda: next(filter(fits, self.events[start:]), None), seconds)

    def lose_next(self, sender: Sender, kind: str) -> None:
        self._to_lose = (sender, kind)

    def hold(self) -> None:
        """What the member sends is recorded as it comes, and reaches the exchange at `release`."""
        with self._onward:
            self._held = self._held or []

    def release(self) -> None:
        """Also calls off a loss that has yet to strike."""
        with self._onward:
            held, self._held, self._to_lose = self._held, None, None
            if held:
                self._write("exchange", b"".join(held))

    def close(self) -> None:
        """A message is recorded before it is passed on, so the last one gets time to arrive."""
        if self.events:
            self.find(len(self.events) - 1, lambda event: event.fate == CLOSED, _FAREWELL_SECONDS)
        _shut(self._listener, *self._ends.values())

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                with (
                    self._listener.accept()[0] as member,
                    socket.create_connection(self._exchange) as exchange,
                ):
                    self._carry({"member": member, "exchange": exchange})

    def _carry(self, ends: dict[Sender, socket.socket]) -> None:
        self._ends = ends
        for end in ends.values():
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        closers: list[Sender] = []
        pumps = [Thread(target=self._pump, args=[sender, closers], daemon=True) for sender in ends]
        for pump in pumps:
            pump.start()
        for pump in pumps:
            pump.join()
        self.release()
        self._record(closers[0], Message(()), CLOSED)

    def _pump(self, sender: Sender, closers: list[Sender]) -> None:
        buffer = bytearray()
        try:
            while data := self._ends[sender].recv(1 << 16):
                buffer += data
                self._pass_on(sender, buffer)
        except Garbled as error:
            self._record(sender, Message(()), GARBLED, str(error))
        except OSError:
            pass
        closers.append(sender)
        _shut(*self._ends.values())

    def _pass_on(self, sender: Sender, buffer: bytearray) -> None:
        before = bytes(buffer)
        while (message := take_message(buffer)) is not None:
            raw, before = before[: len(before) - len(buffer)], bytes(buffer)
            if self._to_lose == (sender, message.kind):
                self._to_lose = None
                self._record(sender, message, LOST)
                continue
            self._record(sender, message)
            if sender == "exchange":
                self._write("member", raw)
            else:
                self._send_on(raw)
        if len(buffer) > _LONGEST_MESSAGE:
            raise Garbled("its BodyLength(9) is past the limit")

    def _send_on(self, raw: bytes) -> None:
        with self._onward:
            if self._held is None:
                self._write("exchange", raw)
            else:
                self._held.append(raw)

    def _write(self, receiver: Sender, data: bytes) -> None:
        with suppress(OSError):  # the pump that reads that end reports it
            self._ends[receiver].sendall(data)

    def _record(self, sender: Sender, message: Message, fate: str = "", detail: str = "") -> None:
        with self._news:
            self.events.append(Event(len(self.events), datetime.now(UTC), sender, message, fate, detail))
            self._news.notify_all()


def _shut(*sockets: socket.socket) -> None:
    for each in sockets:
        with suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)
