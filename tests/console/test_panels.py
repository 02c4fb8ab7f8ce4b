import asyncio
import json
import random
import socket
from collections import Counter

from remate.engine.times import SECOND, parse_time
from remate.server.console.panels import candles, public
from remate.server.console.panels.table import Panels
from support.disk import image
from support.market import AMX, DAY, MEMBERS
from support.peer import BUY, SELL

SYMBOL, CHART = f"symbol:{AMX}", f"chart:{AMX}"
PUBLIC = ("session", "listings", "board:0", "totals", "index", SYMBOL, CHART, "notices")
STAFF = ("staff-notices", "parties", "links", "claims", "activity", "clearing", "case:0")
NINE = parse_time(f"{DAY}T09:00:00") // SECOND


async def see_all(visitor, panels):
    watcher = await visitor.watch(*panels)
    return {panel: await watcher.until(panel) for panel in panels}


async def test_a_symbol_shows_its_depth_trades_and_both_ranges_and_nothing_hidden(x):
    x.trade(100, "20.10")
    x.alfa.order(BUY, 10_000, "20.00", tags={111: 1000})
    x.beta.order(BUY, 200, "20.00")
    x.gama.order(SELL, 5000, None, tags={40: "P", 18: "M"})
    quote = await x.visit().look(SYMBOL)
    assert (quote["bids"], quote["asks"]) == ([[200_000, 1200, 2]], [])
    assert quote["trades"] == [[1, NINE, 201_000, 100, ""]]
    shown = x.ops.command("show", symbol=AMX)
    for kind in ("static", "dynamic"):
        assert [f"{limit / 10_000:.2f}" for limit in quote[kind]] == [
            shown[f"{kind}_low"],
            shown[f"{kind}_high"],
        ]


async def test_an_auction_shows_its_indicative_price_and_never_its_random_end(serve):
    x = await serve(auctions={"random_end_seconds": 600, "random_seed": 1})
    x.ops.command("call-auction", symbol=AMX, seconds=120)
    x.alfa.order(BUY, 300, "20.05")
    x.beta.order(SELL, 100, "20.05")
    assert x.state.market.instruments[AMX].standing.call.end > (NINE + 121) * SECOND
    auction = (await x.visit().look(SYMBOL))["auction"]
    assert auction == {"end": NINE + 120, "base": 200_000, "price": 200_500, "volume": 100, "surplus": 200}


def make_news(x):
    x.trade(100, "20.00")
    x.trade(100, "20.80")
    x.alfa.order(BUY, 100, "20.00")
    x.ops.command("set-filter", member="ALFA", max_quantity=500, until="2026-12-30T00:00:00")
    x.ops.command("review-trades", member="BETA", cause="a stray algorithm")
    x.ops.command("cancel-trade", trade=1, reason="system-failure")


async def test_the_public_is_sent_no_staff_panel_and_no_members_name(x):
    make_news(x)
    seen_by_staff = await see_all(await x.staff(), STAFF)
    assert "member: ALFA" in json.dumps(seen_by_staff["staff-notices"])
    assert [(row["trade"], row["buyer"]) for row in seen_by_staff["claims"][0]["rows"]] == [(2, "BETA")]
    seen = await see_all(x.visit(), PUBLIC)
    assert len(seen["notices"]) == 2
    assert [member for member in MEMBERS if member in json.dumps(seen).upper()] == []
    prier = await x.visit().watch(*STAFF, "session")
    await prier.until("session")
    x.clock("09:01:00")
    await prier.until("session", lambda session: session["time"] == NINE + 60)
    assert list(prier.panels) == ["session"]


async def test_watching_journals_nothing_and_changes_nothing(x):
    make_news(x)
    staff = await x.staff()
    before = (x.store.journal.position, image(x))
    await see_all(staff, STAFF)
    await see_all(staff, PUBLIC)
    assert (x.store.journal.position, image(x)) == before


async def test_a_page_is_shown_nothing_of_a_round_until_it_is_durable(x):
    watcher = await x.visit().watch("totals")
    await watcher.until("totals")
    x.alfa.order(SELL, 100, "20.00")
    beta = x.beta
    x.rounds._hold()  # as if the round before were slow to store
    beta.feed(beta.encode("D", beta.order_fields(BUY, 100, "20.00")))
    x.venue.settle()
    waiting = asyncio.create_task(watcher.until("totals", lambda totals: totals["trades"] == 1))
    await asyncio.sleep(0.2)
    assert (x.state.tape.trades, waiting.done()) == (1, False)
    x.rounds._release_held()
    x.commit()
    await waiting


async def test_a_panel_is_read_once_for_all_pages_and_sent_only_when_it_changes(x, monkeypatch):
    reads, read = Counter(), Panels.read
    first = await x.visit().watch("totals", "session")
    others = [await x.visit().watch("totals") for _ in range(5)]
    await first.until("session")
    await first.until("totals")
    monkeypatch.setattr(Panels, "read", lambda self, name: reads.update([name]) or read(self, name))
    await asyncio.sleep(0.1)
    for _ in range(3):
        x.trade(100, "20.00")
    assert {name: panel["trades"] for name, panel in (await first.socket.receive_json()).items()} == {
        "totals": 3
    }
    for other in others:
        await other.until("totals", lambda totals: totals["trades"] == 3)
    assert abs(reads["totals"] - reads["session"]) <= 1


async def test_a_page_that_stops_reading_delays_nobody_and_then_skips_to_the_present(x, monkeypatch):
    counter = iter(range(10**6))
    monkeypatch.setattr(public, "count_symbols", lambda market: [next(counter), "x" * 1_000_000])
    slow = await x.visit().watch("totals")
    transport = slow.socket._response.connection.transport
    transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65_536)
    transport.pause_reading()
    await (await x.visit().watch("totals")).until("totals", lambda totals: totals[0] >= 30)
    transport.resume_reading()
    numbers = []
    await slow.until("totals", lambda totals: numbers.append(totals[0]) or totals[0] >= 30)
    assert len(numbers) < 15


async def test_a_fault_in_one_panel_stops_neither_the_others_nor_trading(x, monkeypatch):
    monkeypatch.setattr(public, "count_symbols", lambda market: 1 / 0)
    watcher = await x.visit().watch("totals", SYMBOL, "symbol:NADA", "board:-1", "board:" + "9" * 90)
    x.trade(100, "20.00")
    await watcher.until(SYMBOL, lambda quote: quote["volume"] == 100)
    assert await watcher.until("symbol:NADA") is None


async def test_a_cancelled_trade_leaves_the_chart(x, monkeypatch):
    monkeypatch.setattr(candles, "_TRADES_AT_ONCE", 2)
    for price in ("20.00", "20.50", "19.90"):
        x.trade(100, price)
    watcher = await x.visit().watch(CHART)
    chart = await watcher.until(CHART, lambda chart: chart["is_whole"])
    assert chart["candles"] == [[NINE, 200_000, 205_000, 199_000, 199_000, 300]]
    x.ops.command("cancel-trade", trade=2, reason="system-failure")
    await watcher.until(CHART, lambda c: c["candles"] == [[NINE, 200_000, 200_000, 199_000, 199_000, 200]])


def test_candles_widen_to_stay_few_and_agree_with_the_trades():
    draws, row, trades = random.Random(1), candles.Candles(), []
    for second in sorted(draws.choices(range(NINE, NINE + 23_400), k=3000)):
        trades.append((second, draws.randrange(1000), draws.randrange(1, 100)))
        row.add(second * SECOND, *trades[-1][1:])
        assert len(row.rows) <= candles.MOST_CANDLES
    assert row.width == 300
    for start, *figures in row.rows:
        _, prices, volumes = zip(*(trade for trade in trades if 0 <= trade[0] - start < 300), strict=True)
        assert figures == [prices[0], max(prices), min(prices), prices[-1], sum(volumes)]


async def test_a_links_health_has_its_traffic_and_its_refusals(x):
    x.alfa.try_order(BUY, 100, "20.001")
    links = {link["link"]: link for link in (await (await x.staff()).look("links"))["links"]}
    facts = ("connected", "received", "sent", "refusals")
    assert [links["ALFA1"][fact] for fact in facts] == [True, 3, 3, {"tick": 1}]
    assert [links["BETA1"][fact] for fact in facts] == [False, 0, 0, {}]
