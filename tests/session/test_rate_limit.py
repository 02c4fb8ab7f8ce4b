import pytest
from hypothesis import given
from hypothesis import strategies as st

from remate.gateway.session.throttle import Throttle
from support.peer import BUY


@pytest.fixture
def x(launch):
    return launch(links={name: {"messages_per_second": 3} for name in ("ALFA1", "ALFA2")})


@given(st.integers(1, 5), st.lists(st.sampled_from([0, 1, 250_000, 499_999, 1_000_000])))
def test_a_message_passes_if_fewer_than_the_rate_passed_in_the_last_second(rate, steps):
    throttle, now, passed = Throttle(rate), 0, []
    for step in steps:
        now += step
        has_room = sum(now - time < 1_000_000 for time in passed) < rate
        assert throttle.admits(now) == has_room
        passed += [now] * has_room


def test_the_excess_is_refused_on_that_link_alone_until_a_second_has_passed(x):
    assert [x.alfa.try_order(BUY, 100, "20").code for _ in range(4)] == [None, None, None, "rate-limit"]
    assert [(m[35], m.code) for m in x.alfa.ask("x", {320: "a", 559: 4})] == [("j", "rate-limit")]
    x.link("ALFA2").order(BUY, 100, "20")
    x.wait(1)
    x.alfa.order(BUY, 100, "20")


def test_cancels_always_pass(x):
    orders = [x.alfa.order(BUY, 100, "20") for _ in range(3)]
    assert x.alfa.cancel(orders[0])[150] == "4"
    x.alfa.ask("q", {11: "all", 530: 7, 60: "20261221-15:00:00"})
    assert x.beta.depth(BUY) == []
