import asyncio

import pytest

from remate.config.errors import ConfigError
from remate.config.settings import Configuration, JournalSettings, Settings
from remate.server.replication.transport.bus import Bus, Unavailable
from remate.server.replication.transport.entries import Entry, Joiner, cut, read_part
from remate.server.replication.transport.stream import Fenced, Stream

ROUND = Entry(0, 10, b"chain", b"a round")


@pytest.fixture
async def writer(start_nats):
    nats, buses = start_nats(more="max_payload: 4096"), []
    server = nats.servers["nats-1"]
    server.wait_for(lambda: "Server is ready" in server.log.read_text(), "start")

    async def make(replicas=1):
        journal = JournalSettings(nats=tuple(nats.urls), replicas=replicas)
        buses.append(Bus(Configuration(Settings(journal=journal), (), {}), 5))
        stream = Stream(buses[-1], "journal")
        await stream.prepare()
        return stream

    yield make
    await asyncio.gather(*(bus.close() for bus in buses))


def join(messages):
    joiner = Joiner()
    return [entry for data in messages if (entry := joiner.add(read_part(data)))]


async def stored(stream):
    return [message.data for message in await stream.read("rounds", 0)]


async def test_an_entry_over_the_maximum_payload_goes_in_parts(writer):
    stream, large = await writer(), ROUND._replace(data=bytes(range(256)) * 100)
    await stream.append("rounds", large, 5)
    assert stream.seq == 8
    assert join(await stored(stream)) == [large]


def test_an_entry_whose_writer_died_half_way_is_dropped():
    first, second, _ = cut(ROUND, "dead", 3)
    other = ROUND._replace(data=b"another")
    assert join([second, first, second, *cut(other, "next", 3)]) == [other]


async def test_the_fence_refuses_a_rival_even_with_the_same_entry(writer):
    one, rival = await writer(), await writer()
    await one.append("rounds", ROUND, 5)
    with pytest.raises(Fenced):
        await rival.append("rounds", ROUND, 5)
    assert len(await stored(one)) == 1


async def test_a_writer_whose_place_has_been_trimmed_away_is_fenced(writer):
    one, stale = await writer(), await writer()
    for _ in range(3):
        await one.append("rounds", ROUND, 5)
    await one.trim("rounds", 3)
    with pytest.raises(Fenced):
        await stale.append("rounds", ROUND, 5)


@pytest.mark.parametrize("has_arrived", [True, False])
async def test_a_publish_of_unknown_outcome_is_stored_once(writer, has_arrived):
    stream = await writer()
    request = stream._request

    async def lose_one(*arguments):
        stream._request = request
        if has_arrived:
            await request(*arguments)
        raise Unavailable

    stream._request = lose_one
    await stream.append("rounds", ROUND, 5)
    assert (stream.seq, join(await stored(stream))) == (1, [ROUND])


async def test_a_stream_with_too_few_replicas_is_refused(writer):
    with pytest.raises(ConfigError, match="in no cluster"):
        await writer(replicas=3)
    await writer()
    with pytest.raises(ConfigError, match="num_replicas = 1, and the journal needs 3"):
        await writer(replicas=3)
