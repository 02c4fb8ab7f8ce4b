"""Requests a second through a primary, three NATS servers that sync each write, and a standby.

Run `python benchmarks/replicated.py` on a compiled install. All of them, and the load, share this machine.
Of the requests, 55% are passive orders, 10% trade and 35% are cancels; 1,000 are in flight.
"""

import argparse
import random
import selectors
import shlex
import socket
import statistics
import subprocess
import time

from remate.cli.rehearsal.market import MEMBERS, SYMBOLS, local_market
from remate.client.wire import encode, timestamp

WINDOW = 500  # a link
FIRST_ANSWERS = (b"\x01150=0\x01", b"\x01150=4\x01")


def requests(side, count):
    draw, deep, now = random.Random(side), [], timestamp()
    for number in range(count):
        kind = draw.random()
        if kind < 0.35 and deep:
            former, symbol = deep.pop(draw.randrange(len(deep)))
            yield [(41, former), (11, number), (55, symbol), (54, side), (60, now)], "F"
            continue
        symbol, ticks = draw.choice(SYMBOLS), -2 if kind > 0.9 else draw.randint(1, 10)
        if ticks > 2:  # nothing trades this deep, so no cancel is refused
            deep.append((number, symbol))
        cents = 2000 - ticks if side == 1 else 2000 + ticks
        terms = [(38, 100), (40, 2), (44, f"{cents // 100}.{cents % 100:02}")]
        yield [(11, number), (55, symbol), (54, side), (60, now), *terms], "D"


class Link:
    def __init__(self, market, member, side, count):
        route = [(49, f"{member}1"), (56, "BMV"), (52, timestamp())]
        self.messages = [
            encode([(35, kind), *route, (34, seq), *fields])
            for seq, (fields, kind) in enumerate(requests(side, count), 2)
        ]
        self.sent = self.answered = 0
        self._tail = b""
        self.socket = socket.create_connection(("127.0.0.1", market.primary.fix_port), 30)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        logon = [(98, 0), (108, 0), (553, f"{member.lower()}-op"), (554, market.password)]
        self.socket.sendall(encode([(35, "A"), *route, (34, 1), *logon]))
        assert b"\x0135=A\x01" in self.socket.recv(4096)

    def fill_window(self):
        batch = self.messages[self.sent : self.answered + WINDOW]
        self.socket.sendall(b"".join(batch))
        self.sent += len(batch)

    def read(self):
        data = self.socket.recv(1 << 20)
        assert data, "the exchange closed the connection"
        data = self._tail + data
        self.answered += sum(map(data.count, FIRST_ANSWERS))
        self._tail = data[1 - len(FIRST_ANSWERS[0]) :]


def measure(market, count):
    links = [Link(market, member, side, count // 2) for side, member in enumerate(MEMBERS, 1)]
    selector, start = selectors.DefaultSelector(), time.perf_counter()
    for link in links:
        selector.register(link.socket, selectors.EVENT_READ, link)
        link.fill_window()
    while any(link.answered < len(link.messages) for link in links):
        ready = selector.select(30)
        assert ready, "a request was refused, or had no answer"
        for key, _ in ready:
            key.data.read()
            key.data.fill_window()
    return count / (time.perf_counter() - start)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=100_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--driver", help="another load driver's command, with {port} and {password} in it")
    options, rates = parser.parse_args(), []
    for _ in range(options.runs):
        with local_market() as market:
            if options.driver:
                command = options.driver.format(port=market.primary.fix_port, password=market.password)
                subprocess.run(shlex.split(command), check=True)
            else:
                rates.append(measure(market, options.requests))
            assert market.standby.status == "standby", "the primary was deposed"
    if rates:
        print(f"{statistics.median(rates):,.0f} requests/s, the median of {[round(rate) for rate in rates]}")


if __name__ == "__main__":
    main()
