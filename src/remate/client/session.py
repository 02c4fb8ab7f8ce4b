"""The initiator's side of a FIX session: numbers, gaps and heartbeats. It acts only while it is called."""

import math
import time
from collections import deque
from contextlib import suppress
from typing import NamedTuple

from remate.client.connection import Connection
from remate.client.errors import Disconnected, LogonRefused, NoAnswer
from remate.client.wire import Fields, Message, encode, timestamp, utf8

_SESSION_KINDS = frozenset("01245A")
_PATIENCE = 1.2  # heartbeat intervals of silence before a TestRequest
_UNEXPLAINED = (
    "a Logon that carries on former numbers is refused with no Logout. Check the password, and that the link "
    "is not in use; the exchange's log has the cause"
)


class Numbers(NamedTuple):
    """The next MsgSeqNum(34) to send, and the next to expect."""

    outgoing: int = 1
    incoming: int = 1


class Session:
    def __init__(
        self, connection: Connection, link: str, target: str, numbers: Numbers, heartbeat: int, timeout: float
    ) -> None:
        self.next_out, self.next_in = numbers
        self.inbox: deque[Message] = deque()  # application messages and Rejects, in order, once each
        self._connection = connection
        self._route = [(49, link), (56, target)]
        self._heartbeat = heartbeat
        self._timeout = timeout
        self._early: dict[int, Message] = {}
        self._awaited = ""  # the TestReqID that `sync` is waiting for
        self._last_sent = self._last_heard = time.monotonic()
        self._is_testing = False

    def log_on(self, operator: str, password: str, reset: bool) -> None:
        terms: Fields = [(98, 0), (108, self._heartbeat), (141, "Y" if reset else None)]
        number = self.send("A", [*terms, (553, operator), (554, utf8(password))])
        try:
            answer = self._connection.read(time.monotonic() + self._timeout)
        except Disconnected as error:
            if number == 1:
                raise
            raise LogonRefused(f"unexplained: {error}; {_UNEXPLAINED}") from None
        if answer is None:
            raise NoAnswer(f"the Logon had no answer in {self._timeout:g} s")
        if answer.kind != "A":
            raise LogonRefused(answer[58] or f"the Logon was answered with message type {answer.kind}")
        self._take(answer)
        self.sync()

    def send(self, kind: str, fields: Fields = ()) -> int:
        """Returns the message's number."""
        self._write(kind, self.next_out, fields)
        self.next_out += 1
        return self.next_out - 1

    def sync(self) -> None:
        """Returns once the inbox has all that is due, which the exchange sends before its Heartbeat."""
        self._test()
        deadline = time.monotonic() + self._timeout
        while self._awaited:
            before = len(self.inbox)
            self._step(deadline)
            if len(self.inbox) > before:
                deadline = time.monotonic() + self._timeout
            elif self._awaited and time.monotonic() >= deadline:
                raise NoAnswer(f"the exchange gave no answer in {self._timeout:g} s")

    def wait(self, seconds: float) -> None:
        """Returns once the inbox has something, or the time is up."""
        deadline = time.monotonic() + seconds
        while not self.inbox:
            self._step(deadline)
            if time.monotonic() >= deadline:
                return

    def log_out(self) -> None:
        deadline = time.monotonic() + self._timeout
        with suppress(Disconnected):
            self.send("5")
            while time.monotonic() < deadline and (message := self._connection.read(deadline)) is not None:
                self._take(message, is_leaving=True)
        self._connection.close()

    def _write(self, kind: str, number: int, fields: Fields) -> None:
        self._connection.write(encode([(35, kind), *self._route, (34, number), (52, timestamp()), *fields]))
        self._last_sent = time.monotonic()

    def _test(self) -> None:
        self._awaited = f"sync-{self.next_out}"
        self.send("1", [(112, self._awaited)])

    def _step(self, deadline: float) -> None:
        interval = self._heartbeat or math.inf
        if time.monotonic() >= self._last_sent + interval:
            self.send("0")
        silence = self._last_heard + interval * _PATIENCE
        message = self._connection.read(min(deadline, silence, self._last_sent + interval))
        if message is not None:
            self._last_heard, self._is_testing = time.monotonic(), False
            self._take(message)
        elif time.monotonic() >= silence:
            if self._is_testing:
                raise self._connection.lose("the exchange left a TestRequest unanswered")
            self._last_heard, self._is_testing = time.monotonic(), True
            self.send("1", [(112, "silence")])

    def _take(self, message: Message, is_leaving: bool = False) -> None:
        number = self._number(message, 34)
        if message.kind == "5":
            self.next_in += number == self.next_in
            if is_leaving:
                raise self._connection.lose("logged out")
            raise self._end(f"the exchange logged out: {message[58] or 'it gave no reason'}")
        if message.kind == "4" and message[123] != "Y":
            self.next_in = max(self.next_in, self._number(message, 36))
        elif number >= self.next_in:
            self._admit(message, number)
        elif message[43] != "Y":
            raise self._end(f"MsgSeqNum too low, expecting {self.next_in} but received {number}")
        while self._early and (first := min(self._early)) <= self.next_in:
            self._apply(self._early.pop(first), first)

    def _admit(self, message: Message, number: int) -> None:
        # This cannot wait for its turn: with a gap on both sides, each would wait for the other.
        if message.kind == "2":
            self._fill_gap(self._number(message, 7))
        if number > self.next_in and not self._early:
            self.send("2", [(7, self.next_in), (16, 0)])
        self._early.setdefault(number, message)

    def _apply(self, message: Message, number: int) -> None:
        """An early message is acted on even if a gap fill has passed over it: `sync` may be waiting."""
        self.next_in = max(self.next_in, number + 1)
        if message.kind not in _SESSION_KINDS:
            self.inbox.append(message)
        elif message.kind == "4":
            self.next_in = max(self.next_in, self._number(message, 36))
        elif message.kind == "1":
            self.send("0", [(112, message[112])])
        elif message.kind == "0" and message[112] == self._awaited:
            self._awaited = ""

    def _fill_gap(self, first: int) -> None:
        """Nothing is ever sent twice, since an order that comes late may no longer be wanted."""
        self._write("4", first, [(43, "Y"), (122, timestamp()), (123, "Y"), (36, self.next_out)])
        if self._awaited:
            self._test()

    def _number(self, message: Message, tag: int) -> int:
        if not message[tag].isdecimal():
            raise self._end(f"tag {tag} is missing or is no number")
        return int(message[tag])

    def _end(self, why: str) -> Disconnected:
        with suppress(Disconnected):
            self.send("5")
        return self._connection.lose(why)
