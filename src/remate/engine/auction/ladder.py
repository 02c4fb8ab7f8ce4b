"""The price that an auction would have if it ended now (5.072), kept up as orders come and go.

Demand and supply change only at a few prices: at each offer's, and one tick above each bid's. Between two
such steps they are constant. Demand less supply never rises with the price, so the best price is in the last
stretch where it is not negative, or in the next. A cursor stays there, and an order moves it only by the
steps that it outweighs.
"""

from __future__ import annotations

from bisect import bisect_left

from remate.engine.book.frontier import Frontier
from remate.engine.book.grid import Grid
from remate.engine.book.levels import BookSide, Level, Watcher
from remate.engine.orders.order import Order, Side


class Indication:
    def __init__(self, price: int, demand: int, supply: int, margin: int) -> None:
        self.price = price
        self.demand = demand
        self.supply = supply
        self.volume = min(demand, supply)
        self.margin = margin  # the price of the level that the surplus is in


class _Step:
    def __init__(self) -> None:
        self.less_demand = 0
        self.more_supply = 0


class Ladder(Watcher):
    def __init__(self, bids: BookSide, asks: BookSide, grid: Grid) -> None:
        self._bids = bids
        self._asks = asks
        self._grid = grid
        self._prices = [0]
        self._steps = {0: _Step()}
        self._frontiers: dict[Level, Frontier] = {}
        # The stretch that starts at this index of `_prices`, with its demand and supply.
        self._at = 0
        self._demand = 0
        self._supply = 0
        for side in (bids, asks):
            for level in side.depth():
                self._change(side.side, level.price, level.quantity)

    def notice(self, order: Order, change: int, is_leaving: bool) -> None:
        if change:
            self._change(order.side, order.price, change)
        if self._frontiers and (change < 0 or is_leaving):
            level = (self._bids if order.side is Side.BUY else self._asks).levels[order.price]
            if level in self._frontiers:
                self._frontiers[level].notice(order, change, is_leaving)

    def indicate(self, reference: int) -> Indication | None:
        """None if nothing crosses."""
        self._settle()
        if self._at + 1 == len(self._prices):
            return None
        edge = self._prices[self._at + 1]
        step, last = self._steps[edge], self._grid.below(edge)
        demand, supply = self._demand, self._supply
        next_demand, next_supply = demand - step.less_demand, supply + step.more_supply
        if not supply and not next_demand:
            return None
        # First the most volume, then the least surplus; positive if the lower stretch is the better.
        lead = supply - next_demand or (next_supply - next_demand) - (demand - supply)
        if lead < 0:
            return Indication(edge, next_demand, next_supply, edge)
        if lead > 0 and demand > supply:
            return Indication(last, demand, supply, last)
        highest = last if lead > 0 else self._grid.below(self._prices[self._at + 2])
        price = min(max(self._grid.nearest(reference), self._prices[self._at]), highest)
        if price < edge:
            return Indication(price, demand, supply, last)
        return Indication(price, next_demand, next_supply, edge)

    def assigned(self, order: Order, indication: Indication) -> int:
        """How much of a resting order would trade: by price, then time (5.072 III to V)."""
        side = self._bids if order.side is Side.BUY else self._asks
        if not side.is_within(order.price, indication.price):
            return 0
        surplus = (indication.demand if side is self._bids else indication.supply) - indication.volume
        if not surplus or order.price != indication.margin:
            return order.left
        level = side.levels[order.price]
        if level not in self._frontiers:
            self._frontiers[level] = Frontier(level)
        return self._frontiers[level].share(order, level.quantity - surplus)

    def _change(self, side: Side, price: int, change: int) -> None:
        start = self._grid.above(price) if side is Side.BUY else price
        cursor = self._prices[self._at]
        step = self._steps.get(start)
        if step is None:
            step = self._steps[start] = _Step()
            self._prices.insert(bisect_left(self._prices, start), start)
            self._at += start < cursor
        if side is Side.BUY:
            step.less_demand += change
            self._demand += change if start > cursor else 0
        else:
            step.more_supply += change
            self._supply += change if start <= cursor else 0
        if not step.less_demand and not step.more_supply:
            del self._steps[start]
            del self._prices[bisect_left(self._prices, start)]
            self._at -= start <= cursor

    def _settle(self) -> None:
        while self._demand < self._supply:
            step = self._steps[self._prices[self._at]]
            self._demand += step.less_demand
            self._supply -= step.more_supply
            self._at -= 1
        while self._at + 1 < len(self._prices):
            step = self._steps[self._prices[self._at + 1]]
            if self._demand - step.less_demand < self._supply + step.more_supply:
                return
            self._demand -= step.less_demand
            self._supply += step.more_supply
            self._at += 1
