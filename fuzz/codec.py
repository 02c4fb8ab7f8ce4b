"""The FIX reader and writer: no bad memory access, and the same messages however the stream is cut."""

from contextlib import suppress

from harness import fuzz

from remate.gateway.fix.dictionary import DICTIONARY, WRITTEN_FORMS
from remate.gateway.fix.reader import Reader, TooLarge
from remate.gateway.fix.writer import Writer
from support.wire import cut, frame

NOW = 1_800_000_000_000_000
TAGS = (1, 11, 34, 38, 44, 52, 55, 58, 60, 75, 96, 126, 269, 273, 355, 432, 554, 9001)
HEADER = b"49=A|56=B|34=2|52=20261221-15:00:00.000|"
BODIES = (
    b"35=A|%b98=0|108=30|95=3|96=a|b|553=a|554=b|",
    b"35=D|%b11=a|55=AMX B|54=1|60=20261221-15:00:00|38=100|40=P|18=R 6|44=-20.0001|432=20240229|",
    b"35=V|%b262=a|263=1|264=0|267=2|269=0|269=1|146=1|55=AMX B|",
    b"35=s|%b548=a|549=2|550=0|552=2|54=1|11=a|38=1|54=2|11=b|38=1|55=A|60=20261221-15:00:00|40=2|",
    b"35=4|%b43=Y|122=20261221-15:00:00|123=Y|36=9|",
)


def wrap(body):
    """A right length and checksum, which mutation alone would seldom reach."""
    head = b"8=FIX.4.4\x019=%d\x01%b" % (len(body), body)
    return head + b"10=%03d\x01" % (sum(head) % 256)


def read(stream, piece):
    reader, messages = Reader(DICTIONARY, 2048), []
    with suppress(TooLarge):
        for start in range(0, len(stream), piece):
            reader.feed(stream[start : start + piece])
            messages += iter(reader.next, None)
    return messages


def look_at(message):
    parts = [message, *message.entries(54), *message.entries(269)]
    values = [(p.texts(t), p.integer(t), p.fixed(t), p.time(t)) for p in parts[:3] for t in TAGS]
    facts = message.kind, message.seq, message.sending_time, message.fault, message.fault_tag
    return facts, values, message.is_between(b"A", b"B"), message.first_of(TAGS)


def check_writer(data):
    """Whatever the values, the output is whole messages with the fields given and no others."""
    writer, fields = Writer(WRITTEN_FORMS, b"B", b"A"), []
    for piece in filter(None, data.split(b"\xff")):
        number = int.from_bytes(piece[1:9], "little", signed=True)
        text = piece.decode("utf-8" if piece[0] & 64 else "latin-1", "replace")
        fields += [TAGS[piece[0] % len(TAGS)], number if piece[0] & 128 else text]
    try:
        writer.add("8", len(data), NOW, fields)
    except ValueError:  # a time that FIX cannot spell
        assert writer.size == 0
        return
    (message,) = cut(bytearray(writer.take()))
    assert [tag for tag, _ in message.fields[7:-1]] == fields[::2]
    assert writer.encode(fields) in message.raw
    writer.add_again(message.raw, NOW + 1000)
    (again,) = cut(bytearray(writer.take()))
    assert again.fields[9:-1] == message.fields[7:-1]


def target(data):
    stream = wrap(data) + data + frame([(35, "0")])
    whole, pieces = read(stream, len(stream)), read(stream, 1 + len(data) % 61)
    assert list(map(look_at, whole)) == list(map(look_at, pieces))
    check_writer(data)


if __name__ == "__main__":
    bodies = [(body % HEADER).replace(b"|", b"\x01") for body in BODIES]
    fuzz(target, [*bodies, *map(wrap, bodies)])
