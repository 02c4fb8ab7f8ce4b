"""One peer does its worst to an exchange whose memory is capped, while two members go on trading."""

import re
import resource
import socket
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from statistics import median

import pytest

from remate.gateway.session.gap import MOST_BYTES, MOST_MESSAGES
from support.market import AMX, PASSWORD
from support.peer import BUY

pytestmark = [
    pytest.mark.timeout(1800),
    pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="reads memory from /proc"),
]

MIB = 1 << 20
CAP = 256 * MIB
NUMBER = re.compile(rb"\x0135=(\w+)\x0149=BMV\x0156=\w+\x0134=(\d+)\x01")


def peak_memory(x):
    return int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{x.process.pid}/status").read_text())[1]) // 1024


@contextmanager
def capped_and_trading(x):
    """Yields a list, for what the test has to add to the report."""
    resource.prlimit(x.process.pid, resource.RLIMIT_DATA, (CAP, CAP))
    waits, facts, is_over = [], [], False

    def trade():
        while not is_over:
            start = time.monotonic()
            x.trade(100, "40.00", "BOLSA A")
            waits.append(time.monotonic() - start)
            x.alfa.seen.clear()
            time.sleep(0.02)

    x.trade(100, "40.00", "BOLSA A")
    before, start = peak_memory(x), time.monotonic()
    with ThreadPoolExecutor(1) as members:
        trading = members.submit(trade)
        try:
            yield facts
        finally:
            is_over = True
    trading.result()
    print(
        f"\n{'; '.join(facts)}; {time.monotonic() - start:.0f} s; memory {before} to {peak_memory(x)} MiB;",
        f"{len(waits)} trades, median {median(waits) * 1000:.0f} ms, slowest {max(waits) * 1000:.0f} ms",
    )
    assert x.stop() == 0
    assert not re.search("Traceback|MemoryError|snapshot failed", x.log())


def skim(peer, first, count, kind):
    """Reads so many messages of one kind, numbered from `first`, and keeps none. Returns their size."""
    rest, size, expected = b"", 0, first
    while expected < first + count:
        data = peer.socket.recv(MIB)
        assert data, f"closed before message {expected}"
        size += len(data)
        whole, _, rest = (rest + data).rpartition(b"\x0110=")
        found = NUMBER.findall(whole)
        assert found == [(kind, b"%d" % number) for number in range(expected, expected + len(found))]
        expected += len(found)
    return size


def quiet_peer(x):
    """It is sent no heartbeats, and owes none."""
    peer = x.connect("GAMA1")
    assert peer.logon({108: 0})[35] == "A"
    return peer


@pytest.mark.parametrize("trickles", [False, True], ids=["idle", "trickling"])
def test_connections_that_never_log_on_are_bounded_and_closed(spawn, size, trickles):
    count, seconds = size(300, 1000), size(1, 10)
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 65_536), hard))
    x = spawn(network={"logon_seconds": seconds})
    with capped_and_trading(x) as facts, ExitStack() as stack:
        lines = {stack.enter_context(socket.create_connection(("127.0.0.1", x.port))) for _ in range(count)}
        assert x.gama.sync() == []
        assert len(still_open(lines, b"")) <= 256
        deadline, piece = time.monotonic() + seconds + 20, b"8=FIX.4.4\x019=65000\x0135=A\x01" + b"x" * 60_000
        while lines := still_open(lines, piece if trickles else b""):
            assert time.monotonic() < deadline
            piece = b"x"
            time.sleep(0.1)
        facts.append(f"{count} {'trickling' if trickles else 'idle'} connections")


def still_open(lines, piece):
    left = set()
    for line in lines:
        try:
            line.send(piece)
            assert line.recv(1, socket.MSG_DONTWAIT) == b""
        except BlockingIOError:
            left.add(line)
        except ConnectionError:
            pass
    return left


def test_a_flood_of_wrong_passwords_waits_its_turn_off_the_loop(spawn, size):
    """With no lock-out, every guess costs a real Argon2 hash of 19 MiB."""
    x = spawn(access={"max_wrong_passwords": 0}, operators={"gama-op": {"password": PASSWORD}})
    answers = Counter()
    with capped_and_trading(x) as facts:
        for _ in range(size(1, 10)):
            guessers = [x.connect("GAMA1") for _ in range(size(20, 500))]
            for guesser in guessers:
                with suppress(ConnectionError):
                    guesser.send("A", {98: 0, 108: 30, 553: "gama-op", 554: "a wrong password"})
            for guesser in guessers:
                answers[getattr(guesser.read(), "code", "closed")] += 1
                guesser.close()
        assert {"credentials"} <= set(answers) <= {"credentials", "closed"}
        assert x.gama.sync() == []
        facts.append(f"{answers.total()} wrong passwords, {answers['credentials']} of them hashed")


def test_a_stalled_subscriber_costs_no_memory_and_then_misses_nothing(spawn, size):
    x = spawn(network={"stall_seconds": 1800})
    subscriptions, changes = 200, size(100, 15_000)
    with capped_and_trading(x) as facts:
        subscriber, mover = quiet_peer(x), x.link("ALFA2")
        for _ in range(subscriptions):
            subscriber.snapshot("0", AMX, mode=1)
        for _ in range(changes):
            mover.order(BUY, 100, "19.00")
        owed = skim(subscriber, int(subscriber.seen[-1][34]) + 1, subscriptions * changes, b"X")
        assert owed > size(0, CAP)
        facts.append(f"{subscriptions * changes} updates owed, {owed // MIB} MiB")


def test_a_long_resend_is_read_from_the_journal_a_piece_at_a_time(spawn, size):
    x = spawn()
    orders, requests = size(200, 1000), size(100, 1000)
    with capped_and_trading(x) as facts:
        peer = quiet_peer(x)
        peer.write(b"".join(peer.encode("D", peer.order_fields(BUY, 100, "19.00")) for _ in range(orders)))
        first = int([peer.read() for _ in range(orders)][-1][34]) + 1
        for number in range(requests):
            peer.send("AF", {584: "all of this link's open orders", 585: 7})
            skim(peer, first + number * orders, orders, b"8")
        start = time.monotonic()
        peer.send("2", {7: first, 16: 0})
        resent = skim(peer, first, orders * requests, b"8")
        assert resent > size(0, CAP)
        facts.append(f"{orders * requests} resent, {resent // MIB} MiB in {time.monotonic() - start:.1f} s")


def test_a_gap_that_is_never_filled_ends_each_session_at_the_limit(spawn, size):
    x, sent, sessions = spawn(), 0, size(1, 20)
    with capped_and_trading(x) as facts:
        for count, text in [(MOST_MESSAGES + 1, "x"), (MOST_BYTES // 60_000 + 1, "x" * 60_000)] * sessions:
            peer = x.connect("GAMA1")
            peer.logon({141: "Y"})
            peer.seq += 1
            for _ in range(count):
                peer.send("0", {112: text})
            assert [(m[35], m.code) for m in peer.read_all()] == [("2", None), ("5", "gap-limit")]
            sent += count * len(text)
        facts.append(f"{2 * sessions} gaps, {sent // MIB} MiB")
