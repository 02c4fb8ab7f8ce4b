import gc
import tracemalloc

import pytest

from remate.gateway.terminal import Terminal
from support.peer import BUY
from support.wire import stamp


def again(peer, seq):
    return {34: seq, 43: "Y", 122: stamp(peer.now())}


def fill(peer, seq, up_to):
    peer.send("4", {123: "Y", 36: up_to}, again(peer, seq))


def test_early_messages_wait_for_one_resend_and_are_applied_once(x):
    alfa = x.alfa
    orders = [alfa.order_fields(BUY, 100, "20") for _ in range(3)]
    alfa.seq += 1
    for order in orders[1:]:
        alfa.send("D", order)
    assert [m.pick(35, 7, 16) for m in alfa.read_all()] == [("2", "2", "0")]
    for seq, order in enumerate(orders, 2):
        alfa.send("D", order, again(alfa, seq))
    assert [m.pick(11, 150) for m in alfa.sync()] == [(order[11], "0") for order in orders]


def test_a_second_gap_is_asked_for_once_the_first_fills(x):
    alfa = x.alfa
    alfa.send("0", header={34: 3})
    alfa.send("0", header={34: 6})
    fill(alfa, 2, 3)
    assert [m.pick(35, 7) for m in alfa.read_all()] == [("2", "2"), ("2", "4")]


def test_an_unanswered_resend_request_is_repeated(x):
    alfa = x.alfa
    alfa.send("0", header={34: 3})
    x.wait(30)
    assert [m.pick(35, 7) for m in alfa.read_all()] == [("2", "2"), ("2", "2")]


def test_with_gaps_on_both_sides_neither_waits_for_the_other(x):
    order = x.alfa.order(BUY, 100, "20")
    x.alfa.close()
    x.beta.order("2", 100, "20")
    alfa = x.connect("ALFA1", 6)
    assert alfa.logon().pick(35, 34) == ("A", "5")
    assert alfa.read().pick(35, 7) == ("2", "4")
    alfa.send("2", {7: 4, 16: 0})
    assert [m.pick(35, 34, 37, 36) for m in alfa.read_all()] == [
        ("8", "4", order[37], None),
        ("4", "5", None, "7"),
    ]
    fill(alfa, 4, 6)
    assert alfa.sync() == []


def send_early(peer, count, text="t"):
    peer.seq += 1
    peer.write(b"".join(peer.encode("1", {112: text}) for _ in range(count)))


def test_ten_thousand_messages_may_wait_for_a_gap(x):
    send_early(x.alfa, 10_000)
    fill(x.alfa, 2, 3)
    assert [m[35] for m in x.alfa.sync()] == ["2"] + ["0"] * 10_000


@pytest.mark.parametrize(("count", "text"), [(10_001, "t"), (560, "t" * 60_000)], ids=["messages", "bytes"])
def test_past_the_limit_the_session_ends_and_the_gap_is_asked_for_again(x, count, text):
    alfa = x.alfa
    send_early(alfa, count, text)
    assert alfa.read_all()[-1].code == "gap-limit"
    assert x.alfa.read().pick(35, 7) == ("2", "2")


def test_a_lost_connection_is_freed_without_the_garbage_collector(x):
    def terminals():
        return sum(type(thing) is Terminal for thing in gc.get_objects())

    gc.collect()
    gc.disable()
    tracemalloc.start()
    try:
        before, alfa = terminals(), x.connect("ALFA1")
        alfa.logon()
        send_early(alfa, 50, "t" * 60_000)
        alfa.close()
        alfa.terminal = None
        assert terminals() == before
        assert tracemalloc.get_traced_memory()[0] < 1_000_000
    finally:
        tracemalloc.stop()
        gc.enable()


def test_a_low_number_ends_the_session_unless_it_is_a_possible_duplicate(x):
    alfa = x.alfa
    assert alfa.ask("D", alfa.order_fields(BUY, 100, "20"), again(alfa, 1)) == []
    alfa.send("0", header={34: 1})
    assert "MsgSeqNum too low, expecting 3 but received 1" in alfa.read()[58]
    assert alfa.is_closed


@pytest.mark.parametrize("header", [{43: "Y"}, {43: "Y", 34: 1}])
def test_a_possible_duplicate_needs_its_first_time(x, header):
    (answer,) = x.alfa.ask("D", x.alfa.order_fields(BUY, 100, "20"), header)
    assert answer.pick(35, 373, 371) == ("3", "1", "122")


def test_a_sequence_reset_moves_forward_whatever_its_own_number_and_never_back(x):
    alfa = x.alfa
    alfa.send("4", {36: 50}, {34: 999})
    alfa.seq = 50
    assert alfa.sync() == []
    assert [m.pick(35, 373, 371) for m in alfa.ask("4", {36: 10}, {34: 1})] == [("3", "5", "36")]


def test_garbled_input_uses_no_number_and_is_logged_once(x):
    alfa = x.alfa
    spoiled = alfa.encode("1", {112: "lost"}, {34: 2}).replace(b"lost", b"LOST")
    alfa.write(b"noise" + spoiled * 100)
    assert alfa.sync() == []
    alfa.close()
    alfa.close()
    assert [event for event, _ in x.notes].count("garbled input") == 1
