"""A member's FIX engine, for tests. Subclasses carry its bytes in memory or over a socket."""

import itertools
import json
from decimal import Decimal

from support.market import AMX, PASSWORD
from support.wire import frame, stamp

BUY, SELL, SHORT = "1", "2", "5"
_ids = itertools.count(1)


def new_id():
    return f"c{next(_ids)}"


class Peer:
    def __init__(self, comp_id, seq=1):
        self.comp_id = comp_id
        self.seq = seq
        self.seen = []  # every message read so far
        self._terms = {}

    def write(self, data):
        raise NotImplementedError

    def read(self):
        """The next message; None if the connection is closed or, in memory, if nothing is due."""
        raise NotImplementedError

    def now(self):
        raise NotImplementedError

    def encode(self, kind, fields=(), header=None):
        """Uses up a sequence number unless `header` gives 34. A header value of None leaves its tag out."""
        head = {35: kind, 49: self.comp_id, 56: "BMV", 34: self.seq, 52: stamp(self.now())} | (header or {})
        self.seq += 34 not in (header or {})
        body = fields.items() if isinstance(fields, dict) else fields
        return frame([(tag, value) for tag, value in (*head.items(), *body) if value is not None])

    def send(self, kind, fields=(), header=None):
        self.write(self.encode(kind, fields, header))

    def read_all(self):
        return list(iter(self.read, None))

    def logon(self, tags=None):
        """Returns the answer, if any."""
        operator = self.comp_id.rstrip("0123456789").lower() + "-op"
        self.send("A", {98: 0, 108: 30, 553: operator, 554: PASSWORD} | (tags or {}))
        return self.read()

    def logout(self):
        self.send("5")
        return self.read_all()

    def sync(self):
        """All that the exchange has to say up to now."""
        marker, messages = new_id(), []
        self.send("1", {112: marker})
        while (message := self.read()) is not None and message.pick(35, 112) != ("0", marker):
            messages.append(message)
        assert message is not None, f"{self.comp_id} got no Heartbeat after {messages[-3:]}"
        return messages

    def ask(self, kind, fields=(), header=None):
        self.send(kind, fields, header)
        return self.sync()

    def order_fields(self, side, quantity, price, symbol=AMX, tags=None):
        fields = {11: new_id(), 55: symbol, 54: side, 60: stamp(self.now()), 38: quantity, 40: 2, 44: price}
        return fields | (tags or {})

    def try_order(self, *terms, **more):
        """Returns the first answer, be it a refusal."""
        return self._request("D", self.order_fields(*terms, **more))

    def order(self, *terms, **more):
        answer = self.try_order(*terms, **more)
        assert answer[150] == "0", answer
        return answer

    def cancel(self, report, tags=None):
        fields = {41: report[11], 11: new_id(), 55: report[55], 54: report[54], 60: stamp(self.now())}
        return self._request("F", fields | (tags or {}))

    def replace(self, report, tags):
        return self._request("G", self._terms[report[11]] | {41: report[11], 11: new_id()} | tags)

    def reports(self, order):
        self.sync()
        return [m for m in self.seen if m[35] == "8" and m[37] == order[37] and m[43] != "Y"]

    def last(self, order):
        return self.reports(order)[-1]

    def fills(self, order):
        return [(int(m[32]), Decimal(m[31])) for m in self.reports(order) if m[150] == "F"]

    def market_request(self, kinds, symbol=AMX, mode=0, depth=0, more=()):
        types = [(269, kind) for kind in kinds]
        return [
            (262, new_id()),
            (263, mode),
            (264, depth),
            *more,
            (267, len(types)),
            *types,
            (146, 1),
            (55, symbol),
        ]

    def snapshot(self, kinds, symbol=AMX, **how):
        request = self.market_request(kinds, symbol, **how)
        return next(m for m in self.ask("V", request) if m.pick(35, 262) == ("W", request[0][1]))

    def depth(self, side, symbol=AMX):
        entries = self.snapshot("0" if side == BUY else "1", symbol).entries(269)
        return [(int(entry[271]), Decimal(entry[270])) for entry in entries]

    def figure(self, kind, symbol=AMX):
        entries = self.snapshot(kind, symbol).entries(269)
        return Decimal(entries[0][270]) if entries else None

    def status(self, symbol=AMX):
        request = new_id()
        return next(m for m in self.ask("e", {324: request, 55: symbol, 263: 0}) if m[324] == request)

    def try_command(self, verb, **names):
        """Returns "ok" or "refused", and the answer's JSON."""
        thread, lines = new_id(), [(58, f"{name.replace('_', '-')}={value}") for name, value in names.items()]
        email = [(164, thread), (94, 0), (147, verb), (33, len(lines)), *lines]
        answer = next(m for m in self.ask("C", email) if m[164] == thread)
        return answer[147], json.loads(answer[58])

    def command(self, verb, **names):
        outcome, answer = self.try_command(verb, **names)
        assert outcome == "ok", answer
        return answer

    def _request(self, kind, fields):
        self._terms[fields[11]] = fields
        return next(m for m in self.ask(kind, fields) if m[11] == str(fields[11]) or m[35] in "3j")
