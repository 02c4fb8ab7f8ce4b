"""An order (postura), and what a member states when entering one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from datetime import date
from enum import Enum

from msgspec.structs import replace
from mypy_extensions import mypyc_attr

from remate.engine.orders.style import Style
from remate.engine.orders.terms import PLAIN, Terms


class Side(Enum):
    BUY = "buy"
    SELL = "sell"


class Duration(Enum):
    DAY = "day"
    IMMEDIATE = "ioc"
    ALL_OR_NOTHING = "fok"
    TIMED = "timed"
    MULTI_DAY = "multi-day"


class Status(Enum):
    OPEN = "open"
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"


class Owner:
    """Whose an order is. The orders of one link share one of these."""

    def __init__(self, member: str, link: str, number: int) -> None:
        self.member = member
        self.link = link
        self.number = number  # its place among the register's owners
        self.open: list[Order] = []  # in no order


class Home(ABC):
    """Wherever orders wait."""

    @abstractmethod
    def remove(self, order: Order) -> None: ...

    @abstractmethod
    def shrink(self, order: Order, quantity: int) -> None:
        """Takes note that `quantity` less of the order is open. It keeps its place."""


@mypyc_attr(acyclic=True)  # or each cancel would also touch two neighbours in the collector's list
class Order:
    def __init__(
        self,
        owner: Owner,
        client_id: str,
        account: str,
        symbol: str,
        side: Side,
        quantity: int,
        price: int,
        duration: Duration,
        terms: Terms | None,
    ) -> None:
        self.owner = owner
        self.client_id = client_id
        self.account = account
        self.symbol = symbol
        self.side = side
        self.quantity = quantity  # the total, fills included
        self.limit = price  # as its owner stated it; 0 for none
        self.price = price  # where it stands in the book
        self.duration = duration
        self.last_day: date | None = None
        self.hidden = 0  # the open quantity that an iceberg does not show
        # Copies from the terms, which are slower to read.
        self.terms = PLAIN
        self.is_plain = True
        self.style = Style.LIMIT
        self.is_pegged = False
        self.show = 0
        self.self_trade_id = ""
        if terms is not None:
            self._take_terms(terms)
        self.id = 0
        self.folio = 0
        self.status = Status.OPEN
        self.filled = 0
        self.undone = 0  # of `filled`, what was in trades that have been cancelled; it is never open again
        self.value = 0  # the sum of price times quantity over the fills that stand
        self.seat = 0  # its place among its owner's open orders
        self.home: Home | None = None
        self.place = 0  # higher for each order that joins its side of the book later
        # Its neighbours in its price level, so that leaving the level costs no search.
        self.ahead: Order | None = None
        self.behind: Order | None = None

    @property
    def left(self) -> int:
        return self.quantity - self.filled if self.status is Status.OPEN else 0

    @property
    def is_immediate(self) -> bool:
        return self.duration is Duration.IMMEDIATE or self.duration is Duration.ALL_OR_NOTHING

    def restate(self, wanted: Order) -> None:
        self.account = wanted.account
        self.quantity = wanted.quantity
        self.limit = self.price = wanted.limit
        self.duration = wanted.duration
        self._take_terms(wanted.terms)

    def become_limit(self) -> None:
        self._take_terms(replace(self.terms, style=Style.LIMIT))

    def _take_terms(self, terms: Terms) -> None:
        self.terms = terms
        self.is_plain = terms == PLAIN and self.duration is not Duration.MULTI_DAY
        self.style = terms.style
        self.is_pegged = terms.style in (Style.BEST_ACTIVE, Style.BEST_PASSIVE, Style.BEST_OPPOSITE)
        self.show = terms.show
        self.self_trade_id = terms.self_trade_id

    def undo(self, quantity: int, price: int) -> None:
        self.undone += quantity
        self.value -= quantity * price
        if self.status is Status.FILLED:
            self.status = Status.CANCELLED

    def fill(self, quantity: int, price: int) -> None:
        self.filled += quantity
        self.value += quantity * price
        if self.filled == self.quantity:
            self.status = Status.FILLED
