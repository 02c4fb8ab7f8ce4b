import random
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

import pytest
import simplefix
from hypothesis import given
from hypothesis import strategies as st

from remate.gateway.fix.dictionary import DICTIONARY
from remate.gateway.fix.reader import HUGE, TOO_FINE, Reader, TooLarge
from support.wire import frame

HEADER = [(49, "ALFA1"), (56, "BMV"), (34, 7), (52, "20261221-15:00:00")]
ORDER = [(35, "D"), *HEADER, (11, "a"), (55, "AMX B"), (54, 1), (60, "20261221-15:00:00"), (40, 2)]
GOOD = frame(ORDER)
TRAPS = [b"\x01", b"=", b"\x0110=000\x01", b"8=FIX.4.4\x019=5\x01", b"\xff", b"\x00", b"a"]
data_fields = st.lists(st.sampled_from(TRAPS), min_size=1, max_size=8).map(b"".join)


def read(*pieces, limit=65_536):
    reader, messages = Reader(DICTIONARY, limit), []
    for piece in pieces:
        reader.feed(piece)
        messages += iter(reader.next, None)
    return messages


def holding(tag, value):
    (message,) = read(frame([*ORDER, (tag, value)]))
    return message


def with_data(data):
    return frame([*ORDER, (354, len(data)), (355, data), (1, "after")])


def pieces(stream, cuts):
    return [stream[a:b] for a, b in pairwise([0, *sorted(c % len(stream) for c in cuts), len(stream)])]


@given(st.text(st.characters(min_codepoint=2), min_size=1), data_fields)
def test_what_simplefix_writes_is_read_byte_for_byte(text, data):
    theirs = simplefix.FixMessage()
    for tag, value in [(8, "FIX.4.4"), *ORDER, (58, text.encode(errors="replace"))]:
        theirs.append_pair(tag, value)
    theirs.append_data(354, 355, data)
    (ours,) = read(theirs.encode())
    assert (ours.kind, ours.seq, ours.fault) == ("D", 7, -1)
    assert [ours.text(tag).encode("latin-1") for tag in (58, 355)] == [theirs.get(58), data]


@given(st.lists(data_fields, min_size=1, max_size=4), st.lists(st.integers(0, 2000)))
def test_a_stream_cut_anywhere_reads_the_same(fields, cuts):
    messages = read(*pieces(b"".join(map(with_data, fields)), cuts))
    assert [(m.text(355).encode("latin-1"), m.text(1), m.fault) for m in messages] == [
        (data, "after", -1) for data in fields
    ]


@given(st.lists(st.sampled_from([GOOD, GOOD[:40], GOOD[:-3], GOOD[3:], b"8=FI", *TRAPS]), min_size=1))
def test_a_garbled_stream_reads_the_same_whole_and_byte_by_byte(parts):
    stream = b"".join(parts)
    single = [stream[at : at + 1] for at in range(len(stream))]
    assert [len(m) for m in read(*single)] == [len(m) for m in read(stream)]


@given(st.binary(max_size=300))
def test_a_message_is_found_after_random_bytes(noise):
    assert read(noise, GOOD)[-1].text(11) == "a"


def test_mutated_bodies_with_a_right_checksum_never_crash():
    chance, verdicts = random.Random(1), set()
    for _ in range(20_000):
        body = bytearray(with_data(b"a\x01b")[:-7].split(b"\x01", 2)[2])
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(body))
            body[at : at + chance.randint(0, 3)] = chance.choices(b"\x01=-.0159\xff", k=chance.randint(0, 3))
        raw = b"8=FIX.4.4\x019=%d\x01%b" % (len(body), body)
        for message in read(raw + b"10=%03d\x01" % (sum(raw) % 256)):
            verdicts.add(message.fault)
            for tag in (34, 52, 60, 354, 355):
                if not message.text(tag):
                    assert message.integer(tag) is message.fixed(tag) is message.time(tag) is None
    assert verdicts >= {-1, 0, 1, 4, 5, 6, 11}


def test_no_single_changed_byte_passes_for_a_message():
    for at in range(len(GOOD)):
        assert read(GOOD[:at] + bytes([GOOD[at] ^ 2]) + GOOD[at + 1 :]) == []


@given(st.decimals(-(10**13), 10**13, places=4), st.integers(0, 30))
def test_a_decimal_is_read_exactly(number, zeros):
    assert Decimal(holding(44, f"{number:f}" + "0" * zeros).fixed(44)) == number * 10_000


@pytest.mark.parametrize(
    ("text", "value"),
    [(".5", 5000), ("5.", 50_000), ("0" * 40 + "1", 10_000), ("1.00001", TOO_FINE), ("9" * 40, HUGE)],
)
def test_the_edges_of_a_decimal(text, value):
    assert holding(44, text).fixed(44) == value


@pytest.mark.parametrize(
    "text", ["1e3", "1E3", "+1", "nan", "inf", "1,5", "1_0", " 1", ".", "-", "1.2.3", "²"]
)
def test_only_plain_digits_make_a_price(text):
    message = holding(44, text)
    assert (message.fixed(44), message.fault, message.fault_tag) == (None, 6, 44)


@given(st.datetimes(timezones=st.just(UTC)), st.integers(0, 9))
def test_a_timestamp_agrees_with_datetime(moment, digits):
    text = f"{moment.year:04}{moment:%m%d-%H:%M:%S.%f}999"[: 18 + digits].rstrip(".")
    micros = (moment - datetime(1970, 1, 1, tzinfo=UTC)) // timedelta(microseconds=1)
    assert holding(126, text).time(126) == micros - micros % 10 ** max(6 - digits, 0)


@pytest.mark.parametrize(
    "text",
    [
        *(f"{day}-00:00:00" for day in ("20260229", "21000229", "20260431", "20261301", "00000101")),
        *(f"20261221-{time}" for time in ("24:00:00", "00:60:00", "00:00:00.", "00:00:00.0123456789", "0:0")),
    ],
)
def test_a_time_that_does_not_exist_is_a_format_fault(text):
    assert holding(126, text).fault == 6


@pytest.mark.parametrize("length", [65_536, 2**31, 2**32 + 5, 2**64 + 5, 10**25])
def test_an_absurd_length_is_refused_before_its_body_comes(length):
    with pytest.raises(TooLarge):
        read(b"8=FIX.4.4\x019=%d\x01" % length)


@pytest.mark.parametrize("length", [b"-5", b"", b"1e2", b"0", b"9" * 500])
def test_a_length_that_is_no_length_is_skipped(length):
    assert len(read(b"8=FIX.4.4\x019=%b\x0135=0\x0110=000\x01" % length, GOOD)) == 1


@pytest.mark.parametrize("length", [2, 4, 500, 2**32 + 3, 10**30, -1])
def test_a_data_length_that_does_not_fit_is_blamed(length):
    (message,) = read(frame([*ORDER, (354, length), (355, "abc")]))
    assert (message.fault, message.fault_tag) == (5, 354)


def test_the_size_limit_counts_the_whole_message():
    assert len(read(GOOD, limit=len(GOOD))) == 1
    with pytest.raises(TooLarge):
        read(GOOD, limit=len(GOOD) - 1)
