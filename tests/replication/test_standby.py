import asyncio
import re
import socket
from pathlib import Path

import aiohttp
import pytest
from prometheus_client.parser import text_string_to_metric_families

from remate.config.settings import Configuration, JournalSettings, Settings
from remate.server.replication.archive import ROUNDS
from remate.server.replication.standby import Standby
from remate.server.replication.transport import stream as streams
from remate.server.replication.transport.bus import Bus
from remate.server.replication.transport.entries import Entry
from remate.server.storage.folder import Folder
from remate.server.storage.frames import FIRST_CHAIN


class Pair:
    """A standby, and a primary that writes `burst` entries before each of its reads of at most four."""

    def __init__(self, http):
        self.burst, self.reads, self._http = 1, 0, http

    async def after_reads(self, count):
        wanted = self.reads + count
        while self.reads < wanted:
            await asyncio.sleep(0.01)

    async def metrics(self):
        async with self._http.get("/metrics") as answer:
            families = text_string_to_metric_families(await answer.text())
        samples = (sample for family in families for sample in family.samples)
        return {(sample.name, *sample.labels.values()): sample.value for sample in samples}

    async def health(self):
        async with self._http.get("/health") as answer:
            return answer.status, (await answer.json())["status"]


@pytest.fixture
async def pair(start_nats, tmp_path, monkeypatch):
    nats = start_nats()
    server = nats.servers["nats-1"]
    server.wait_for(lambda: "Server is ready" in server.log.read_text(), "start")
    journal = JournalSettings(nats=tuple(nats.urls), replicas=1)
    configuration, folder = Configuration(Settings(journal=journal), (), {}), Folder(tmp_path / "data")
    primary, read = streams.Stream(Bus(configuration, 5), "journal"), streams.Stream.read
    await primary.prepare()

    async def read_after_a_burst(stream, topic, after):
        for _ in range(pair.burst):
            await primary.append(ROUNDS, Entry(0, 0, FIRST_CHAIN), 5)
        pair.reads += 1
        return await read(stream, topic, after)

    monkeypatch.setattr(streams.Stream, "read", read_after_a_burst)
    monkeypatch.setitem(streams._BATCH, "batch", 4)
    with socket.create_server(("127.0.0.1", 0)) as port:
        async with aiohttp.ClientSession(f"http://127.0.0.1:{port.getsockname()[1]}") as http:
            pair = Pair(http)
            standby = Standby(configuration, folder)
            following = asyncio.create_task(standby.wait_for_turn(port, []))
            yield pair
        standby._stop(following)  # as a signal does; nats-py may swallow a bare cancellation
        assert not await following
    await primary.bus.close()
    folder.release()


async def test_a_node_that_keeps_up_with_a_primary_that_is_never_idle_is_a_standby(pair):
    await pair.after_reads(3)
    assert await pair.health() == (503, "standby")
    metrics = await pair.metrics()
    assert (metrics["remate_node_status", "standby"], metrics["remate_journal_bytes_total",]) == (1, 0)
    manual = (Path(__file__).parents[2] / "docs/deployment.md").read_text("utf-8")
    listed = re.findall(r"`(remate_\w+)`", manual.partition("`/metrics`")[2].partition("\n#")[0])
    assert {name for name, *_ in metrics if name.startswith("remate_")} == set(listed)


async def test_the_lag_grows_while_a_standby_reads_and_does_not_reach_the_end(pair):
    pair.burst = 5
    await pair.after_reads(2)
    await asyncio.sleep(0.3)
    behind = (await pair.metrics())["remate_standby_lag_seconds",]
    assert behind >= 0.3
    pair.burst = 1
    async with asyncio.timeout(20):
        while (await pair.metrics())["remate_standby_lag_seconds",] >= behind:
            await pair.after_reads(1)
