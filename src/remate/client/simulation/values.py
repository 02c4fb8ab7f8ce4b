"""What each symbol is worth: a seeded walk about its home price, part its own and part the market's."""

import math
from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from random import Random

from remate.client.simulation.tape import Ticker

_OWN_STEP, _OWN_PULL = 0.0007, 0.006
_MARKET_STEP, _MARKET_PULL = 0.00006, 0.0002
_FARTHEST = 0.025  # from home, so that a price read in the docs still passes the 5% filter
_STRIDE = 0.006  # from the last price, so that a return home breaks no dynamic range
_MOVED_HOUSE = 0.25


class Values:
    def __init__(self, homes: Mapping[str, Decimal], reserved: str, random: Random) -> None:
        self._homes = {symbol: float(price) for symbol, price in homes.items()}
        self._reserved = reserved
        self._random = random
        self._market = 0.0
        self._own: defaultdict[str, float] = defaultdict(float)
        self._values: dict[str, float] = {}

    def move(self, ticker: Ticker) -> None:
        symbol, gauss = ticker.symbol, self._random.gauss
        self._market += gauss(-_MARKET_PULL * self._market, _MARKET_STEP)
        self._own[symbol] += gauss(-_OWN_PULL * self._own[symbol], _OWN_STEP)
        self._values.pop(symbol, None)

    def of(self, ticker: Ticker) -> float:
        """It stays the same until the symbol's next move, unless the price runs away from it."""
        value = self._values.get(ticker.symbol)
        if value is None or abs(value / ticker.last - 1) > 2 * _STRIDE:
            value = self._values[ticker.symbol] = self._find(ticker)
        return value

    def is_astray(self, ticker: Ticker) -> bool:
        return abs(self._homes.get(ticker.symbol, ticker.last) / ticker.last - 1) > _FARTHEST + _STRIDE

    def _find(self, ticker: Ticker) -> float:
        symbol, last = ticker.symbol, ticker.last
        # A new listing has no home, and a split leaves the old one far behind.
        if abs(self._homes.setdefault(symbol, last) / last - 1) > _MOVED_HOUSE:
            self._homes[symbol] = last
        drift = 0 if symbol == self._reserved else self._market + self._own[symbol]
        aim = self._homes[symbol] * math.exp(_within(drift, -_FARTHEST, _FARTHEST))
        aim = _within(aim, ticker.low * 1.02, ticker.high * 0.98)
        return _within(aim, last * (1 - _STRIDE), last * (1 + _STRIDE))


def _within(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)
