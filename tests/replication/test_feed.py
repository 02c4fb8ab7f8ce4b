import json

import nats

from support.peer import BUY, SELL


async def test_every_consumer_gets_the_same_market_data_and_no_hidden_order(start_nats, node):
    servers = start_nats()
    x = node(servers).becomes("ok")
    x.alfa.sync()
    client = await nats.connect(servers.urls, allow_reconnect=False)
    consumers = [await client.subscribe("remate.md.>") for _ in range(2)]
    await client.flush()
    x.alfa.order(SELL, 5000, "20.00", tags={111: 2000})
    x.gama.order(BUY, 100, None, tags={40: "P", 18: "M"})
    x.beta.order(BUY, 100, "20.00")
    x.ops.command("suspend", symbol="AMX B", reason="technology")
    heard = [[await consumer.next_msg(10) for _ in range(5)] for consumer in consumers]
    await client.close()
    assert [m.data for m in heard[0]] == [m.data for m in heard[1]]
    topics = [m.subject.removeprefix("remate.md.") for m in heard[0]]
    assert topics == ["book.AMX%20B", "trades.AMX%20B", "book.AMX%20B", "book.AMX%20B", "news"]
    offered, traded, after, suspended, news = (json.loads(m.data) for m in heard[0])
    assert (offered["bids"], offered["asks"]) == ([], [["20.00", 2000, 1]])
    assert traded["trades"] == [{"number": 1, "price": "20.00", "quantity": 100, "label": ""}]
    assert (after["asks"], after["volume"], after["high"]) == ([["20.00", 1900, 1]], 100, "20.00")
    assert offered["position"] < traded["position"] == after["position"]
    assert (suspended["phase"], news["symbol"]) == ("suspended", "AMX B")
