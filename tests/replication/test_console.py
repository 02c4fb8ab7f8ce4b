import asyncio

import aiohttp
import pytest

from support.cluster import frozen
from support.peer import BUY

PANEL = "symbol:AMX B"


async def watch(http, x):
    origin = f"http://127.0.0.1:{x.http_port}"
    page = await http.ws_connect(f"{origin}/live", origin=origin)
    await page.send_json({"panels": [PANEL]})
    return page, (await page.receive_json(timeout=10))[PANEL]


async def test_a_stalled_primary_drops_its_pages_and_shows_an_order_only_once_it_is_stored(start_nats, node):
    nats = start_nats()
    x = node(nats, {"lease_milliseconds": 600}).becomes("ok")
    alfa = x.alfa
    alfa.sync()
    async with aiohttp.ClientSession() as http:
        page, before = await watch(http, x)
        with frozen(nats.servers["nats-1"].child):
            alfa.send("D", alfa.order_fields(BUY, 200, "20.00"))
            async with asyncio.timeout(10):
                assert [message async for message in page if message.type is aiohttp.WSMsgType.TEXT] == []
            with pytest.raises(aiohttp.WSServerHandshakeError, match="503"):
                await watch(http, x)
        alfa.sync()
        x.becomes("ok")
        page, after = await watch(http, x)
        if after == before:
            after = (await page.receive_json(timeout=10))[PANEL]
    assert (before["bids"], [level[:2] for level in after["bids"]]) == ([], [[200_000, 200]])
