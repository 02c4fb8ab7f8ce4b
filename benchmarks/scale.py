"""How cost, pauses and memory grow with the size of the market.

Run `python benchmarks/scale.py [PART ...]` on a compiled install. All the parts take about five minutes, and
`day` needs 8 GB of memory and as much disk.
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
from rig import PASSWORD, Exchange, drive, exchange, symbol_names

from remate.engine.book.levels import BookSide
from remate.engine.orders.order import Duration, Order, Owner, Side

NO_SNAPSHOTS = "[journal]\nsnapshot_megabytes = 1_000_000"
LOGON: list[tuple[int, object]] = [(98, 0), (108, 0), (553, "op0"), (554, PASSWORD)]


def cost(running: Exchange, links: int = 2, symbols: int = 4) -> float:
    """Microseconds a request, synced: the median of three runs of 100,000."""
    runs = [drive(running.port, "--seed", seed, links=links, symbols=symbols) for seed in (1, 2, 3)]
    return 1e6 / float(median(run["requests_per_s"] for run in runs))


def compare(what: str, small: float, large: float) -> None:
    print(f"{what}: {small:.2f} and {large:.2f} µs, {large / small - 1:+.0%}")


def resting() -> None:
    costs = []
    for orders in (100_000, 1_000_000):
        with exchange(NO_SNAPSHOTS) as running:
            drive(running.port, "--rest", "--orders", 10_000)
            before = running.memory
            drive(running.port, "--rest", "--orders", orders - 10_000)
            size = (running.memory - before) / (orders - 10_000)
            costs.append(cost(running))
    compare("100,000 and 1,000,000 resting orders", *costs)
    print(f"a resting order: {size:.0f} bytes")


def breadth() -> None:
    for what, counts in (("symbols", (40, 4000)), ("links", (10, 100))):
        costs = []
        for count in counts:
            with exchange(NO_SNAPSHOTS, **{what: count}) as running:
                costs.append(cost(running, **{what: count}))
        compare(f"{counts[0]} and {counts[1]} {what}", *costs)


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
    compare("a cancel in a level of 10 and of 100,000", *costs)


def connect(port: int, link: str, *messages: tuple[str, list[tuple[int, object]]]) -> socket.socket:
    """Logs a link on with its numbers reset, and sends the messages."""
    peer = socket.create_connection(("127.0.0.1", port))
    for number, (kind, fields) in enumerate([("A", [*LOGON, (141, "Y")]), *messages], 1):
        peer.sendall(encode(link, number, kind, fields))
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
    symbols = [(55, symbol) for symbol in symbol_names(4)]
    request = [(262, "all"), (263, 1), (264, 0), (267, 3), (269, 0), (269, 1), (269, 2), (146, 4), *symbols]
    with exchange(NO_SNAPSHOTS, watchers=50) as running:
        peers = [connect(running.port, f"W{number}", ("V", request)) for number in range(50)]
        with reading(peers):
            time.sleep(2)
            print(f"fifty subscribers to every symbol: {1e6 / cost(running):,.0f} requests/s")


def paced(running: Exchange, what: str) -> None:
    run = drive(running.port, "--mode", "rate", "--rate", 20_000, "--orders", 200_000)
    figures = ", ".join(f"{name} {run[f'{name}_us'] / 1000:.2f}" for name in ("p50", "p99", "p999", "max"))
    print(f"20,000 requests/s, synced, {what}: {figures} ms")


def pauses() -> None:
    with exchange(NO_SNAPSHOTS) as running:
        paced(running, "an empty book")
    with exchange(NO_SNAPSHOTS, links=4) as running:
        drive(running.port, "--rest", "--orders", 1_000_000, links=4)
        paced(running, "a million resting")
        peer = socket.create_connection(("127.0.0.1", running.port))
        # A number far ahead logs on without a reset, and a ResendRequest is answered whatever the gap.
        peer.sendall(encode("L2", 10**7, "A", LOGON))
        with reading([peer]):
            asking = Timer(3, peer.sendall, [encode("L2", 10**7 + 1, "2", [(7, 1), (16, 0)])])
            asking.start()
            paced(running, "and a resend of 250,000 messages")
    with exchange("[journal]\nsnapshot_megabytes = 16") as running:
        drive(running.port, "--rest", "--orders", 1_000_000)
        paced(running, "a million resting, and snapshots")


def day() -> None:
    with exchange() as running:
        before = running.memory
        drive(running.port, "--orders", 10_000_000)
        print(f"10 million requests: {(running.memory - before) / 1e7:.0f} bytes a request")
        running.kill()
        print(f"restart after kill -9: {running.start():.1f} s")


PARTS = {part.__name__: part for part in (resting, breadth, level, subscribers, pauses, day)}

if __name__ == "__main__":
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
