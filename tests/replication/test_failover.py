import re
import select
import signal
import socket
import threading
from contextlib import suppress
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest

from support.cluster import frozen, resent
from support.disk import wait_until
from support.market import LISTINGS
from support.peer import BUY, SELL
from support.process import run
from support.wire import at


def is_silent(peer, seconds=0.3):
    return not select.select([peer.socket], [], [], seconds)[0]


def test_a_standby_takes_over_from_a_primary_killed_under_load_and_members_miss_nothing(start_nats, node):
    nats = start_nats(3)
    first = node(nats).becomes("ok")
    second = node(nats).becomes("standby")
    with pytest.raises(HTTPError, match="503"):
        urlopen(f"http://127.0.0.1:{second.http_port}/health")
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", second.port))
    sell = first.beta.order(SELL, 1_000_000, "20.00")
    first.beta.logout()
    alfa = first.alfa

    def flood():
        with suppress(OSError):
            while True:
                alfa.send("D", alfa.order_fields(BUY, 100, "20.00"))

    flooding = threading.Thread(target=flood)
    flooding.start()
    before = [alfa.read() for _ in range(500)]
    first.process.kill()
    before += alfa.read_all()
    flooding.join()

    second.succeeds(first)
    alfa = second.alfa
    asked = alfa.read()  # for the orders that never reached the journal
    assert asked[35] == "2"
    alfa.send("4", {123: "Y", 36: alfa.seq}, {34: asked[7], 43: "Y", 122: asked[52]})
    again = resent(alfa)
    assert [m.pick(34, 11, 17) for m in again[: len(before)]] == [m.pick(34, 11, 17) for m in before]
    bought = [m[527] for m in again if m[150] == "F"]
    assert [m[527] for m in resent(second.beta) if m[150] == "F"] == bought
    assert second.beta.depth(SELL) == at((1_000_000 - 100 * len(set(bought)), "20.00"))
    assert second.beta.cancel(sell)[150] == "4"

    first.kill()
    first.start().becomes("standby")
    assert second.stop() == 0
    assert first.succeeds(second).beta.depth(SELL) == []
    assert first.journal().startswith(second.journal())


def test_a_primary_that_is_frozen_and_woken_releases_nothing_more(start_nats, node):
    nats = start_nats()
    first = node(nats).becomes("ok")
    # Its files lack a symbol that will have an order, and the market must go on all the same.
    second = node(nats, listings=re.sub("BOLSA A.*\n", "", LISTINGS)).becomes("standby")
    first.beta.order(BUY, 100, "40.00", "BOLSA A")
    alfa = first.alfa
    alfa.sync()
    with frozen(first.process):
        alfa.send("D", alfa.order_fields(BUY, 700, "19.00"))
        second.becomes("ok").gama.order(BUY, 100, "19.50")
    assert alfa.read_all() == []
    assert first.wait_for_exit() == 1
    assert "another node has taken over" in first.log()
    assert second.gama.depth(BUY) == at((100, "19.50"))
    assert second.gama.depth(BUY, "BOLSA A") == at((100, "40.00"))
    assert "the former settings stay" in second.log()
    assert second.journal().startswith(first.journal())


def test_nothing_leaves_while_nats_is_silent_and_all_of_it_once_afterwards(start_nats, node):
    nats = start_nats()
    x = node(nats, {"lease_milliseconds": 600}).becomes("ok")
    alfa, beta = x.alfa, x.beta
    old = alfa.order(BUY, 100, "19.00")
    stored = x.journal()
    with frozen(nats.servers["nats-1"].child):
        alfa.send("D", alfa.order_fields(BUY, 200, "20.00"))
        alfa.send("2", {7: 1, 16: 0})
        assert is_silent(alfa)
        beta.send("D", beta.order_fields(SELL, 200, "20.00"))
        x.becomes("stalled")
        assert is_silent(alfa)
        assert is_silent(beta, 0)
        assert x.journal() == stored
    reports = [m.pick(150, 38, 43) for m in alfa.sync() if m[35] == "8"]
    assert reports[:3] == [("0", "200", None), ("0", old[38], "Y"), ("0", "200", "Y")]
    assert [m[150] for m in beta.sync()] == ["0", "F"]
    assert [m[150] for m in resent(alfa)] == ["0", "0", "F"]
    assert x.stop() == 0


@pytest.mark.parametrize("flags", [[], pytest.param(["--with-nats-leader"], marks=pytest.mark.slow)])
def test_the_rehearsal_reports_the_gap_and_loses_nothing(flags):
    result = run("failover", *flags)
    assert re.search(r"Trading again after \d+\.\d\d s.*\n.* 0 lost, 0 doubled", result.stdout), result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSTOP])
@pytest.mark.parametrize("is_leader", [True, False])
def test_the_primary_rides_out_the_loss_of_one_nats_server(start_nats, node, is_leader, how):
    nats = start_nats(3)
    first = node(nats).becomes("ok")
    second = node(nats).becomes("standby")
    first.trade(100, "20.00")
    leader = nats.stream("remate_journal")["leader"]
    victim = next(server for name, server in nats.servers.items() if (name == leader) == is_leader)
    victim.child.send_signal(how)
    first.trade(100, "20.00")
    wait_until(lambda: second.journal() == first.journal())
    second.becomes("standby")


@pytest.mark.slow
def test_without_a_majority_the_primary_stops_and_trading_resumes_when_nats_does(start_nats, node):
    nats = start_nats(3)
    first = node(nats).becomes("ok")
    second = node(nats).becomes("standby")
    alfa = first.alfa
    alfa.order(BUY, 100, "19.00")
    leader = nats.stream("remate_journal")["leader"]
    followers = [server for name, server in nats.servers.items() if name != leader]
    for server in followers:
        server.kill()
    alfa.send("D", alfa.order_fields(BUY, 100, "18.00"))
    assert first.process.wait(40) == 1
    assert alfa.read_all() == []
    for server in followers:
        server.start()
    assert second.becomes("ok").beta.depth(BUY)[:1] == at((100, "19.00"))
