"""An order (postura), and what a member states when entering one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from enum import Enum


class Side(Enum):
    BUY = "buy"
    SELL = "sell"


class Duration(Enum):
    DAY = "day"
    IMMEDIATE = "ioc"
    ALL_OR_NOTHING = "fok"


class Status(Enum):
    OPEN = "open"
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"


class Owner:
    """Whose an order is. The orders of one link share one of these."""

    def __init__(self, member: str, link: str) -> None:
        self.member = member
        self.link = link


class Home(ABC):
    """Wherever orders wait."""

    @abstractmethod
    def remove(self, order: Order) -> None: ...

    @abstractmethod
    def shrink(self, order: Order, quantity: int) -> None:
        """Takes note that `quantity` less of the order is open. It keeps its place."""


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
    ) -> None:
        self.owner = owner
        self.client_id = client_id
        self.account = account
        self.symbol = symbol
        self.side = side
        self.quantity = quantity  # the total, fills included
        self.price = price
        self.duration = duration
        self.id = 0
        self.folio = 0
        self.status = Status.OPEN
        self.filled = 0
        self.value = 0  # the sum of price times quantity over its fills
        self.home: Home | None = None
        self.place = 0  # higher for each order that joins its side of the book later
        # Its neighbours in its price level, so that leaving the level costs no search.
        self.ahead: Order | None = None
        self.behind: Order | None = None

    @property
    def left(self) -> int:
        return self.quantity - self.filled if self.status is Status.OPEN else 0

    def fill(self, quantity: int, price: int) -> None:
        self.filled += quantity
        self.value += quantity * price
        if self.filled == self.quantity:
            self.status = Status.FILLED
