from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
import simplefix
from hypothesis import given
from hypothesis import strategies as st

from remate.gateway.fix.dictionary import WRITTEN_FORMS
from remate.gateway.fix.writer import Writer
from support.wire import cut

NOW = 1_800_000_000_000_000


def new_writer():
    return Writer(WRITTEN_FORMS, b"BMV", b"ALFA1")


def written(*fields):
    writer = new_writer()
    writer.add("8", 3, NOW, list(fields))
    (message,) = cut(bytearray(writer.take()))
    return message


@given(st.text(), st.sampled_from([1, 10, 600]))
def test_simplefix_finds_the_same_length_and_checksum(text, times):
    raw = written(58, text[:20] * times).raw
    parser = simplefix.FixParser()
    parser.append_buffer(raw)
    assert parser.get_message().encode() == raw


@given(st.lists(st.sampled_from(["\x01", "39=2", "\x0110=000\x01", "ñ", "€", "\ud800", "\x00"]), min_size=1))
def test_text_cannot_break_out_of_its_field(parts):
    message = written(58, "".join(parts), 39, "0")
    assert [tag for tag, _ in message.fields] == [8, 9, 35, 49, 56, 34, 52, 58, 39, 10]
    assert len(message[58]) == len("".join(parts))


def test_latin_1_text_is_kept_byte_for_byte():
    assert b"\x0158=Pe\xf1oles \xff\x01" in written(58, "Peñoles ÿ").raw


@given(st.integers(-(2**63), 2**63 - 1))
def test_numbers_are_written_exactly(number):
    message = written(44, number, 38, number)
    assert (Decimal(message[44]) * 10_000, message[38]) == (number, str(number))


@given(st.integers(0, 253_402_300_799_999_999))
def test_times_agree_with_datetime(micros):
    text = f"{datetime(1970, 1, 1, tzinfo=UTC) + timedelta(microseconds=micros):%Y%m%d-%H:%M:%S.%f}"[:-3]
    assert written(60, micros, 272, micros, 273, micros).pick(60, 272, 273) == (text, text[:8], text[9:])


@pytest.mark.parametrize("fields", [[44, 1.5], [44, 2**63], [60, -5000], [58]])
def test_a_field_that_cannot_be_written_leaves_nothing_behind(fields):
    writer = new_writer()
    writer.add("0", 1, NOW, [])
    with pytest.raises((TypeError, ValueError, OverflowError)):
        writer.add("8", 2, NOW, [11, "a", *fields])
    buffer = bytearray(writer.take())
    assert ([m[34] for m in cut(buffer)], buffer) == (["1"], b"")


@pytest.mark.parametrize(("seconds", "sent"), [(5, "20270115-08:00:05.000"), (-5, "20270115-08:00:00.000")])
def test_a_resent_message_keeps_its_body_and_is_never_older_than_the_first(seconds, sent):
    first, writer = written(58, "ñ 52=x", 44, 205_000), new_writer()
    writer.add_again(first.raw, NOW + seconds * 1_000_000)
    (again,) = cut(bytearray(writer.take()))
    assert again.pick(34, 43, 52, 122) == ("3", "Y", sent, first[52])
    assert again.fields[9:-1] == first.fields[7:-1]


@pytest.mark.parametrize("micros", [-1, -1086])
@pytest.mark.parametrize("earlier", [[], [60, 0]])
def test_a_time_just_before_1970_is_refused_whatever_was_written_before(micros, earlier):
    with pytest.raises(ValueError, match="no time that FIX can spell"):
        Writer(WRITTEN_FORMS, b"BMV", b"ALFA1").encode([*earlier, 60, micros])
