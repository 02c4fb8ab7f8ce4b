"""The simulated members together. At each turn one symbol's value moves, and each member answers it."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from random import Random

from remate.client.client import Client
from remate.client.errors import ClientError
from remate.client.simulation.cast import Plan
from remate.client.simulation.members import Maker, Momentum, Noise, take
from remate.client.simulation.tape import Tape, Ticker
from remate.client.simulation.values import Values

FEED = "FEED"
_RETRY_SECONDS = 3


class Crowd:
    def __init__(self, plan: Plan, warn: Callable[[str], None]) -> None:
        self._plan, self._warn = plan, warn
        self._random = random = Random(plan.seed)
        self._tape = Tape()
        self._values = Values(plan.homes, plan.reserved, random)
        self._makers = {
            "MAKER1": Maker(random, 3, 0.0006, 120_000),
            "MAKER2": Maker(random, 3, 0.003, 500_000),
        }
        self._takers: dict[str, Noise | Momentum] = {"NOISE": Noise(random), "TREND": Momentum(random)}
        self._clients: dict[str, Client] = {}
        self._away: dict[str, float] = {}  # when each member that was cut off tries again
        self._warned: set[str] = set()
        self._turns = 0

    def turn(self) -> None:
        self._gather()
        if FEED in self._clients:
            with self._session(FEED) as feed:
                self._tape.follow(feed)
        tickers = list(self._tape.tickers.values())
        if FEED not in self._clients or not tickers:
            return
        [ticker] = self._random.choices(tickers, [self._weight(ticker) for ticker in tickers])
        self._values.move(ticker)
        self._turns += 1
        # One more symbol in rotation, so that a quote that was refused is tried again before long.
        self._quote({ticker.symbol, tickers[self._turns % len(tickers)].symbol} | self._tape.changed)
        self._tape.changed.clear()
        if ticker.takes_orders:
            self._trade(ticker)

    def leave(self) -> None:
        for client in self._clients.values():
            client.logout()

    def _weight(self, ticker: Ticker) -> int:
        """Trading gathers in a few symbols, the same in every run, and in any that is far from its value."""
        if ticker.takes_orders and self._values.is_astray(ticker):
            return 20
        return 6 if ticker.symbol == self._plan.reserved else Random(ticker.symbol).choice((1, 1, 2, 6))

    def _gather(self) -> None:
        for part in (FEED, *self._makers, *self._takers):
            if part in self._clients or time.monotonic() < self._away.get(part, 0):
                continue
            try:
                self._join(part)
            except ClientError as error:
                self._lose(part)
                if part not in self._warned:
                    self._warn(f"The simulated {part} cannot log on, and will keep trying: {error}")
                self._warned.add(part)

    def _join(self, part: str) -> None:
        client = self._clients[part] = self._plan.cast.log_on(part)
        if part == FEED:
            self._tape.join(client)
        elif part in self._makers:
            self._makers[part].join(client)
            self._tape.changed.update(self._tape.tickers)
        self._warned.discard(part)

    def _lose(self, part: str) -> None:
        if client := self._clients.pop(part, None):
            client.logout()
        self._away[part] = time.monotonic() + _RETRY_SECONDS

    @contextmanager
    def _session(self, part: str) -> Iterator[Client]:
        """Staff may lock a member out or break its link. The others go on."""
        try:
            yield self._clients[part]
        except ClientError:
            self._lose(part)

    def _quote(self, symbols: set[str]) -> None:
        for part in [part for part in self._makers if part in self._clients]:
            maker = self._makers[part]
            with self._session(part) as client:
                for symbol in sorted(symbols | maker.follow(client), key=self._newcomers_first):
                    ticker = self._tape.tickers.get(symbol)
                    if ticker is not None and ticker.takes_orders:
                        maker.quote(client, ticker, self._values.of(ticker))

    def _newcomers_first(self, symbol: str) -> tuple[bool, str]:
        return symbol != self._plan.reserved, symbol

    def _trade(self, ticker: Ticker) -> None:
        value = self._values.of(ticker)
        for part in [part for part in self._takers if part in self._clients]:
            if wish := self._takers[part].choose(ticker, value):
                with self._session(part) as client:
                    if not self._would_intrude(client, ticker, wish[0]):
                        take(client, ticker, value, *wish)

    def _would_intrude(self, client: Client, ticker: Ticker, side: str) -> bool:
        """An order at the reserved price waits for the newcomer's own second order."""
        if ticker.symbol != self._plan.reserved:
            return False
        book = client.book(ticker.symbol, 1)
        levels = book.offers if side == "buy" else book.bids
        return bool(levels) and levels[0].price == self._plan.homes[ticker.symbol]
