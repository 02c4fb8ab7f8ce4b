import socket
import struct
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from remate.server.http import MOST_CONNECTIONS
from support.market import PASSWORD
from support.peer import BUY, SELL

LOGON = {98: 0, 108: 30, 553: "alfa-op", 554: PASSWORD}


def orders(peer, count):
    return b"".join(peer.encode("D", peer.order_fields(BUY, 100, "19")) for _ in range(count))


def bulk(peer):
    """Asks for more than the sockets between the two can hold."""
    return b"".join(peer.encode("H", {11: "x" * 60_000, 55: "AMX B", 54: BUY}) for _ in range(250))


def wait_until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def secure(x, comp_id, client):
    peer = x.connect(comp_id, tls=client)
    assert peer.logon()[35] == "A"
    return peer


def test_a_burst_of_many_turns_is_answered_in_order_even_after_a_half_close(serve):
    alfa = serve().connect("ALFA1")
    alfa.write(alfa.encode("A", LOGON) + orders(alfa, 5000))
    alfa.socket.shutdown(socket.SHUT_WR)
    assert [m.pick(34, 150) for m in alfa.read_all()[1:]] == [(str(n), "0") for n in range(2, 5002)]


def test_a_half_close_does_not_lose_the_answer_to_a_password_check(serve):
    alfa = serve().alfa
    alfa.send("BE", {923: "a", 924: 3, 553: "alfa-op", 554: PASSWORD, 925: "another long password"})
    alfa.socket.shutdown(socket.SHUT_WR)
    assert [m.pick(35, 926) for m in alfa.read_all()] == [("BF", "5")]


def test_a_message_past_the_size_limit_gets_a_logout_that_says_so(serve):
    alfa = serve(max_message_bytes=512).alfa
    assert alfa.ask("0", {112: "x" * 400}) == []
    alfa.send("0", {112: "x" * 500_000})
    assert [m.code for m in alfa.read_all()] == ["too-large"]


def test_peers_that_vanish_at_any_moment_harm_nobody(serve):
    x = serve()
    for number in range(300):
        peer = x.connect("ALFA2")
        peer.send("A", LOGON | {141: "Y"} | ({553: "nobody"} if number % 3 else {}))
        if number % 2:
            peer.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        peer.close()
    x.trade(100, "20")


def test_the_oldest_idler_makes_room_and_a_member_is_never_evicted(serve):
    x = serve(max_pending_connections=3, logon_seconds=60)
    alfa = x.alfa
    idlers = [x.connect("GAMA1") for _ in range(10)]
    assert x.beta.sync() == alfa.sync() == []
    assert [idler.read() for idler in idlers[:8]] == [None] * 8
    assert idlers[8].logon()[35] == "A"


def test_tls_carries_trading_and_bounds_those_who_never_finish(serve, tls):
    network, client = tls
    x = serve(**network, logon_seconds=1)
    alfa = secure(x, "ALFA1", client)
    plain, no_handshake, no_logon = x.connect("BETA1"), x.connect("BETA1"), x.connect("BETA1", tls=client)
    plain.send("A", LOGON)
    with suppress(ConnectionResetError):
        assert b"FIX" not in plain.socket.recv(1000)
    alfa.write(orders(alfa, 3000))
    assert len(alfa.sync()) == 3000
    assert no_handshake.read() is no_logon.read() is None
    assert [m[35] for m in alfa.logout()] == ["5"]


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="counts open files in /proc")
def test_evicted_handshakes_leave_no_file_open(serve, tls):
    network, client = tls
    x = serve(**network, max_pending_connections=2, logon_seconds=60)
    files = Path(f"/proc/{x.process.pid}/fd")
    secure(x, "ALFA1", client)
    before = len(list(files.iterdir()))
    for _ in range(200):
        x.connect("GAMA1")
    secure(x, "BETA1", client)
    wait_until(lambda: len(list(files.iterdir())) <= before + 2)


@pytest.mark.parametrize("is_secure", [False, True], ids=["plain", "tls"])
def test_a_stalled_reader_holds_nobody_up_and_is_dropped(serve, tls, is_secure):
    network, client = tls if is_secure else ({}, None)
    x = serve(**network, stall_seconds=1)
    alfa, beta = secure(x, "ALFA1", client), secure(x, "BETA1", client)
    order = alfa.order(BUY, 100, "20")
    with suppress(OSError):  # on a slow machine it is dropped before it has written all
        alfa.write(bulk(alfa))
    assert beta.fills(beta.order(SELL, 100, "20")) == [(100, 20)]
    wait_until(lambda: "it stopped reading" in x.log())
    back = x.connect("ALFA1", tls=client)
    back.logon({141: "Y"})
    assert back.ask("H", {11: order[11], 55: order[55], 54: BUY})[0][39] == "2"


def test_a_large_resend_waits_for_its_reader_while_others_trade(serve):
    x = serve()
    alfa = x.alfa
    order = alfa.order(BUY, 100, "20")
    with ThreadPoolExecutor(1) as writer:
        writer.submit(alfa.write, bulk(alfa))
        numbers = [alfa.read()[34] for _ in range(250)]
    alfa.send("2", {7: numbers[0], 16: 0})
    first = alfa.read()
    assert x.beta.fills(x.beta.order(SELL, 100, "20")) == [(100, 20)]
    *replay, fill = first, *alfa.sync()
    assert [m.pick(34, 43) for m in replay] == [(number, "Y") for number in numbers]
    assert fill.pick(37, 150, 43) == (order[37], "F", None)


def test_idle_http_connections_are_bounded_and_health_still_answers(serve):
    address = ("127.0.0.1", serve().http_port)
    with ExitStack() as stack:
        idlers = [stack.enter_context(socket.create_connection(address, 20)) for _ in range(MOST_CONNECTIONS)]
        health = build_opener(ProxyHandler({})).open
        for _ in range(2):
            assert stack.enter_context(health(f"http://127.0.0.1:{address[1]}/health")).status == 200
            stack.enter_context(socket.create_connection(address, 20))
        assert idlers[0].recv(1) == b""
