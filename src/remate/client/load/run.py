"""One run of the harness, from making the flow to measuring it."""

import random
import secrets
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from remate.client.connection import Connection
from remate.client.load.driver import Driver, Pace, Progress
from remate.client.load.flow import Market, make_flows
from remate.client.load.line import Line
from remate.client.load.result import Result, measure
from remate.client.login import Login
from remate.client.private.exchange import PrivateExchange


@dataclass(frozen=True)
class Target:
    logins: Sequence[Login]
    market: Market
    tls: bool = False
    ca_file: Path | None = None
    private: PrivateExchange | None = None


@contextmanager
def private_target(links: int, symbols: int, seed: int, sync: str, folder: Path | None) -> Iterator[Target]:
    """Each link is a member of its own, with no rate limit. The filters and ranges are on."""
    draws = random.Random(seed)
    prices = {f"LOAD{n + 1} A": Decimal(draws.randrange(2_000, 30_000)).scaleb(-2) for n in range(symbols)}
    names = [f"LOAD{n + 1}" for n in range(links)]
    with PrivateExchange(
        speed=1,
        listings=prices,
        settings={"exchange": {"faults": False}, "journal": {"sync": sync}},
        links={name: {"member": name, "messages_per_second": 0} for name in names},
        folder=folder,
    ) as exchange:
        yield Target([exchange.login(name) for name in names], Market(prices), private=exchange)


def run_load(
    target: Target, requests: int, pace: Pace, seed: int, timeout: float, progress: Progress
) -> Result:
    """Raises a ClientError if it cannot begin. What goes wrong later is in the result."""
    flows = make_flows(target.market, len(target.logins), requests, seed, secrets.token_hex(3))
    with ExitStack() as stack:
        lines = []
        for login, flow in zip(target.logins, flows, strict=True):
            connection = Connection(login.host, login.port, target.tls, target.ca_file, timeout)
            lines.append(Line(stack.enter_context(closing(connection)), login, flow, timeout))
        driver = Driver(lines, pace, timeout)
        driver.run(progress)
    return measure(driver)
