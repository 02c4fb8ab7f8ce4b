"""Best-limit orders (Mejor Postura Limitada, 5.029 VIII), which follow the orders that are not pegged.

They never show beyond a range or across the book, so they never stop the trading. Prices are handled as
ranks: signed so that higher is better on either side.
"""

from typing import Final

from remate.engine.book.matching import next_counterpart, take
from remate.engine.book.waiting.pegs import PegSide
from remate.engine.day import phases
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.kinds.kind import Kind
from remate.engine.orders.order import Duration, Order, Side, Status
from remate.engine.orders.style import Style
from remate.engine.prices import MAX_PRICE, UNLIMITED
from remate.engine.refusal import Refusal

MOST_TICKS: Final = 100
_NO_PRICE: Final = "best-limit: there is no price at which it could show (5.029 VIII)"


class BestLimit(Kind):
    def __init__(self) -> None:
        super().__init__(phases.BEST_LIMIT, [Duration.DAY, Duration.TIMED], may_hide=True, is_lit=True)

    def check(self, market: Market, instrument: Instrument, order: Order) -> Refusal | None:
        away = -order.terms.offset * instrument.side_of(order).sign
        if order.style is Style.BEST_OPPOSITE and not 1 <= away <= MOST_TICKS:
            span = f"-1 to -{MOST_TICKS}" if order.side is Side.BUY else f"1 to {MOST_TICKS}"
            sentence = f"a passive order never takes, so a {order.side.value}'s offset is {span} ticks"
            return Refusal("offset", sentence, "5.029 VIII")
        return None

    def prepare(self, instrument: Instrument, order: Order) -> None:
        order.price = 0  # until it shows

    def work(self, market: Market, instrument: Instrument, order: Order) -> None:
        if order.style is Style.BEST_ACTIVE:
            take(instrument, order, order.limit)
        if order.status is not Status.OPEN:
            return
        follow(instrument)  # so that it joins its group at the group's price, and behind it
        pegs = instrument.rooms.of(order.side).pegs
        price = _price(pegs, order, _followed(instrument, pegs, order.style, order.terms.offset))
        if price:
            order.price = price
            self.rest(instrument, order)
        else:
            instrument.end(order, Status.CANCELLED, _NO_PRICE)

    def rest(self, instrument: Instrument, order: Order) -> None:
        instrument.rooms.add_peg(order)


def follow(instrument: Instrument) -> None:
    """Lets active orders take what they can reach, and moves the others, until all is still."""
    buying, selling = instrument.rooms.buying.pegs, instrument.rooms.selling.pegs
    is_stirred = True
    while is_stirred:
        instrument.ranges.refresh(instrument.figures, instrument.tape.now)
        is_stirred = (
            _take(instrument, buying)
            or _take(instrument, selling)
            or _move(instrument, buying)
            or _move(instrument, selling)
        )


def _take(instrument: Instrument, pegs: PegSide) -> bool:
    group = pegs.groups.get((Style.BEST_ACTIVE.value, 0))
    opposite = instrument.asks if pegs.side is instrument.bids else instrument.bids
    if group is None or opposite.best is None:
        return False
    has_taken = False
    for order in pegs.by_priority(pegs.reaching(group, opposite.best.price * pegs.side.sign)):
        if next_counterpart(instrument, opposite, order.limit) is not None:
            has_taken = True
            take(instrument, order, order.limit)
            if order.hidden:
                pegs.side.refill(order)
    return has_taken


def _move(instrument: Instrument, pegs: PegSide) -> bool:
    prices: dict[Order, int] = {}
    for group in pegs.groups.values():
        before, group.followed = group.followed, _followed(instrument, pegs, group.style, group.offset)
        if group.followed != before:
            # An order whose limit is no better than either price is at its limit, and stays.
            for order in pegs.reaching(group, min(before, group.followed) + 1):
                prices[order] = _price(pegs, order, group.followed)
    moving = pegs.by_priority([order for order, price in prices.items() if price != order.price])
    for order in moving:
        if prices[order]:
            pegs.side.move(order, prices[order])
        else:
            instrument.end(order, Status.CANCELLED, _NO_PRICE)
    return bool(moving)


def _followed(instrument: Instrument, pegs: PegSide, style: Style, offset: int) -> int:
    """The best rank at which such an order may show."""
    own, grid, sign = pegs.side, instrument.grid, pegs.side.sign
    opposite = instrument.asks if own is instrument.bids else instrument.bids
    rank = instrument.ranges.high if sign > 0 else -instrument.ranges.low
    if opposite.best is not None:
        rank = min(rank, grid.step(opposite.best.price, -sign) * sign)
    anchor = (opposite if style is Style.BEST_OPPOSITE else own).best_unpegged()
    return min(rank, grid.step(anchor, offset) * sign if anchor else UNLIMITED)


def _price(pegs: PegSide, order: Order, followed: int) -> int:
    """0 if no price will do."""
    price = min(order.limit * pegs.side.sign, followed) * pegs.side.sign
    return price if 0 < price <= MAX_PRICE else 0
