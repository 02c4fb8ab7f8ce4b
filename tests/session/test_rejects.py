import pytest

from support.peer import BUY
from support.wire import frame, stamp

ORDER = [(11, "a"), (55, "AMX B"), (54, 1), (60, "20261221-15:00:00"), (38, 100), (40, 2), (44, 20)]


@pytest.mark.parametrize(
    ("kind", "fields", "reason", "culprit"),
    [
        ("0", [(5000, "a")], 0, 5000),
        ("D", ORDER[1:], 1, 11),
        ("0", [(55, "a")], 2, 55),
        ("D", [*ORDER, (1, "")], 4, 1),
        ("D", [*ORDER, (59, "Z")], 5, 59),
        ("D", [*ORDER, (111, "1e3")], 6, 111),
        ("ZZ", [], 11, 35),
        ("D", [*ORDER, (44, 21)], 13, 44),
        ("D", [*ORDER, (50, "desk")], 14, 50),
        ("D", [*ORDER, (453, 1), (447, "D"), (448, "a")], 15, 453),
        ("D", [*ORDER, (453, 2), (448, "a")], 16, 453),
    ],
)
def test_a_reject_names_its_cause_and_the_session_goes_on(x, kind, fields, reason, culprit):
    (answer,) = x.alfa.ask(kind, fields)
    assert answer.pick(35, 45, 372, 373, 371) == ("3", "2", kind, str(reason), str(culprit))
    assert x.alfa.depth(BUY) == []


@pytest.mark.parametrize(
    ("header", "reason"),
    [
        ({49: "BETA1"}, "9"),
        ({56: "BIVA"}, "9"),
        ({52: "20270115-08:02:01"}, "10"),
        ({52: "20270115-07:57:59"}, "10"),
        ({52: "19600101-00:00:00"}, "10"),
        ({43: "Y", 122: "20270115-08:00:01"}, "10"),
    ],
)
def test_a_wrong_comp_id_or_time_is_rejected_and_ends_the_session(x, header, reason):
    alfa = x.alfa
    alfa.send("D", ORDER, header)
    assert [m.pick(35, 373) for m in alfa.read_all()] == [("3", reason), ("5", None)]
    assert x.alfa.depth(BUY) == []


def test_a_sending_time_may_be_two_minutes_off(x):
    assert x.alfa.ask("0", header={52: stamp(x.real_time - 120_000_000)}) == []


def test_routing_tags_are_reversed_on_a_reject(x):
    (answer,) = x.alfa.ask("D", ORDER[1:], {115: "client", 129: "desk"})
    assert answer.pick(128, 116, 115, 129) == ("client", "desk", None, None)


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (frame([(35, "0"), (34, 2)], "FIX.4.2"), "begin-string"),
        (frame([(35, "0")]), "sequence"),
        (b"8=FIX.4.4\x019=70000\x01", "too-large"),
    ],
)
def test_a_stream_that_cannot_be_followed_ends_with_a_logout(x, data, code):
    alfa = x.alfa
    alfa.write(data)
    assert [(m[35], m.code) for m in alfa.read_all()] == [("5", code)]
    assert alfa.is_closed


def test_an_unsupported_type_gets_a_business_reject_but_a_reject_gets_none(x):
    assert [m.pick(35, 380) for m in x.alfa.ask("R", {131: "a"})] == [("j", "3")]
    assert x.alfa.ask("j", {372: "8", 380: 0}) == x.alfa.ask("3", {45: 1}) == []
