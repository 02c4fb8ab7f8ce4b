import re
from pathlib import Path

from prometheus_client.parser import text_string_to_metric_families

from support.disk import frames
from support.market import AMX, MEMBERS
from support.peer import BUY
from support.staff import knock


async def scrape(x):
    async with x.visit().http.get("/metrics") as answer:
        text = await answer.text()
    assert not any(member in text.upper() for member in MEMBERS)
    samples = (sample for family in text_string_to_metric_families(text) for sample in family.samples)
    return {
        (sample.name.removeprefix("remate_"), *sample.labels.values()): sample.value for sample in samples
    }


def labelled(metrics, name):
    return {key[1]: value for key, value in metrics.items() if key[0] == name and value}


async def test_orders_trades_phases_and_events_are_counted(x):
    x.trade(100, "20.00")
    x.ops.command("suspend", symbol=AMX, reason="review")
    knock(x, "GAMA1", password="wrong")
    metrics = await scrape(x)
    assert (metrics["orders_total",], metrics["trades_total",]) == (2, 1)
    assert labelled(metrics, "symbols") == {"continuous": 5, "suspended": 1}
    assert labelled(metrics, "session_phase") == {"continuous": 1}
    assert labelled(metrics, "links_connected") == {"trading": 2, "admin": 1}
    events = {"logged on": 3, "staff command": 1, "wrong password": 1, "logon refused": 1}
    assert labelled(metrics, "events_total") == events


async def test_refusals_are_counted_by_code_whichever_message_carries_them(x):
    for peer in (x.alfa, x.beta):
        peer.try_order(BUY, 100, "20.001")
    refused = x.alfa.try_order(BUY, 100, "20.00", "NADA")
    x.alfa.cancel(refused, {55: AMX})
    x.ops.try_order(BUY, 100, "20.00")
    x.alfa.ask("D", {11: "bare"})
    codes = {"tick": 2, "unknown-symbol": 1, "unknown-order": 1, "role": 1, "tag-missing": 1}
    assert labelled(await scrape(x), "refusals_total") == codes


async def test_each_message_is_counted_and_timed_once_across_a_reset_of_its_numbers(x):
    alfa, rounds_before = x.alfa, len(frames(x)) - 1
    alfa.write(b"".join(alfa.encode("D", alfa.order_fields(BUY, 100, "20.00")) for _ in range(10)))
    alfa.close()
    assert knock(x, "ALFA1") is None
    metrics = await scrape(x)
    assert labelled(metrics, "messages_received_total") == {"trading": 12}
    assert labelled(metrics, "messages_sent_total") == {"trading": 12}
    assert metrics["latency_seconds_count",] == metrics["latency_seconds_bucket", "+Inf"] == 12
    assert [metrics["round_messages_bucket", bound] for bound in ("1.0", "4.0", "16.0")] == [2, 2, 3]
    assert metrics["journal_sync_seconds_count",] == len(frames(x)) - rounds_before
    assert 0 < metrics["journal_sync_seconds_sum",] < metrics["latency_seconds_sum",] + 1
    assert metrics["journal_bytes_total",] == frames(x)[-1].end


async def test_what_a_link_has_not_read_shows_as_a_queue(x):
    x.alfa.send("1", {112: "unread"})
    assert labelled(await scrape(x), "outbound_queue_batches") == {"trading": 1}


async def test_the_manual_lists_every_metric(x):
    async with x.visit().http.get("/metrics") as answer:
        names = re.findall(r"# TYPE (remate_\w+)", await answer.text())
    manual = (Path(__file__).parents[2] / "docs/console.md").read_text("utf-8")
    assert set(re.findall(r"`(remate_\w+)`", manual)) == set(names)
