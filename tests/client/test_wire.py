from decimal import Decimal

import pytest

from remate.client import BadValue
from remate.client.wire import Garbled, encode, take_message
from support.wire import frame

GOOD = frame([(35, "B"), (58, "Peñoles"), (354, 8), (355, b"\x0110=000\x01")])


def test_a_read_may_end_anywhere():
    for split in range(len(GOOD)):
        buffer = bytearray(GOOD[:split])
        assert take_message(buffer) is None
        buffer += GOOD[split:] + b"8="
        message = take_message(buffer)
        assert (message[58], message[355], buffer) == ("Peñoles", "\x0110=000\x01", b"8=")


@pytest.mark.parametrize(
    "raw",
    [
        GOOD.replace(b"Pe", b"Pa"),
        GOOD.replace(b"Pe", b"Pee"),
        b"HTTP/1.1 400",
        b"8=FIX.4.4\x019=9999999999",
        frame([(35, "0")], "FIX.4.2"),
        frame([(35, "0"), (58, "")]),
        frame([(35, "0"), (58, "a\x01b=c")]),
        frame([(35, "0"), (10, "000"), (58, "more")]),
    ],
)
def test_garbled_bytes_are_never_a_message(raw):
    with pytest.raises(Garbled):
        take_message(bytearray(raw))


def test_prices_have_no_exponent_and_text_is_latin_1():
    sent = encode([(35, "D"), (44, Decimal("1E+3")), (1, ""), (55, "Ñ"), (264, 0)])
    assert sent == frame([(35, "D"), (44, "1000"), (55, "Ñ"), (264, 0)])


@pytest.mark.parametrize("value", [20.05, "secret\x0144=1", "secret€"])
def test_what_fix_cannot_carry_is_refused_without_being_shown(value):
    with pytest.raises(BadValue, match="tag 554") as caught:
        encode([(35, "A"), (554, value)])
    assert str(value) not in str(caught.value)
