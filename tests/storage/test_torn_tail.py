import random

import pytest

from remate.server.storage.frames import END, FIRST_CHAIN, HEADER_SIZE, next_chain
from remate.server.storage.scan import DataError, TornTail, list_segments, scan, segment_at
from support.disk import flip, frames, make_record, segments
from support.peer import BUY
from support.wire import at

JUNK = random.Random(1).randbytes(3000)


def records(*payloads):
    chain = FIRST_CHAIN
    return [make_record(payload, chain := next_chain(chain, payload)) for payload in payloads]


@pytest.fixture
def verdict(tmp_path):
    """How many records a journal of these bytes gives, and how it ends."""

    def judge(data):
        segment_at(tmp_path, 0).path.write_bytes(data)
        read = []
        try:
            read.extend(scan(list_segments(tmp_path)))
        except DataError as error:
            return len(read), "torn" if isinstance(error, TornTail) else "damaged"
        return len(read), "whole"

    return judge


def test_a_record_cut_at_any_length_is_torn(verdict):
    first, last = records(b"a", JUNK[:600])
    assert {verdict(first + last[:size]) for size in range(1, len(last))} == {(1, "torn")}


@pytest.mark.parametrize("beyond", [0, 4096])
def test_a_record_that_turns_to_zeros_is_torn(verdict, beyond):
    first, last = records(b"a", JUNK[:600])
    tails = [last[:size].ljust(len(last) + beyond, b"\0") for size in range(len(last) - len(END) + 1)]
    assert {verdict(first + tail) for tail in tails} == {(1, "torn")}


def test_a_record_that_lacks_any_one_sector_is_torn(verdict):
    first, last = records(b"a", JUNK)
    data = first + last
    for sector in range(0, len(data), 512):
        start, end = max(sector, len(first)), min(sector + 512, len(data))
        assert verdict(data[:start] + bytes(end - start) + data[end:]) == (1, "torn"), sector


@pytest.mark.parametrize("size", [1, HEADER_SIZE - 1, HEADER_SIZE, HEADER_SIZE + 4, 3000])
@pytest.mark.parametrize("filler", [JUNK, bytes(3000), b"\xff" * 3000], ids=["junk", "zeros", "ones"])
def test_stray_bytes_after_the_last_record_are_torn(verdict, filler, size):
    assert verdict(b"".join(records(b"a", b"b")) + filler[:size]) == (2, "torn")


@pytest.mark.parametrize("mask", [0x01, 0x80, 0xFF])
def test_a_flipped_byte_anywhere_is_damage(verdict, mask):
    parts = records(JUNK[:20], JUNK[20:50], JUNK[50:120])
    data = b"".join(parts)
    expected = [(index, "damaged") for index, part in enumerate(parts) for _ in part]
    assert [verdict(flip(data, place, mask)) for place in range(len(data))] == expected


def test_a_payload_s_own_zeros_at_a_sector_s_edge_do_not_hide_damage(verdict):
    for size in range(440, 480):
        (record,) = records(JUNK[:size] + bytes(3))
        assert verdict(flip(record, 100)) == (0, "damaged"), size


def test_a_torn_tail_does_not_hide_damage_to_the_record_before_it(verdict):
    first, last = records(JUNK[:50], JUNK[:50])
    for place in (0, 8, 20, HEADER_SIZE - 1, HEADER_SIZE + 5):
        assert verdict(flip(first, place) + last[:20]) == (0, "damaged"), place


def test_a_blank_sector_with_records_after_it_is_damage(verdict):
    data = b"".join(records(JUNK, b"b"))
    assert verdict(bytes(512) + data[512:]) == (0, "damaged")
    assert verdict(data[:512] + bytes(512) + data[1024:]) == (0, "damaged")


@pytest.mark.parametrize("kept", [1, HEADER_SIZE, HEADER_SIZE + 9, -1])
def test_recovery_sets_a_torn_round_aside_and_trading_goes_on(x, kept):
    x.alfa.order(BUY, 100, "20.00")
    x.alfa.send("D", x.alfa.order_fields(BUY, 7, "19.00"))
    x.kill()
    (path,), last = segments(x), frames(x)[-1]
    data = path.read_bytes()
    tail = data[last.position :][:kept]
    path.write_bytes(data[: last.position] + tail)
    x.start()
    assert path.with_name(f"{last.position:020d}.torn").read_bytes() == tail
    x.beta.order(BUY, 5, "18.00")
    x.kill()
    assert x.start().beta.depth(BUY) == at((100, "20.00"), (5, "18.00"))
