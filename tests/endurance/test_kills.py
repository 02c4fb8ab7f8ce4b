"""`kill -9` of a real exchange under load, again and again on one data folder."""

import random
import select
import socket
import time
from contextlib import ExitStack, suppress

import pytest

from remate.server.storage.folder import Folder
from remate.server.storage.recovery import recover
from simulation.audit import audit
from simulation.trader import Trader

PRICES = {"AMX B": "20.00", "BOLSA A": "40.00"}
MOST_UNANSWERED = 150


class Lines:
    """Each trader's socket to one run of the exchange."""

    def __init__(self, stack, port, traders):
        self._traders = {}
        for trader in traders:
            line = stack.enter_context(socket.create_connection(("127.0.0.1", port), 20))
            line.setblocking(False)
            self._traders[line] = trader
            trader.connect()
            stack.callback(trader.disconnect)

    def carry(self):
        writers = [line for line, trader in self._traders.items() if trader.unsent]
        readable, writable, _ = select.select(self._traders, writers, [], 0.005)
        for line in writable:
            del self._traders[line].unsent[: line.send(self._traders[line].unsent)]
        for line in readable:
            data = line.recv(1 << 16)
            assert data, "the exchange closed a connection"
            self._traders[line].receive(data)

    def read_to_the_end(self):
        for line, trader in self._traders.items():
            line.settimeout(20)
            with suppress(ConnectionResetError):
                while data := line.recv(1 << 16):
                    trader.receive(data)

    def catch_up(self):
        deadline = time.monotonic() + 60
        while not all(trader.is_logged_on for trader in self._traders.values()):
            self.carry()
        for trader in self._traders.values():
            while not trader.is_in_step:
                assert time.monotonic() < deadline
                trader.ping()
                for _ in range(20):
                    self.carry()


def burst(lines, traders, most):
    for trader in traders:
        for _ in range(min(MOST_UNANSWERED - trader.unanswered, most)):
            trader.trade()
    lines.carry()


def load(lines, traders, answers):
    """Returns once so many more answers have come, with a last burst of requests just written."""
    goal, deadline = answers + sum(trader.answered for trader in traders), time.monotonic() + 60
    while sum(trader.answered for trader in traders) < goal:
        assert time.monotonic() < deadline
        burst(lines, traders, 25)
    burst(lines, traders, MOST_UNANSWERED)


@pytest.mark.timeout(3600)
def test_kill_9_under_load_loses_and_repeats_nothing(spawn, size):
    x, dice = spawn(journal={"snapshot_megabytes": 1}), random.Random(9)
    names, rounds, in_flight = ("ALFA1", "BETA1", "GAMA1"), size(3, 100), []
    traders = [Trader(name, lambda: time.time_ns() // 1000, dice, PRICES) for name in names]
    for _ in range(rounds):
        with ExitStack() as stack:
            lines = Lines(stack, x.port, traders)
            load(lines, traders, dice.randint(1, size(500, 2000)))
            time.sleep(dice.random() / 100)
            x.kill()
            lines.read_to_the_end()
        in_flight.append(sum(trader.unanswered for trader in traders))
        x.start()
    with ExitStack() as stack:
        lines = Lines(stack, x.port, traders)
        lines.catch_up()
        for trader in traders:  # one may have been filled by what another resent
            trader.ping()
        lines.catch_up()
    assert x.stop() == 0
    trades = audit(x.data / "journal", recover(Folder(x.data)).state, traders)
    assert trades
    print(
        f"\n{rounds} kills, {sum(map(bool, in_flight))} with requests unanswered;",
        f"{sum(len(trader.requests) for trader in traders)} requests, {len(trades)} trades;",
        f"{sum(trader.resent for trader in traders)} resent by members,",
        f"{sum(trader.recovered for trader in traders)} by the exchange",
    )
