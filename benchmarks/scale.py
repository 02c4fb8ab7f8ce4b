"""How cost, pauses and memory grow with the size of the market.

Run `python benchmarks/scale.py [PART ...]` on a compiled install. All the parts take about five minutes, and
`day` needs 3 GB of memory and 6 GB of disk.
"""

import os
import selectors
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from multiprocessing import Process
from statistics import median
from threading import Timer

import simplefix
from rig import OPERATORS, Exchange, exchange, symbol_names

from remate.engine.book.levels import BookSide
from remate.engine.orders.order import Duration, Order, Owner, Side

NO_SNAPSHOTS = {"journal": {"snapshot_megabytes": 1_000_000}}
TURNS = 7
REQUESTS = 40_000


def cost(running: Exchange, *options: object) -> tuple[float, float]:
    """Microseconds a request: of the exchange's processor, and in all."""
    before = running.processor_seconds
    run = running.drive("--orders", REQUESTS, *options)
    return (running.processor_seconds - before) / REQUESTS * 1e6, 1e6 / run["requests_per_s"]


def compare(what: str, small: Exchange, large: Exchange, a_link: int = 0) -> None:
    """In turns, so that both meet the same machine. 1,000 requests are in flight, or `a_link` on each."""
    turns = [
        [cost(each, "--seed", seed, "--window", a_link * each.links or 1000) for each in (small, large)]
        for seed in range(1, TURNS + 1)
    ]
    own, whole = (median(second[at] / first[at] for first, second in turns) - 1 for at in (0, 1))
    print(f"{what}: {own:+.0%} of the exchange's processor, {whole:+.0%} in all")


def resting() -> None:
    with exchange(NO_SNAPSHOTS) as small, exchange(NO_SNAPSHOTS) as large:
        for running in (small, large):
            running.drive("--rest", "--orders", 100_000)
        before = large.memory
        large.drive("--rest", "--orders", 900_000)
        print(f"a resting order: {(large.memory - before) / 900_000:.0f} bytes")
        compare("100,000 to 1,000,000 resting orders", small, large)


def symbols() -> None:
    with exchange(NO_SNAPSHOTS, symbols=40) as small, exchange(NO_SNAPSHOTS, symbols=4000) as large:
        compare("40 to 4,000 symbols", small, large)


def links() -> None:
    with exchange(NO_SNAPSHOTS, links=10) as small, exchange(NO_SNAPSHOTS, links=100) as large:
        compare("10 to 100 links, 100 requests in flight on each", small, large, a_link=100)
        compare("10 to 100 links, 1,000 requests in flight in all", small, large)


def level() -> None:
    """Taking an order from the middle of a level, and adding one at its end."""
    costs = []
    for count in (10, 100_000):
        side, owner = BookSide(Side.BUY), Owner("M0", "L0", 0)
        orders = [Order(owner, "", "", "S", Side.BUY, 100, 200_000, Duration.DAY, None) for _ in range(count)]
        for order in orders:
            side.add(order)
        middle, began = orders[count // 2 - 4 : count // 2 + 4] * 50_000, time.perf_counter()
        for order in middle:
            side.remove(order)
            side.add(order)
        costs.append((time.perf_counter() - began) / len(middle) * 1e6)
    print(f"a cancel in a level of 10 and of 100,000: {costs[0]:.3f} and {costs[1]:.3f} µs")


def log_on(running: Exchange, link: str, number: int, *more: tuple[int, object]) -> socket.socket:
    peer = socket.create_connection(("127.0.0.1", running.process.ports[0]))
    fields = [(98, 0), (108, 0), (553, OPERATORS[0]), (554, running.passwords[OPERATORS[0]]), *more]
    peer.sendall(encode(link, number, "A", fields))
    return peer


def encode(link: str, number: int, kind: str, fields: list[tuple[int, object]]) -> bytes:
    message, now = simplefix.FixMessage(), f"{datetime.now(UTC):%Y%m%d-%H:%M:%S}"
    for tag, value in [(8, "FIX.4.4"), (35, kind), (49, link), (56, "BMV"), (34, number), (52, now), *fields]:
        message.append_pair(tag, value)
    return bytes(message.encode())


def read_forever(peers: list[socket.socket]) -> None:
    os.nice(5)
    with selectors.DefaultSelector() as selector:
        for peer in peers:
            selector.register(peer, selectors.EVENT_READ)
        while all(key.fileobj.recv(1 << 20) for key, _ in selector.select()):
            pass


@contextmanager
def reading(peers: list[socket.socket]) -> Iterator[None]:
    reader = Process(target=read_forever, args=(peers,))
    reader.start()
    try:
        yield
    finally:
        reader.kill()
        for peer in peers:
            peer.close()


def subscribers() -> None:
    names = [(55, symbol) for symbol in symbol_names(4)]
    request = [(262, "all"), (263, 1), (264, 0), (267, 3), (269, 0), (269, 1), (269, 2), (146, 4), *names]
    with exchange(NO_SNAPSHOTS, watchers=50) as running:
        peers = [log_on(running, f"W{number}", 1) for number in range(50)]
        for number, peer in enumerate(peers):
            peer.sendall(encode(f"W{number}", 2, "V", request))
        with reading(peers):
            time.sleep(1)
            rate = median(1e6 / cost(running, "--seed", seed)[1] for seed in (1, 2, 3))
            print(f"fifty subscribers to every symbol: {rate:,.0f} requests/s")


def paced(running: Exchange, what: str) -> None:
    run = running.drive("--mode", "rate", "--rate", 20_000, "--orders", 200_000, links=2)
    figures = ", ".join(f"{name} {run[f'{name}_us'] / 1000:.2f}" for name in ("p50", "p99", "p999", "max"))
    print(f"20,000 requests/s, synced, {what}: {figures} ms")


def pauses() -> None:
    with exchange(NO_SNAPSHOTS) as running:
        paced(running, "an empty book")
    with exchange(NO_SNAPSHOTS, links=4) as running:
        running.drive("--rest", "--orders", 1_000_000)
        paced(running, "a million resting")
        # A number far ahead logs on without a reset, and a ResendRequest is answered whatever the gap.
        peer = log_on(running, "L2", 10**7)
        with reading([peer]):
            asking = Timer(3, peer.sendall, [encode("L2", 10**7 + 1, "2", [(7, 1), (16, 0)])])
            asking.start()
            paced(running, "and a resend of 250,000 messages")
    with exchange({"journal": {"snapshot_megabytes": 16}}) as running:
        running.drive("--rest", "--orders", 1_000_000)
        paced(running, "a million resting, and snapshots")


def day() -> None:
    with exchange() as running:
        before = running.memory
        running.drive("--orders", 10_000_000)
        print(f"10 million requests: {(running.memory - before) / 1e7:.0f} bytes a request")
        running.process.kill()
        print(f"restart after kill -9 at full speed: {running.start():.1f} s")
        running.process.child.terminate()
        running.process.child.wait()
        print(f"restart after a clean stop: {running.start():.1f} s")


PARTS = {part.__name__: part for part in (resting, symbols, links, level, subscribers, pauses, day)}

if __name__ == "__main__":
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
