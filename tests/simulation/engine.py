"""A member's FIX engine with no I/O. It never resets its numbers, and it resends and asks for resends."""

from support.market import PASSWORD
from support.peer import Peer
from support.wire import cut, stamp

SESSION_KINDS = frozenset("01245A")
HEARTBEAT_SECONDS = 30
_ENVELOPE = frozenset((8, 9, 10, 43, 52, 122))


def content(message):
    """What must be the same however often it is sent."""
    return [field for field in message.fields if field[0] not in _ENVELOPE]


class Engine(Peer):
    """`seen` has the application messages, each once and in order. `unsent` is for the connection to take."""

    def __init__(self, comp_id, now):
        super().__init__(comp_id)
        self.now = now
        self.requests = {}  # by number: the kind, the fields and when it was first sent
        self.resent = self.recovered = 0
        self._expected = 1
        self._heard = {}  # by number, across connections
        self.disconnect()

    def connect(self):
        self.disconnect()
        self.is_connected = True
        operator = self.comp_id.rstrip("0123456789").lower() + "-op"
        self.send("A", {98: 0, 108: HEARTBEAT_SECONDS, 553: operator, 554: PASSWORD})

    def disconnect(self):
        self.is_connected = self.is_logged_on = False
        self.unsent, self._unread, self._early = bytearray(), bytearray(), {}
        self._asked_up_to = self._last_sent = 0
        self._ping = None
        self.is_in_step = False

    def write(self, data):
        self.unsent += data
        self._last_sent = self.now()

    def request(self, kind, fields):
        """While it is not logged on, the message takes its number and waits to be asked for."""
        self.requests[self.seq] = (kind, fields, self.now())
        data = self.encode(kind, fields)
        if self.is_logged_on:
            self.write(data)

    def ping(self):
        """`is_in_step` turns true once each side has taken in all that the other sent before this."""
        self.is_in_step = False
        if self.is_logged_on:
            self._ping = str(self.seq)
            self.send("1", {112: self._ping})

    def tick(self):
        if self.is_logged_on and self.now() - self._last_sent >= HEARTBEAT_SECONDS * 1_000_000:
            self.send("0")

    def receive(self, data):
        self._unread += data
        for message in cut(self._unread):
            if message[35] == "5":
                assert message.code in ("in-use", "silence", "stopping"), f"logged out: {message}"
            if self.is_logged_on or message[35] == "A":  # a refused Logon is outside the numbering
                self.is_logged_on = True
                self._sort(message)

    def take(self, message):
        self.seen.append(message)

    def _sort(self, message):
        number = int(message[34])
        self._check_number(number, message)
        if message[35] == "2":
            self._resend(int(message[7]))
        if number >= self._expected:
            self._early[number] = message
        while self._expected in self._early:
            self._apply(self._early.pop(self._expected))
        if number > self._expected > self._asked_up_to:
            self._asked_up_to = number
            self.send("2", {7: self._expected, 16: 0})

    def _check_number(self, number, message):
        assert message[43] == "Y" or number not in self._heard, f"a number was used twice: {message}"
        assert message[43] == "Y" or number >= self._expected, f"a number went back: {message}"
        if message[35] != "4":
            first = self._heard.setdefault(number, message)
            assert first is message or content(first) == content(message), f"{first} came again as {message}"

    def _apply(self, message):
        kind = message[35]
        assert kind not in ("3", "j"), f"rejected: {message}"
        self._expected = int(message[36]) if kind == "4" else self._expected + 1
        if kind == "1":
            self.send("0", {112: message[112]})
        elif kind == "0":
            self.is_in_step |= self._ping is not None and message[112] == self._ping
        elif kind not in SESSION_KINDS:
            self.recovered += message[43] == "Y"
            self.take(message)

    def _resend(self, first):
        for number in [*(number for number in self.requests if number >= first), self.seq]:
            if first < number:
                self.send("4", {123: "Y", 36: number}, {34: first, 43: "Y", 122: stamp(self.now())})
            if number in self.requests:
                kind, fields, time = self.requests[number]
                self.send(kind, fields, {34: number, 43: "Y", 122: stamp(time)})
                self.resent += 1
            first = number + 1
