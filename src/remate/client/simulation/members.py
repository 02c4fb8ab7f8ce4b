"""The kinds of simulated member. A refusal is part of trading, and the member tries again at a later turn."""

import math
from collections import defaultdict
from contextlib import suppress
from decimal import Decimal
from random import Random

from remate.client.answers import Order
from remate.client.client import Client
from remate.client.errors import Refused
from remate.client.simulation.tape import Ticker, on_tick, tick_at

_REACH = 0.004  # how far past the value a taker will pay


class Maker:
    """Keeps a ladder of quotes on each side. The rungs are fixed, so a small move changes few orders."""

    def __init__(self, random: Random, rungs: int, spacing: float, pesos: int) -> None:
        self._random, self._rungs, self._spacing, self._pesos = random, rungs, spacing, pesos
        self._orders: defaultdict[str, dict[str, Order]] = defaultdict(dict)

    def join(self, client: Client) -> None:
        """What could not be cancelled when it left, as in a suspension, is still its own."""
        self._orders.clear()
        for order in client.open_orders():
            self._note(order)

    def follow(self, client: Client) -> set[str]:
        """Reads its reports. Returns the symbols in which it has lost a quote."""
        orders = []
        while (message := client.receive(0)) is not None:
            if message.kind == "8":
                orders.append(Order.from_reports(message))
                self._note(orders[-1])
        return {order.symbol for order in orders if not order.left}

    def quote(self, client: Client, ticker: Ticker, value: float) -> None:
        held = list(self._orders[ticker.symbol].values())
        # The side that retreats goes first, or the other would trade with it.
        is_rising = any(order.side == "sell" and float(order.price or 0) <= value for order in held)
        for side in ("sell", "buy") if is_rising else ("buy", "sell"):
            orders = [order for order in held if order.side == side]
            with suppress(Refused):
                self._mend(client, ticker, side, self._ladder(side, value), orders)

    def _ladder(self, side: str, value: float) -> list[Decimal]:
        tick = tick_at(value)
        # A power of two of ticks, so that the rungs stay where they are as the value moves.
        step = tick * 2 ** max(round(math.log2(value * self._spacing / float(tick))), 0)
        place = on_tick(value) / step
        first, way = (math.ceil(place) - 1, -1) if side == "buy" else (math.floor(place) + 1, 1)
        prices = [(first + way * rung) * step for rung in range(self._rungs)]
        return [on_tick(float(price)) for price in prices if price > 0]

    def _mend(
        self, client: Client, ticker: Ticker, side: str, prices: list[Decimal], held: list[Order]
    ) -> None:
        kept: dict[Decimal | None, Order] = {order.price: order for order in held if order.price in prices}
        spare = [order for order in held if kept.get(order.price) is not order]
        for price in (price for price in prices if price not in kept):
            if spare:
                self._note(client.replace(spare.pop(), price=price))
            else:
                quantity = ticker.shares_for(self._pesos * self._random.uniform(0.5, 1.5))
                self._note(client.order(side, quantity, ticker.symbol, price))
        for order in spare:
            self._note(client.cancel(order))

    def _note(self, order: Order) -> None:
        if order.left:
            self._orders[order.symbol][order.id] = order
        else:
            self._orders[order.symbol].pop(order.id, None)


class Noise:
    """Buys and sells for reasons of its own, a little more often towards the value."""

    def __init__(self, random: Random) -> None:
        self._random = random

    def choose(self, ticker: Ticker, value: float) -> tuple[str, float] | None:
        """A side and an amount in pesos, or None to let the turn pass."""
        if self._random.random() > 0.7:
            return None
        buys = self._random.random() < (0.6 if value > ticker.last else 0.4)
        return "buy" if buys else "sell", min(self._random.lognormvariate(10, 0.9), 400_000)


class Momentum:
    """Follows the last few trades."""

    def __init__(self, random: Random) -> None:
        self._random = random

    def choose(self, ticker: Ticker, value: float) -> tuple[str, float] | None:
        change = ticker.last / ticker.recent[0] - 1 if ticker.recent else 0
        if abs(change) < 0.001 or self._random.random() > 0.25:
            return None
        return "buy" if change > 0 else "sell", self._random.uniform(40_000, 120_000)


def take(client: Client, ticker: Ticker, value: float, side: str, pesos: float) -> None:
    """An auction takes no immediate orders, so there it leaves a day order."""
    price = on_tick(value * (1 + _REACH if side == "buy" else 1 - _REACH))
    tif = "ioc" if ticker.phase == "continuous" else "day"
    with suppress(Refused):
        client.order(side, ticker.shares_for(pesos), ticker.symbol, price, tif=tif)
    while client.receive(0) is not None:
        pass
