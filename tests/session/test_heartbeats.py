def test_a_heartbeat_is_sent_after_an_interval_with_nothing_to_say(x):
    alfa = x.alfa
    x.wait(29.9)
    assert alfa.read_all() == []
    x.wait(0.1)
    assert [m.pick(35, 112) for m in alfa.read_all()] == [("0", None)]


def test_a_silent_peer_is_tested_once_and_then_logged_out(x):
    alfa = x.alfa
    for _ in range(72):
        assert not alfa.is_closed
        x.wait(1)
    assert [(m[35], m.code) for m in alfa.read_all()] == [
        ("0", None),
        ("1", None),
        ("0", None),
        ("5", "silence"),
    ]
    assert alfa.is_closed


def test_an_answered_test_request_keeps_the_session(x):
    alfa = x.alfa
    x.wait(36)
    alfa.send("0", {112: alfa.read()[112]})
    x.wait(36)
    assert [m[35] for m in alfa.read_all()] == ["1"]


def test_an_interval_of_zero_turns_heartbeats_off(x):
    alfa = x.connect("ALFA1")
    alfa.logon({108: 0})
    x.wait(3600)
    assert alfa.sync() == []


def test_a_test_request_is_answered_after_all_that_came_before_it(x):
    alfa = x.alfa
    alfa.write(alfa.encode("D", alfa.order_fields("1", 100, "20")) + alfa.encode("1", {112: "ñ"}))
    assert [m.pick(35, 112) for m in alfa.read_all()] == [("8", None), ("0", "ñ")]


def test_a_connection_has_ten_seconds_to_log_on(x):
    idle = x.connect("ALFA1")
    x.wait(9)
    idle.write(b"8=FIX.4.4\x01")
    assert not idle.is_closed
    x.wait(1)
    assert idle.is_closed
