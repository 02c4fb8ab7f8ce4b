import tracemalloc

import pytest

from remate.gateway.session.history import STRETCH
from support.peer import BUY, SELL


def body(message):
    return [field for field in message.fields if field[0] not in (9, 10, 43, 52, 122)]


def place(peer, rounds, each=50):
    for _ in range(rounds):
        peer.write(b"".join(peer.encode("D", peer.order_fields(BUY, 100, "20")) for _ in range(each)))


def assert_replays(peer, originals):
    replay = peer.ask("2", {7: originals[0][34], 16: originals[-1][34]})
    assert [(body(m), m[43], m[122]) for m in replay] == [(body(m), "Y", m[52]) for m in originals]


def test_session_messages_are_skipped_by_gap_fills_and_a_reject_is_resent(x):
    alfa = x.alfa
    alfa.order(BUY, 100, "20")
    alfa.sync()
    alfa.ask("1")
    replay = alfa.ask("2", {7: 1, 16: 0})
    assert [m.pick(35, 34, 36) for m in replay] == [
        ("4", "1", "2"),
        ("8", "2", None),
        ("4", "3", "5"),
        ("3", "5", None),
        ("4", "6", "7"),
    ]
    assert alfa.seen[-1][34] == "7"


@pytest.mark.parametrize(("last", "new_seq"), [(2, "3"), (3, "4"), (0, "6"), (999_999, "6")])
def test_the_last_gap_fill_ends_where_the_request_does(x, last, new_seq):
    for _ in range(4):
        x.alfa.sync()
    assert [m.pick(34, 123, 36) for m in x.alfa.ask("2", {7: 2, 16: last})] == [("2", "Y", new_seq)]


@pytest.mark.parametrize(("first", "last", "culprit"), [(0, 0, "7"), (3, 0, "7"), (2, 1, "16")])
def test_a_range_that_was_never_sent_is_rejected(x, first, last, culprit):
    x.alfa.sync()
    assert [m.pick(35, 371) for m in x.alfa.ask("2", {7: first, 16: last})] == [("3", culprit)]


@pytest.mark.parametrize("interruption", ["kill", "stop"])
def test_bodies_are_the_same_over_many_stretches_and_a_restart(x, interruption):
    x.alfa.order(BUY, 100, "20", tags={11: "año=\xff"})
    for _ in range(30):
        place(x.alfa, 1)
        place(x.beta, 1)
    originals = x.alfa.sync()
    assert x.store.journal.position > 5 * STRETCH
    x.wait(5)
    assert_replays(x.alfa, x.alfa.seen[1:2])
    getattr(x, interruption)()
    x.start()
    for part in (originals, originals[333:1111], originals[-1:], x.alfa.seen[1:2]):
        assert_replays(x.alfa, part)


def test_after_a_reset_only_the_new_numbering_is_resent(x):
    alfa = x.alfa
    alfa.order(BUY, 100, "20")
    alfa.seq = 1
    assert alfa.logon({141: "Y"}).pick(35, 34, 141) == ("A", "1", "Y")
    new = alfa.order(BUY, 200, "19")
    assert_replays(alfa, [new])
    x.kill()
    assert_replays(x.start().alfa, [new])


def test_a_replay_that_is_under_way_outlasts_a_reset(x):
    alfa = x.alfa
    old = alfa.order(BUY, 100, "20")
    alfa.send("2", {7: 2, 16: 2})
    alfa.seq = 1
    assert body(alfa.logon({141: "Y"})) == body(old)
    assert [m.pick(35, 34) for m in alfa.sync()] == [("A", "1")]


def test_no_live_message_comes_inside_a_replay(x):
    alfa = x.alfa
    place(alfa, 30)
    alfa.read_all()
    alfa.send("2", {7: 2, 16: 0})
    messages = [alfa.read()]
    x.beta.order(SELL, 100, "20")
    messages += alfa.read_all()
    assert [m.pick(43, 150) for m in messages] == [("Y", "0")] * 1500 + [(None, "F")]
    assert [int(m[34]) for m in messages] == list(range(2, 1503))


def test_a_stalled_reader_costs_no_memory_and_catches_up_from_the_journal(x):
    alfa = x.alfa
    alfa.is_stalled = True
    tracemalloc.start()
    for number in range(200):
        alfa.send("1", {112: f"{number:<50000}"})
    alfa.send("2", {7: 1, 16: 0})
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 1_000_000
    *live, fill = alfa.read_all()
    assert [(int(m[34]), int(m[112].strip()), m[43]) for m in live] == [(n + 2, n, None) for n in range(200)]
    assert fill.pick(34, 36) == ("1", "202")


def test_resend_requests_cannot_pile_up_without_end(x):
    alfa = x.alfa
    alfa.write(b"".join(alfa.encode("2", {7: 1, 16: 0}) for _ in range(1000)))
    *fills, logout = alfa.read_all()
    assert (len(fills), logout.code) == (256, "resend-limit")


def test_no_id_or_number_repeats_after_two_restarts(x):
    for interrupt in (x.kill, x.stop, x.kill):
        x.trade(100, "20")
        x.alfa.try_order(BUY, 100, "20", "NONE")
        seen = x.alfa.seen
        interrupt()
        x.start()
    assert [int(m[34]) for m in seen] == list(range(1, len(seen) + 1))
    for tag, kinds, count in ((17, "0F8", 9), (37, "0", 3), (198, "0", 3), (527, "F", 3)):
        assert len({m[tag] for m in seen if m[35] == "8" and m[150] in kinds}) == count
