"""Matches what comes on a link to the requests that it answers. It reads only the tags that it needs."""

import re
from array import array
from bisect import bisect_left
from collections import Counter

from remate.client.load.flow import CANCEL, NEW, REPLACE, Flow
from remate.client.wire import Message

_TRAILER = re.compile(rb"\x0110=\d{3}\x01")
_EXEC_TYPE = re.compile(rb"\x01150=(.)")
_MOST_CAUSES = 20

_REFUSED, _FILL = ord("8"), ord("F")
_CONFIRMS = {NEW: ord("0"), CANCEL: ord("4"), REPLACE: ord("5")}
# Some exchanges skip the acknowledgement of an order that trades or dies at once.
_IMPLY_ACCEPTANCE = b"F4C"


class Ledger:
    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self.sent = 0
        self.answered = 0
        self.answered_twice = 0
        self.strays = 0  # answers to requests that were never sent
        self.fills = 0
        self.refused_orders = 0
        self.refusals: Counter[str] = Counter()
        # By request, in nanoseconds; 0 until it happens.
        self.sent_at = array("q", [0]) * len(flow.bodies)
        self.answered_at = array("q", [0]) * len(flow.bodies)
        self.numbers = array("q")  # each sent request's MsgSeqNum(34)
        self._find_id = re.compile(rb"\x0111=%b(\d{1,12})(?![^\x01])" % re.escape(flow.prefix)).search
        self._rest = b""

    @property
    def unfinished_bytes(self) -> int:
        return len(self._rest)

    def note_sent(self, first_number: int, count: int, now: int) -> None:
        self.sent_at[self.sent : self.sent + count] = array("q", [now]) * count
        self.numbers.extend(range(first_number, first_number + count))
        self.sent += count

    def read(self, data: bytes, now: int) -> list[Message]:
        """Returns the messages that are about no request."""
        *messages, self._rest = _TRAILER.split(self._rest + data)
        others = []
        find_type, find_id, kinds = _EXEC_TYPE.search, self._find_id, self.flow.kinds
        for raw in messages:
            report = find_type(raw)
            if report is None:
                others += self._read_other(raw, now)
                continue
            named = find_id(raw)
            if named is None:
                continue
            number, outcome = int(named[1]), report[1][0]
            if number >= self.sent:
                self.strays += 1
            elif outcome == _CONFIRMS[kinds[number]]:
                self._answer(number, now)
            elif outcome == _REFUSED:
                self._refuse(number, _parse(raw), now)
            else:
                self.fills += outcome == _FILL
                if kinds[number] == NEW and not self.answered_at[number] and outcome in _IMPLY_ACCEPTANCE:
                    self._answer(number, now)
        return others

    def _read_other(self, raw: bytes, now: int) -> list[Message]:
        message = _parse(raw)
        if message.kind == "9" and (named := self._find_id(raw)):
            number = int(named[1])
        elif message.kind in ("3", "j") and message[45].isdecimal():
            number = bisect_left(self.numbers, int(message[45]))
            if number == self.sent or self.numbers[number] != int(message[45]):
                return [message]
        else:
            return [message]
        if number < self.sent:
            self._refuse(number, message, now)
        else:
            self.strays += 1
        return []

    def _answer(self, number: int, now: int) -> None:
        if self.answered_at[number]:
            self.answered_twice += 1
        else:
            self.answered_at[number] = now
            self.answered += 1

    def _refuse(self, number: int, message: Message, now: int) -> None:
        cause = message[58].partition(":")[0][:60] or "no reason"
        self.refusals[cause if cause in self.refusals or len(self.refusals) < _MOST_CAUSES else "other"] += 1
        self.refused_orders += self.flow.kinds[number] == NEW
        self._answer(number, now)


def _parse(raw: bytes) -> Message:
    pairs = (field.partition("=") for field in raw.decode("latin-1").split("\x01"))
    return Message((int(tag), value) for tag, _, value in pairs if tag.isdecimal())
