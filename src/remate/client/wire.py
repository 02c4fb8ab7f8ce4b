"""FIX 4.4 messages as bytes. simplefix checks neither length nor checksum, so that is done here."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from decimal import Decimal

import simplefix

from remate.client.errors import BadValue

# A field whose value is None or empty is left out.
Value = str | bytes | int | Decimal | None
Fields = Iterable[tuple[int, Value]]

_START = b"8=FIX.4.4\x019="
_PREAMBLE = re.compile(re.escape(_START) + rb"(\d{1,8})\x01")
_UNFINISHED_LENGTH = re.compile(rb"\d{0,8}")
_TRAILER_BYTES = len(b"10=000\x01")


class Garbled(Exception):
    """The bytes are not a FIX 4.4 message."""


class Message:
    """`message[58]` is the tag's first value, or "" if it is absent."""

    def __init__(self, fields: Iterable[tuple[int, str]]) -> None:
        self.fields = tuple(fields)
        self._first = dict(reversed(self.fields))

    def __getitem__(self, tag: int) -> str:
        return self._first.get(tag, "")

    def __repr__(self) -> str:
        return "|".join(f"{tag}={value}" for tag, value in self.fields)

    @property
    def kind(self) -> str:
        return self[35]

    def group(self, opener: int) -> list["Message"]:
        """The entries of the repeating group whose entries begin with this tag."""
        starts = [at for at, (tag, _) in enumerate(self.fields) if tag == opener]
        ends = [*starts[1:], len(self.fields)]
        return [Message(self.fields[start:end]) for start, end in zip(starts, ends, strict=False)]


def encode(fields: Fields) -> bytes:
    message = simplefix.FixMessage()
    message.append_pair(8, "FIX.4.4")
    for tag, value in fields:
        if data := spell(tag, value):
            message.append_pair(tag, data)
    return bytes(message.encode())


def spell(tag: int, value: Value) -> bytes:
    # The value stays out of these errors, since it may be a password.
    if isinstance(value, float):
        raise BadValue(f"tag {tag} cannot hold a float, which is not exact; give a Decimal or a string")
    if value is None or isinstance(value, bytes):
        data = value or b""
    else:
        try:
            data = (format(value, "f") if isinstance(value, Decimal) else str(value)).encode("latin-1")
        except UnicodeEncodeError:
            raise BadValue(f"tag {tag} can hold only the letters of Latin-1") from None
    if b"\x01" in data:
        raise BadValue(f"tag {tag} cannot hold the byte 01, which ends a FIX field")
    return data


def utf8(text: str) -> bytes:
    """For passwords and staff commands, which may hold any letter."""
    return text.encode("utf-8", "surrogateescape")


def timestamp(moment: datetime | None = None) -> str:
    """A UTCTimestamp to the millisecond, by default of the present."""
    return (moment.astimezone(UTC) if moment else datetime.now(UTC)).strftime("%Y%m%d-%H:%M:%S.%f")[:-3]


def take_message(buffer: bytearray) -> Message | None:
    """Takes one message off the front of the buffer; None if it has not all come yet."""
    preamble = _PREAMBLE.match(buffer)
    if preamble is None:
        if _START.startswith(buffer[: len(_START)]) and _UNFINISHED_LENGTH.fullmatch(buffer, len(_START)):
            return None
        raise Garbled("it does not begin as FIX 4.4 does")
    end = preamble.end() + int(preamble[1])
    if len(buffer) < end + _TRAILER_BYTES:
        return None
    raw = bytes(buffer[: end + _TRAILER_BYTES])
    del buffer[: len(raw)]
    if raw[end - 1 :] != b"\x0110=%03d\x01" % (sum(raw[:end]) % 256):
        raise Garbled("its length or checksum is wrong")
    return _parse(raw)


def _parse(raw: bytes) -> Message:
    parser = simplefix.FixParser()
    parser.append_buffer(raw)
    try:
        parsed = parser.get_message()
    except (simplefix.errors.ParsingError, ValueError):
        parsed = None
    if parsed is None or parser.get_buffer():
        raise Garbled("one of its fields is malformed")
    return Message((int(tag), value.decode("latin-1")) for tag, value in parsed.pairs)
