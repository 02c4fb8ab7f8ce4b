"""Midpoint orders (5.047.03 to 5.047.10): hidden, and traded only with each other."""

from typing import Final

from remate.engine.book.matching import cancel_rest
from remate.engine.day import phases
from remate.engine.day.phases import Phase
from remate.engine.events import Traded, TradeKind
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.kinds.kind import Kind
from remate.engine.orders.order import Duration, Order, Status
from remate.engine.prices import UNLIMITED, divide, show_price, to_price
from remate.engine.refusal import Refusal

_SPENT: Final = "midpoint-limit: the member has reached its daily amount in this symbol (5.047.08)"


class Midpoint(Kind):
    def __init__(self) -> None:
        durations = [Duration.DAY, Duration.TIMED, Duration.IMMEDIATE]
        super().__init__(phases.MIDPOINT, durations, may_hide=False, is_lit=False)

    def check(self, market: Market, instrument: Instrument, order: Order) -> Refusal | None:
        room = _room(instrument, order)
        if order.left * (_middle(instrument) or instrument.figures.reference) > room:
            sentence = f"the member may trade only {show_price(room)} pesos more of it at the midpoint today"
            return Refusal("midpoint-limit", sentence, "5.047.08")
        return None

    def work(self, market: Market, instrument: Instrument, order: Order) -> None:
        self.rest(instrument, order)
        if order.is_immediate:
            follow(instrument)
            cancel_rest(instrument, order)

    def rest(self, instrument: Instrument, order: Order) -> None:
        instrument.rooms.add_midpoint(order)


def follow(instrument: Instrument) -> None:
    price, ranges = _middle(instrument), instrument.ranges
    if price and ranges.low <= price <= ranges.high:
        match_at(instrument, price)


def match_at(instrument: Instrument, price: int) -> None:
    instrument.rooms.buying.midpoint.set_price(price)
    instrument.rooms.selling.midpoint.set_price(price)
    while (pair := _next_pair(instrument)) is not None:
        buy, sell = pair
        most = [_affordable(instrument, order, price) for order in pair]
        quantity = min(buy.left, sell.left, *most)
        if not quantity:
            instrument.end(sell if most[0] else buy, Status.CANCELLED, _SPENT)
            continue
        traded = instrument.standing.midpoint_traded
        for member in dict.fromkeys([buy.owner.member, sell.owner.member]):
            traded[member] = traded.get(member, 0) + quantity * price
        instrument.strike(Traded(TradeKind.MIDPOINT, buy, sell, quantity, price))


def _middle(instrument: Instrument) -> int:
    bid, ask = instrument.bids.best, instrument.asks.best
    if bid is None or ask is None or instrument.phase is not Phase.CONTINUOUS:
        return 0
    return divide(bid.price + ask.price, 2)


def _next_pair(instrument: Instrument) -> tuple[Order, Order] | None:
    """5.047.05: the same member, then the larger quantity, then time."""
    buys, sells = instrument.rooms.buying.midpoint, instrument.rooms.selling.midpoint
    if buys.best() is None or sells.best() is None:
        return None
    member = min(buys.ready_members() & sells.ready_members(), default="")
    buy, sell = buys.best(member), sells.best(member)
    assert buy is not None
    assert sell is not None
    return buy, sell


def _room(instrument: Instrument, order: Order) -> int:
    most = to_price(instrument.rules.orders.midpoint_daily_amount)
    traded = instrument.standing.midpoint_traded.get(order.owner.member, 0)
    return max(most - traded, 0) if most else UNLIMITED**2


def _affordable(instrument: Instrument, order: Order, price: int) -> int:
    return _room(instrument, order) // price // instrument.grid.lot * instrument.grid.lot
