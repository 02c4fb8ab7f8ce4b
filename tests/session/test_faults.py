"""Faults to order change what a connection gets, and never what the journal holds."""

import pytest

from support.peer import BUY
from support.staff import refusal


@pytest.fixture
def x(launch):
    exchange = launch(exchange={"faults": True})
    exchange.link("ALFA1")  # the Logon is its message 1
    return exchange


def fault(x, kind, **names):
    x.ops.command("fault", link="ALFA1", kind=kind, **names)


def send_orders(x, *ids):
    """In one round."""
    x.alfa.write(b"".join(x.alfa.encode("D", x.alfa.order_fields(BUY, 1, 19, tags={11: i})) for i in ids))


def arrived(peer):
    return [(int(m[34]), m[11], m[43] == "Y") for m in peer.read_all() if m[35] == "8"]


def resent(peer, first):
    peer.send("2", {7: first, 16: 0})
    return arrived(peer)


def test_an_exchange_that_is_no_sandbox_refuses_faults(launch):
    x = launch()
    x.link("ALFA1")
    assert refusal(x, "fault", link="ALFA1", kind="drop").startswith("not-sandbox: ")


@pytest.mark.parametrize(
    ("names", "error"),
    [
        ({"link": "BETA1", "kind": "skip"}, "BETA1 is not logged on"),
        ({"kind": "delay"}, "needs milliseconds"),
        ({"kind": "delay", "milliseconds": 60_001}, "from 1 to 60000"),
        ({"kind": "drop", "count": 2}, "count does not go with kind=drop"),
        ({"kind": "skip", "count": 0}, "from 1 to 10000"),
    ],
)
def test_a_fault_that_cannot_be_done_is_refused_and_does_nothing(x, names, error):
    assert error in refusal(x, "fault", **{"link": "ALFA1"} | names)
    send_orders(x, "a")
    assert arrived(x.alfa) == [(2, "a", False)]


@pytest.mark.parametrize("is_behind", [False, True])
def test_skipped_messages_leave_a_gap_that_a_resend_fills(x, is_behind):
    x.alfa.is_stalled = is_behind
    fault(x, "skip", after=1, count=2)
    send_orders(x, *"abcd")
    assert arrived(x.alfa) == [(2, "a", False), (5, "d", False)]
    assert resent(x.alfa, 3) == [(3, "b", True), (4, "c", True), (5, "d", True)]


def test_session_messages_and_resends_are_neither_struck_nor_counted(x):
    send_orders(x, "a")
    fault(x, "skip")
    assert [m[11] for m in x.alfa.sync()] == ["a"]
    assert resent(x.alfa, 2) == [(2, "a", True)]
    send_orders(x, *"bc")
    assert arrived(x.alfa) == [(5, "c", False)]


@pytest.mark.parametrize(("names", "is_flagged"), [({}, True), ({"poss_dup": "no"}, False)])
def test_a_repeated_message_comes_twice_and_is_stored_once(x, names, is_flagged):
    fault(x, "repeat", **names)
    send_orders(x, *"ab")
    assert arrived(x.alfa) == [(2, "a", False), (2, "a", is_flagged), (3, "b", False)]
    assert resent(x.alfa, 2) == [(2, "a", True), (3, "b", True)]


def test_a_delay_holds_each_message_for_its_time_until_it_is_cleared(x):
    fault(x, "delay", milliseconds=1000)
    send_orders(x, *"ab")
    x.wait(0.5)
    send_orders(x, "c")
    x.wait(0.499)
    assert arrived(x.alfa) == []
    x.wait(0.001)
    assert arrived(x.alfa) == [(2, "a", False), (3, "b", False)]
    fault(x, "clear")
    send_orders(x, "d")
    assert arrived(x.alfa) == [(4, "c", False), (5, "d", False)]


def test_many_delayed_rounds_do_not_use_up_the_room_for_resends(x):
    fault(x, "delay", milliseconds=5000)
    for number in range(300):
        send_orders(x, f"n{number}")
        x.wait(0.001)
    assert resent(x.alfa, 301) == []
    x.wait(5)
    assert arrived(x.alfa)[-2:] == [(301, "n299", False), (301, "n299", True)]


def test_a_drop_loses_what_follows_until_it_is_resent_even_after_a_crash(x):
    fault(x, "drop", after=1)
    send_orders(x, *"abc")
    outlet = x.alfa.terminal.session.outlet
    assert not outlet.is_cut
    assert arrived(x.alfa) == [(2, "a", False)]
    assert outlet.is_cut
    x.kill()
    x.start()
    assert resent(x.alfa, 3) == [(3, "b", True), (4, "c", True)]


def test_faults_end_with_their_connection(x):
    fault(x, "skip")
    x.alfa.logout()
    send_orders(x, "a")
    assert arrived(x.alfa) == [(4, "a", False)]
