import asyncio
import errno
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from types import SimpleNamespace

import pytest

from remate.server.clock import Clock
from remate.server.connection import Connection
from remate.server.rounds import Rounds
from remate.server.storage import journal
from support.disk import frames, segments
from support.market import AMX, PASSWORD
from support.peer import BUY


class Wire(asyncio.Transport):
    """A socket that notes what is written to it, among the journal's syncs."""

    def __init__(self, events):
        super().__init__()
        self.write = lambda data: events.append(("sent", data))

    def is_closing(self):
        return False


async def settle():
    for _ in range(10):
        await asyncio.sleep(0)


@pytest.fixture
async def live(launch, monkeypatch):
    """ALFA1, logged on through the server's own rounds and connection."""
    x, events = launch(journal={"sync": "always"}), []
    monkeypatch.setattr(journal, "_sync", lambda _: events.append(("synced", segments(x)[0].read_bytes())))
    rounds, peer = Rounds(x.store, Clock(x.state.tape.now, 0)), x.connect("ALFA1")
    peer.now = lambda: time.time_ns() // 1000
    with ThreadPoolExecutor(1) as workers:
        connection = Connection(rounds, workers, "127.0.0.1")
        connection.connection_made(Wire(events))
        connection.data_received(peer.encode("A", {98: 0, 108: 30, 553: "alfa-op", 554: PASSWORD}))
        while connection.is_stranger:
            assert not connection.session.is_over
            await asyncio.sleep(0.001)
    await settle()

    async def order(*symbols):
        orders = [peer.encode("D", peer.order_fields(BUY, 100, "20.00", symbol)) for symbol in symbols]
        connection.data_received(b"".join(orders))
        await settle()

    yield SimpleNamespace(x=x, events=events, rounds=rounds, order=order)
    rounds.close()


async def test_a_round_is_synced_once_and_only_then_sent(live):
    await live.order(AMX, "BOLSA A", AMX)
    assert [kind for kind, _ in live.events] == ["synced", "sent"] * 2
    (_, before), (_, logon), (_, after), (_, reports) = live.events
    assert logon in before
    assert reports in after
    assert reports.count(b"\x01150=0\x01") == 3


@pytest.mark.parametrize(("syncs", "at_once"), [(True, 0), (False, 1)])
async def test_only_with_no_sync_to_share_is_a_turn_s_first_lone_request_answered_at_once(
    live, syncs, at_once
):
    live.x.store.journal.syncs = syncs
    rounds, link = (
        Rounds(live.x.store, Clock(live.x.state.tape.now, 0)),
        live.x.state.directory.links["ALFA1"],
    )
    before = len(frames(live.x))
    for _ in range(3):
        rounds.run(partial(link.send, "0", []))
    assert len(frames(live.x)) == before + at_once
    await settle()
    assert len(frames(live.x)) == before + at_once + 1


async def test_a_failed_sync_sends_nothing_stops_the_exchange_and_takes_the_round_back(live, monkeypatch):
    def fail(file):
        raise OSError(errno.EIO, "Input/output error")

    stored = frames(live.x)
    live.events.clear()
    with monkeypatch.context() as patch:
        patch.setattr(journal, "_sync", fail)
        await live.order(AMX)
    await live.order(AMX)
    assert live.events == []
    assert live.rounds.failure.errno == errno.EIO
    assert live.rounds.stopping.is_set()
    assert frames(live.x) == stored


async def test_a_failed_roll_over_is_the_cause_that_is_reported(live, monkeypatch):
    monkeypatch.setattr(journal, "SEGMENT_BYTES", 1)
    (live.x.data / "journal").rename(live.x.data / "elsewhere")
    live.events.clear()
    await live.order(AMX)
    assert live.events == []
    assert isinstance(live.rounds.failure, FileNotFoundError)
    live.x.kill()


@pytest.mark.parametrize("how", ["run", "begin"])
async def test_a_round_that_raises_is_neither_stored_nor_sent(live, how):
    def work(*_):
        live.x.state.directory.links["ALFA1"].send("0", [])
        raise KeyError

    live.events.clear()
    getattr(live.rounds, how)(work)
    await settle()
    assert live.events == []
    assert isinstance(live.rounds.failure, KeyError)


async def test_time_alone_writes_nothing(live):
    live.events.clear()
    live.rounds.run(partial(live.rounds.venue.advance, live.x.state.tape.now + 1000))
    await settle()
    assert live.events == []
    assert live.rounds.failure is None
