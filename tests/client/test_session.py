"""The client's session layer, against a scripted exchange and a clock that moves only while it waits."""

from collections import deque
from types import SimpleNamespace

import pytest

from remate.client import Disconnected, Message, NoAnswer, Numbers
from remate.client.session import Session
from support.wire import Fix


class Script:
    def __init__(self):
        self.now, self.due, self.sent = 0.0, deque(), []

    def say(self, kind, number, tags=None):
        fields = {35: kind, 34: number} | (tags or {})
        self.due.append(Message((tag, str(value)) for tag, value in fields.items()))

    def write(self, data):
        self.sent.append(Fix(data))

    def read(self, deadline):
        if self.due:
            return self.due.popleft()
        self.now = max(self.now, deadline)
        return None

    def lose(self, why):
        return Disconnected(why)


@pytest.fixture
def script(monkeypatch):
    script = Script()
    monkeypatch.setattr("remate.client.session.time", SimpleNamespace(monotonic=lambda: script.now))
    return script


@pytest.fixture
def session(script):
    return Session(script, "ALFA1", "BMV", Numbers(), heartbeat=30, timeout=10)


def test_a_gap_is_asked_for_once_and_each_message_comes_once_in_order(script, session):
    for number, again in ((2, "N"), (3, "N"), (1, "Y"), (2, "Y"), (3, "Y")):
        script.say("8", number, {43: again})
    script.say("0", 4, {112: "sync-1"})
    session.sync()
    assert [message[34] for message in session.inbox] == ["1", "2", "3"]
    assert [message.pick(7, 16) for message in script.sent if message[35] == "2"] == [("1", "0")]


def test_sync_ends_though_a_gap_fill_passes_over_its_heartbeat(script, session):
    script.say("0", 3, {112: "sync-1"})
    script.say("4", 1, {43: "Y", 123: "Y", 36: 4})
    session.sync()
    assert session.next_in == 4


def test_a_number_that_is_too_low_ends_the_session(script, session):
    script.say("0", 1)
    script.say("8", 1)
    with pytest.raises(Disconnected, match="expecting 2 but received 1"):
        session.wait(1)
    assert script.sent[-1][35] == "5"


def test_a_test_request_is_answered(script, session):
    script.say("1", 1, {112: "there?"})
    session.wait(1)
    assert [message.pick(35, 112) for message in script.sent] == [("0", "there?")]


def test_silence_brings_heartbeats_then_a_test_request_then_the_end(script, session):
    with pytest.raises(Disconnected, match="unanswered"):
        session.wait(1000)
    assert ([message[35] for message in script.sent], script.now) == (["0", "1", "0"], 72)


def test_sync_gives_up_at_the_timeout(script, session):
    with pytest.raises(NoAnswer):
        session.sync()
    assert script.now == 10


def test_a_logout_is_confirmed_and_its_reason_is_raised(script, session):
    script.say("5", 1, {58: "stopping: good night"})
    with pytest.raises(Disconnected, match="stopping: good night"):
        session.wait(1)
    assert (script.sent[-1][35], session.next_in) == ("5", 2)
