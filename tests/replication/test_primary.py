"""The primary's rounds, with each acknowledgement in the test's hands."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from remate.config.settings import JournalSettings
from remate.server.clock import Clock
from remate.server.connection import Connection
from remate.server.replication.primary import ReplicatedRounds
from remate.server.replication.store import ReplicatedStore
from remate.server.replication.transport.bus import Unavailable
from remate.server.replication.transport.stream import Fenced
from remate.server.storage.folder import Folder
from support.market import PASSWORD
from support.peer import BUY
from support.wire import cut


class HeldStream:
    seq = 0

    def __init__(self):
        self.bus = SimpleNamespace(settings=JournalSettings(lease_milliseconds=10_000), client=self._refuse)
        self.writes = asyncio.Queue()

    def _refuse(self):
        raise Unavailable

    async def append(self, topic, entry, seconds):
        answer = asyncio.Future()
        self.writes.put_nowait((entry, answer))
        await answer

    async def next_round(self):
        while True:
            entry, answer = await self.writes.get()
            if entry.data:
                return answer
            answer.set_result(None)


class Wire(asyncio.Transport):
    def __init__(self):
        super().__init__()
        self.written = bytearray()
        self.write = self.written.extend
        self.is_paused = False

    def is_closing(self):
        return False

    def pause_reading(self):
        self.is_paused = True

    def resume_reading(self):
        self.is_paused = False

    async def quantities(self):
        for _ in range(20):
            await asyncio.sleep(0)
        return [int(message[38]) for message in cut(self.written) if message[35] == "8"]


@pytest.fixture
async def live(x, monkeypatch):
    monkeypatch.setattr("remate.server.rounds.GATHERING", 60_000_000)
    peer, stream, wire = x.connect("ALFA1"), HeldStream(), Wire()
    peer.now = lambda: time.time_ns() // 1000
    x.kill()
    store = ReplicatedStore(Folder(x.data), JournalSettings(sync="never"))
    archive = SimpleNamespace(keep_up=lambda present: asyncio.sleep(0))
    rounds = ReplicatedRounds(store, Clock(store.state.tape.now, 0), stream, archive)
    with ThreadPoolExecutor(1) as workers:
        connection = Connection(rounds, workers, "127.0.0.1")
        connection.connection_made(wire)
        connection.data_received(peer.encode("A", {98: 0, 108: 30, 553: "alfa-op", 554: PASSWORD}))
        (await stream.next_round()).set_result(None)

    async def order(quantity):
        connection.data_received(peer.encode("D", peer.order_fields(BUY, quantity, "20.00")))
        assert await wire.quantities() == []

    def ask_again():
        connection.data_received(peer.encode("2", {7: 1, 16: 0}))

    await wire.quantities()
    yield SimpleNamespace(order=order, ask_again=ask_again, stream=stream, wire=wire, rounds=rounds)
    store.close(with_snapshot=False)


async def test_an_acknowledgement_releases_its_own_round_and_not_the_one_that_has_gathered(live):
    for quantity in (100, 200, 300):
        await live.order(quantity)
    assert live.stream.writes.qsize() == 1
    (await live.stream.next_round()).set_result(None)
    assert await live.wire.quantities() == [100]
    (await live.stream.next_round()).set_result(None)
    assert await live.wire.quantities() == [200, 300]


async def test_a_resend_waits_for_the_round_that_it_would_read(live):
    await live.order(100)
    await live.order(200)
    live.ask_again()
    (await live.stream.next_round()).set_result(None)
    assert await live.wire.quantities() == [100]
    (await live.stream.next_round()).set_result(None)
    assert await live.wire.quantities() == [200, 100, 200]


async def test_input_waits_in_its_socket_behind_a_slow_round(live, monkeypatch):
    monkeypatch.setattr("remate.server.rounds.GATHERING", 0)
    await live.order(100)
    await live.order(200)
    assert live.wire.is_paused
    for quantity in (100, 200):
        (await live.stream.next_round()).set_result(None)
        assert await live.wire.quantities() == [quantity]
    assert not live.wire.is_paused


async def test_an_acknowledgement_that_waited_out_a_freeze_releases_nothing_once_deposed(live):
    await live.order(100)
    live.rounds._lease = 0
    (await live.stream.next_round()).set_result(None)
    _, answer = await live.stream.writes.get()
    answer.set_exception(Fenced())
    assert await live.wire.quantities() == []
    assert isinstance(live.rounds.failure, Fenced)
