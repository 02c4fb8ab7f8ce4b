import pytest

from support.market import PASSWORD
from support.peer import BUY

LOGON = {98: 0, 108: 30, 553: "alfa-op", 554: PASSWORD}


@pytest.mark.parametrize(
    ("fields", "header", "code"),
    [
        ({554: "wrong", 141: "Y"}, {34: 1}, "credentials"),
        ({553: "beta-op", 141: "Y"}, {34: 1}, "credentials"),
        ({554: None}, {}, "credentials"),
        ({141: "Y"}, {}, "sequence"),
        ({}, {34: 1}, "sequence"),
        ({98: 1}, {}, "wrong-value"),
        ({108: -1}, {}, "wrong-value"),
        ({108: None}, {}, "tag-missing"),
        ({}, {56: "BIVA"}, "comp-id"),
        ({}, {52: "20200101-00:00:00"}, "sending-time"),
        ({}, {35: "0"}, "no-logon"),
    ],
)
def test_a_refused_logon_changes_nothing_in_the_link(x, fields, header, code):
    order = x.alfa.order(BUY, 100, "20")
    (logout,) = x.alfa.logout()
    intruder = x.connect("ALFA1", 5)
    intruder.write(intruder.encode("A", LOGON | fields, header) + intruder.encode("4", {36: 99}))
    is_explained = header.get(34) == 1 or code == "sequence"
    assert [(m[35], m.code) for m in intruder.read_all()] == [("5", code)] * is_explained
    assert x.notes[-1][1]["cause"].startswith(code)
    assert intruder.is_closed
    assert x.notes[-1][1]["peer"] == "127.0.0.1"
    assert int(x.alfa.seen[-1][34]) == int(logout[34]) + 1
    assert [m[17] for m in x.alfa.ask("2", {7: 2, 16: 2})] == [order[17]]


def test_a_second_connection_cannot_take_reset_or_drop_a_link(launch):
    x = launch(links={"ALFA1": {"cancel_on_disconnect": True}})
    x.alfa.order(BUY, 100, "20")
    second = x.connect("ALFA1")
    assert second.logon({141: "Y"}).code == "in-use"
    second.close()
    assert x.alfa.sync() == []
    assert x.alfa.seen[-1][34] == "4"


def test_a_second_logon_in_a_session_is_rejected_and_changes_nothing(x):
    assert x.alfa.logon({108: 1}).pick(35, 34, 373) == ("3", "2", "99")
    x.wait(10)
    assert x.alfa.sync() == []


def test_a_reset_in_a_session_needs_the_password(x):
    alfa = x.alfa
    alfa.send("A", LOGON | {141: "Y", 554: "wrong"}, {34: 1})
    assert alfa.read().pick(35, 34) == ("5", "2")
    assert x.alfa.seen[-1].pick(35, 34) == ("A", "3")


def test_messages_sent_right_behind_a_logon_wait_for_it(x):
    alfa = x.connect("ALFA1")
    alfa.write(alfa.encode("A", LOGON) + alfa.encode("D", alfa.order_fields(BUY, 100, "20")))
    assert [m[35] for m in alfa.read_all()] == ["A", "8"]


@pytest.mark.parametrize(
    ("data", "seconds", "cause"),
    [
        (b"GET / HTTP/1.1\r\n", 0, "not a well-formed FIX message"),
        (b"8=FIX.4.4\x019=99999999\x01", 0, "at most 65536 bytes"),
        (b"8=FIX.4.4\x01", 10, "no Logon came in time"),
    ],
)
def test_a_connection_with_no_logon_is_closed_unanswered_and_the_log_says_why(x, data, seconds, cause):
    alfa = x.connect("ALFA1")
    alfa.write(data)
    x.wait(seconds)
    assert (alfa.is_closed, alfa.read()) == (True, None)
    ((event, facts),) = x.notes
    assert (event, facts["peer"]) == ("logon refused", "127.0.0.1")
    assert cause in facts["cause"]


def test_the_logout_that_confirms_ours_leaves_no_gap(x):
    alfa = x.alfa
    x.wait(72)
    alfa.logout()
    assert x.alfa.sync() == []


def test_reset_on_logon_starts_both_sides_at_one(launch):
    x = launch(links={"ALFA1": {"reset_on_logon": True}})
    x.alfa.logout()
    assert x.connect("ALFA1").logon().pick(35, 34) == ("A", "1")


def test_only_a_link_with_reset_daily_starts_a_new_day_at_one(launch):
    x = launch(links={"ALFA1": {"reset_daily": True}})
    x.alfa.logout()
    x.beta.logout()
    x.clock("23:59:59")
    assert x.connect("ALFA1").logon().code == "sequence"
    x.clock("00:00:00", "2026-12-22")
    x.stop()
    x.start()
    assert x.connect("ALFA1").logon().pick(35, 34) == ("A", "1")
    assert x.beta.seen[-1].pick(35, 34) == ("A", "3")
