"""FIX for tests, sharing no code with the exchange's codec."""

from datetime import UTC, datetime
from decimal import Decimal


def stamp(micros):
    return datetime.fromtimestamp(micros / 1e6, UTC).strftime("%Y%m%d-%H:%M:%S.%f")[:-3]


def frame(fields, begin="FIX.4.4"):
    values = [(tag, v if isinstance(v, bytes) else str(v).encode("latin-1")) for tag, v in fields]
    body = b"".join(b"%d=%s\x01" % pair for pair in values)
    head = b"8=%s\x019=%d\x01" % (begin.encode(), len(body))
    return head + body + b"10=%03d\x01" % (sum(head + body) % 256)


def cut(buffer):
    """Takes the whole messages off the front of a bytearray, checking each one's length and checksum."""
    messages, start = [], 0
    while (body := buffer.find(b"\x01", start + 12) + 1) > 0:
        assert buffer.startswith(b"8=FIX.4.4\x019=", start), bytes(buffer[start : start + 80])
        end = body + int(buffer[start + 12 : body - 1])
        if len(buffer) < end + 7:
            break
        assert buffer[end : end + 7] == b"10=%03d\x01" % (sum(buffer[start:end]) % 256)
        messages.append(Fix(bytes(buffer[start : end + 7])))
        start = end + 7
    del buffer[:start]
    return messages


class Fix:
    """A message from the exchange. `message[58]` is the tag's first value, or None."""

    def __init__(self, raw):
        self.raw = raw
        pairs = (field.split("=", 1) for field in raw.decode("latin-1").split("\x01")[:-1])
        self.fields = [(int(tag), value) for tag, value in pairs]
        self._first = dict(reversed(self.fields))

    def __getitem__(self, tag):
        return self._first.get(tag)

    def __repr__(self):
        return self.raw.decode("latin-1").replace("\x01", "|")

    def pick(self, *tags):
        return tuple(self[tag] for tag in tags)

    def entries(self, opener):
        """The entries of the repeating group that this tag opens."""
        entries = []
        for tag, value in self.fields[:-1]:
            if tag == opener:
                entries.append({})
            if entries:
                entries[-1].setdefault(tag, value)
        return entries

    @property
    def code(self):
        """What Text(58) begins with: a refusal's code."""
        return self[58] and self[58].split(":")[0]


def at(*pairs):
    """Quantities at prices, as `fills` and `depth` give them."""
    return [(quantity, Decimal(price)) for quantity, price in pairs]
