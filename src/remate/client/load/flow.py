"""A seeded order flow, encoded before the clock starts."""

import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from remate.client.errors import BadValue
from remate.client.wire import spell

NEW, CANCEL, REPLACE = b"DFG"
DEPTH = 10  # ticks on each side of a symbol's price

# Shares of the requests. The rest are limit orders that rest.
_TAKES, _REPLACES, _CANCELS = 0.08, 0.14, 0.38
_MOST_RESTING = 500  # a link
_LOTS = (1, 1, 2, 2, 3, 5, 5, 10, 10, 20)


@dataclass(frozen=True)
class Market:
    """What to trade: each symbol with the price that its orders gather around."""

    prices: Mapping[str, Decimal]
    tick: Decimal = Decimal("0.01")
    lot: int = 100


@dataclass
class Flow:
    """One link's requests. Number n has the ClOrdID `prefix` + n, and lacks only its header and time."""

    prefix: bytes
    kinds: bytearray = field(default_factory=bytearray)
    bodies: list[bytes] = field(default_factory=list)


class _Side(NamedTuple):
    subject: bytes  # Symbol(55) and Side(54)
    passive: list[bytes]  # prices, best first
    aggressive: bytes


class _Resting(NamedTuple):
    number: int
    side: _Side
    quantity: int


def make_flows(market: Market, links: int, requests: int, seed: int, run: str) -> list[Flow]:
    """`run` keeps the ids apart from those of other runs. All else follows from the seed."""
    sides = [side for symbol, price in market.prices.items() for side in _sides(symbol, price, market.tick)]
    flows = []
    for link in range(links):
        trader = _Trader(sides, market.lot, random.Random(f"{seed}/{link}"), f"{run}{link}-".encode())
        flows.append(trader.trade(len(range(link, requests, links))))
    return flows


def _sides(symbol: str, price: Decimal, tick: Decimal) -> list[_Side]:
    middle = round(price / tick)
    if middle <= DEPTH:
        raise BadValue(f"the price of {symbol} must be above {DEPTH} ticks of {tick}")
    return [
        _Side(
            b"55=%b\x0154=%d\x01" % (spell(55, symbol), side),
            [spell(44, (middle - sign * ticks) * tick) for ticks in range(1, DEPTH + 1)],
            spell(44, (middle + sign * 2) * tick),
        )
        for side, sign in ((1, 1), (2, -1))
    ]


class _Trader:
    def __init__(self, sides: list[_Side], lot: int, draws: random.Random, prefix: bytes) -> None:
        self._sides = sides
        self._lot = lot
        self._draws = draws
        self._flow = Flow(prefix)
        self._resting: list[_Resting] = []

    def trade(self, count: int) -> Flow:
        """The last requests cancel whatever may still rest."""
        # The nth symbol is n times less busy than the first.
        weights = list(accumulate(1 / (1 + n // 2) for n in range(len(self._sides))))
        for number, side in enumerate(self._draws.choices(self._sides, cum_weights=weights, k=count)):
            draw, spare = self._draws.random(), count - number - len(self._resting)
            if spare <= 0 or len(self._resting) >= _MOST_RESTING:
                self._cancel()
            elif draw < _TAKES or spare == 1:
                self._add(NEW, side, b"38=%d\x0140=2\x0144=%b\x0159=3\x01" % (self._lot, side.aggressive))
            elif draw < _TAKES + _REPLACES and self._resting:
                order = self._pick()
                self._rest(REPLACE, order.side, order.quantity, self._former(order))
            elif draw < _TAKES + _REPLACES + _CANCELS and self._resting:
                self._cancel()
            else:
                self._rest(NEW, side, self._lot * self._draws.choice(_LOTS), b"")
        return self._flow

    def _rest(self, kind: int, side: _Side, quantity: int, former: bytes) -> None:
        price = side.passive[int(self._draws.random() ** 2 * DEPTH)]
        self._resting.append(_Resting(len(self._flow.bodies), side, quantity))
        self._add(kind, side, b"%b38=%d\x0140=2\x0144=%b\x0159=0\x01" % (former, quantity, price))

    def _cancel(self) -> None:
        order = self._pick()
        self._add(CANCEL, order.side, b"%b38=%d\x01" % (self._former(order), order.quantity))

    def _pick(self) -> _Resting:
        """Young orders are the likeliest to be changed."""
        return self._resting.pop(-1 - int(self._draws.random() ** 3 * len(self._resting)))

    def _former(self, order: _Resting) -> bytes:
        return b"41=%b%d\x01" % (self._flow.prefix, order.number)

    def _add(self, kind: int, side: _Side, terms: bytes) -> None:
        flow = self._flow
        flow.bodies.append(b"11=%b%d\x01%b%b" % (flow.prefix, len(flow.bodies), side.subject, terms))
        flow.kinds.append(kind)
