from support.cluster import resent
from support.disk import snapshots, wait_until
from support.peer import BUY
from support.process import run
from support.wire import at

SMALL = {"snapshot_megabytes": 1, "lease_milliseconds": 1000}


def test_an_empty_disk_and_a_stale_one_catch_up_once_the_stream_is_trimmed(start_nats, node):
    nats = start_nats(more="max_payload: 16384")  # far less than a round of this load
    first = node(nats, SMALL).becomes("ok")
    alfa = first.alfa
    alfa.order(BUY, 100, "19.00")
    stale = node(nats, SMALL).becomes("standby")
    assert stale.stop() == 0
    for _ in range(5):
        alfa.write(b"".join(alfa.encode("D", alfa.order_fields(BUY, 100, "19.00")) for _ in range(1000)))
        alfa.sync()
    alfa.sync()  # a snapshot begins with the round after the one that made it due
    wait_until(lambda: "archived" in first.log())
    assert nats.stream("remate_journal")["first_seq"] > 60
    last = alfa.order(BUY, 100, "19.00")
    sent = [m.pick(34, 11, 17) for m in alfa.seen if m[35] == "8"]

    stale.start()
    empty = node(nats, SMALL)
    for one in (stale, empty):
        one.becomes("standby")
        assert "catching up from the archive" in one.log()
        assert one.journal() == first.journal()
    assert snapshots(empty)[0].read_bytes() == snapshots(first)[0].read_bytes()
    stale.kill()
    assert first.stop() == 0
    alfa = empty.succeeds(first).alfa
    assert [m.pick(34, 11, 17) for m in resent(alfa)] == sent
    assert alfa.cancel(last)[150] == "4"
    assert alfa.depth(BUY) == at((500_100, "19.00"))


def test_a_single_exchange_joins_nats_and_its_folder_is_then_guarded(start_nats, node, launch):
    nats, alone, other = start_nats(), launch(), launch()
    alone.alfa.order(BUY, 100, "19.00")
    other.alfa.order(BUY, 100, "18.00")
    alone.stop()
    other.stop()
    first = node(nats, data=alone.data).becomes("ok")
    second, stranger = node(nats), node(nats, data=other.data)
    assert stranger.wait_for_exit() == 2
    assert "its journal is not the one that NATS" in stranger.log()
    second.becomes("standby")
    assert first.stop() == 0
    assert second.becomes("ok").beta.depth(BUY) == at((100, "19.00"))

    after_a_loss = node(start_nats(), data=first.data)
    without_nats = run("serve", "--config", alone.folder / "exchange.toml", "--data", first.data)
    assert without_nats.returncode == 2
    assert "is a copy of a journal on NATS" in without_nats.stderr
    assert after_a_loss.wait_for_exit() == 2
    assert "NATS no longer has the journal" in after_a_loss.log()
    (after_a_loss.data / "replicated").unlink()
    assert after_a_loss.start().becomes("ok").beta.depth(BUY) == at((100, "19.00"))
