"""The ladder against an oracle that tries every tick."""

import random

import pytest

from remate.engine.auction.ladder import Ladder
from remate.engine.book.grid import grid_of
from remate.engine.book.levels import BookSide
from remate.engine.listing import Listing
from remate.engine.orders.order import Duration, Order, Owner, Side
from remate.engine.rules import Rules

GRIDS = {
    "cents": list(range(199_500, 200_600, 100)),
    "across one peso": [*range(9950, 10_000, 10), *range(10_000, 10_600, 100)],
    "from the lowest tick": list(range(10, 60, 10)),
}


def oracle(orders, ticks, reference):
    """The price, the volume and each order's share; None if nothing crosses."""
    rows = []
    for price in ticks:
        demand = sum(o.left for o in orders if o.side is Side.BUY and o.price >= price)
        supply = sum(o.left for o in orders if o.side is Side.SELL and o.price <= price)
        rows.append((min(demand, supply), -abs(demand - supply), price, demand - supply))
    best = [row for row in rows if row[:2] == max(rows)[:2]]
    volume, prices = best[0][0], [row[2] for row in best]
    if not volume:
        return None
    if all(row[3] > 0 for row in best):
        price = max(prices)
    elif all(row[3] < 0 for row in best):
        price = min(prices)
    else:
        price = min(prices, key=lambda price: abs(price - reference))
    shares, room = {}, dict.fromkeys(Side, volume)
    for order in sorted(orders, key=lambda o: -o.price if o.side is Side.BUY else o.price):
        shares[order] = min(order.left, room[order.side])
        room[order.side] -= shares[order]
    return price, volume, shares


def change_book(dice, sides, orders, ticks, sizes):
    if dice.random() > len(orders) / 30:
        side, size = dice.choice(list(Side)), dice.choice(sizes)
        orders.append(
            Order(Owner("M", "L", 0), "", "", "S", side, size, dice.choice(ticks), Duration.DAY, None)
        )
        sides[side].add(orders[-1])
        return
    order = dice.choice(orders)
    if order.left > 1 and dice.random() < 0.3:
        less = dice.randrange(1, order.left)
        sides[order.side].shrink(order, less)
        order.quantity -= less
    else:
        sides[order.side].remove(order)
        orders.remove(order)


@pytest.mark.parametrize("sizes", [(1, 2), (1, 5, 20, 300)], ids=["ties", "mixed"])
@pytest.mark.parametrize("grid", GRIDS)
def test_price_volume_and_pre_assignment_match_the_oracle(grid, sizes):
    dice, ticks, crossed = random.Random(grid), GRIDS[grid], 0
    for _ in range(25):
        sides, orders = {side: BookSide(side) for side in Side}, []
        used = dice.sample(ticks, dice.randrange(1, len(ticks)))
        for _ in range(dice.randrange(8)):
            change_book(dice, sides, orders, used, sizes)
        ladder = Ladder(*sides.values(), grid_of(Listing("S", "share", ticks[0]), Rules()))
        sides[Side.BUY].watcher = sides[Side.SELL].watcher = ladder
        for _ in range(60):
            for _ in range(dice.choice([1, 1, 4])):
                change_book(dice, sides, orders, used, sizes)
            reference = dice.choice(ticks)
            found = ladder.indicate(reference)
            shares = found and {order: ladder.assigned(order, found) for order in orders}
            assert (found and (found.price, found.volume, shares)) == oracle(orders, ticks, reference)
            crossed += found is not None
    assert crossed > 1000
