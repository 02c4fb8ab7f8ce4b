"""What the kinds of reported trade have in common."""

from abc import ABC, abstractmethod

from remate.engine.events import Traded, TradeKind
from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.order import Order
from remate.engine.prices import WHOLE
from remate.engine.refusal import Refusal


class Deal:
    """Both legs of one member's trade, with the period that an exception trade names."""

    def __init__(self, kind: TradeKind, buy: Order, sell: Order, start: int, end: int) -> None:
        self.kind = kind
        self.buy = buy
        self.sell = sell
        self.member = buy.owner.member
        self.quantity = buy.quantity
        self.price = buy.price
        self.start = start
        self.end = end

    def as_trade(self) -> Traded:
        return Traded(self.kind, self.buy, self.sell, min(self.buy.left, self.sell.left), self.price)


class Procedure(ABC):
    def __init__(self, action: int, article: str, is_filtered: bool, is_on_tick: bool = True) -> None:
        self.action = action  # what it needs the phase to allow
        self.article = article  # the one that says what its form must state
        self.is_filtered = is_filtered  # an authorized trade is not, as staff have seen its size
        self.is_on_tick = is_on_tick

    @abstractmethod
    def check(self, instrument: Instrument, deal: Deal) -> Refusal | None: ...

    def execute(self, market: Market, instrument: Instrument, deal: Deal) -> None:
        """Both legs have been accepted."""
        instrument.strike(deal.as_trade())


def is_near(price: int, total: int, count: int, parts: int) -> bool:
    """Whether the price is within that share of an average."""
    return abs(price * count - total) * WHOLE <= total * parts
