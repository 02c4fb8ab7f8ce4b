"""A plain book beside the fast one: both take the same seeded commands, and must agree."""

import random
from decimal import Decimal
from itertools import count, groupby
from types import SimpleNamespace

import pytest

from support.peer import BUY, SELL


class PlainBook:
    def __init__(self):
        self.resting, self.ids, self.folios = [], count(1), count(1)

    def queue(self, side):
        orders = [order for order in self.resting if order.side == side]
        return sorted(orders, key=lambda order: (-order.price if side == BUY else order.price, order.folio))

    def depth(self, side):
        levels = groupby(self.queue(side), lambda order: order.price)
        return [(sum(order.quantity - order.filled for order in level), price) for price, level in levels]

    def enter(self, side, quantity, price, duration):
        order = SimpleNamespace(id=next(self.ids), side=side, quantity=quantity, price=price, filled=0)
        order.folio = next(self.folios)
        return [told("0", order), *self.work(order, duration)]

    def replace(self, order, quantity, price):
        if quantity <= order.filled:
            return ["refused"]
        if quantity > order.quantity or price != order.price:
            order.folio = next(self.folios)
        order.quantity, order.price = quantity, price
        self.resting.remove(order)
        return [told("5", order), *self.work(order, "0")]

    def cancel(self, order):
        self.resting.remove(order)
        return [told("4", order)]

    def work(self, order, duration):
        sign, events = 1 if order.side == BUY else -1, []
        others = [o for o in self.queue(SELL if sign > 0 else BUY) if sign * (order.price - o.price) >= 0]
        if duration == "4" and sum(other.quantity - other.filled for other in others) < order.quantity:
            others = []
        for other in others:
            if quantity := min(order.quantity - order.filled, other.quantity - other.filled):
                order.filled += quantity
                other.filled += quantity
                events += [told("F", party, quantity, other.price) for party in (order, other)]
        if order.filled < order.quantity and duration != "0":
            events.append(told("4", order))
        self.resting = [o for o in self.resting + [order] * (duration == "0") if o.filled < o.quantity]
        return events


def told(kind, order, quantity=0, price=0):
    return (kind, order.id, order.folio, order.filled, quantity, price)


def heard(report):
    if report[35] == "9":
        return "refused"
    numbers = (int(report[tag] or 0) for tag in (37, 198, 14, 32))
    return (report[150], *numbers, Decimal(report[31] or 0))


@pytest.mark.parametrize("seed", range(12))
def test_events_and_depth_agree_with_a_plain_book(x, seed):
    dice, book, peer, latest = random.Random(seed), PlainBook(), x.alfa, {}
    for _ in range(400):
        side, quantity = dice.choice([BUY, SELL]), dice.choice([1, 50, 100, 100, 250, 900])
        price = Decimal(2000 + dice.randint(-6, 3) * (1 if side == BUY else -1)) / 100
        target, action, start = book.resting and dice.choice(book.resting), dice.random(), len(peer.seen)
        if target and action < 0.15:
            expected = book.cancel(target)
            peer.cancel(latest[target.id])
        elif target and action < 0.4:
            price = dice.choice([price, target.price])
            expected = book.replace(target, quantity, price)
            peer.replace(latest[target.id], {38: quantity, 44: price})
        else:
            duration = dice.choice("00000034")
            expected = book.enter(side, quantity, price, duration)
            peer.order(side, quantity, price, tags={59: duration})
        reports = [message for message in peer.seen[start:] if message[35] in "89"]
        latest |= {int(report[37]): report for report in reports if report[35] == "8"}
        assert [heard(report) for report in reports] == expected
        assert peer.depth(side) == book.depth(side)
