"""What happens. Reports to members and public market data are both made from these, as they occur."""

from __future__ import annotations

from enum import Enum

from mypy_extensions import mypyc_attr

from remate.engine.orders.order import Order, Owner


@mypyc_attr(acyclic=True)
class Event:
    symbol: str  # empty if it concerns the whole market


@mypyc_attr(allow_interpreted_subclasses=True)
class Audience:
    """This one hears nothing, as suits a recovery."""

    def hear(self, event: Event) -> None:
        """The market is as the event left it, and must not be changed from here."""


@mypyc_attr(acyclic=True)
class OrderEvent(Event):
    """`former_id` is set if the owner asked for this very change, and `reason` if not."""

    def __init__(self, order: Order, former_id: str = "", reason: str = "") -> None:
        self.symbol = order.symbol
        self.order = order
        self.former_id = former_id
        self.reason = reason


@mypyc_attr(acyclic=True, free_list_len=1)
class Accepted(OrderEvent):
    pass


class Replaced(OrderEvent):
    pass


@mypyc_attr(acyclic=True, free_list_len=1)
class Ended(OrderEvent):
    """Cancelled or expired, as the order's status says."""


class Kept(OrderEvent):
    """A cancel on disconnect could not remove it."""


class Proposed(Event):
    """One side of a block, for the other member alone to hear of."""

    def __init__(self, order: Order) -> None:
        self.symbol = order.symbol
        self.order = order


class TradeKind(Enum):
    CONTINUOUS = "continuous"
    AUCTION = "auction"
    CROSS = "cross"
    MIDPOINT = "midpoint"
    AT_CLOSE = "at-close"
    DAY_VWAP = "day-vwap"
    BLOCK = "block"
    EXCEPTION_VWAP = "exception-vwap"
    EXCEPTION_AVERAGE = "exception-average"
    REGISTRATION = "registration"
    PLACEMENT = "placement"
    LISTING = "listing"
    OVERALLOTMENT = "overallotment"


@mypyc_attr(acyclic=True)
class Trade(Event):
    """A trade as it is kept until it settles, with its orders by their ids."""

    def __init__(
        self,
        symbol: str,
        kind: TradeKind,
        buy_id: int,
        sell_id: int,
        buyer: Owner,
        seller: Owner,
        quantity: int,
        price: int,
    ) -> None:
        self.symbol = symbol
        self.kind = kind
        self.buy_id = buy_id
        self.sell_id = sell_id
        self.buyer = buyer
        self.seller = seller
        self.quantity = quantity
        self.price = price
        self.number = 0
        self.time = 0
        self.sets_price = False
        self.is_opening = False
        self.reference = 0  # the reference price when its order came, or its auction ended (5.085.01)

    def exec_id(self, order_id: int) -> str:
        """A fill's id follows from its trade, so that it can be named again without being kept."""
        return str(self.number) + ("B" if order_id == self.buy_id else "S")

    @property
    def is_lit(self) -> bool:
        return (
            self.kind is TradeKind.CONTINUOUS
            or self.kind is TradeKind.AUCTION
            or self.kind is TradeKind.CROSS
        )

    @property
    def is_cross(self) -> bool:
        return self.buyer.member == self.seller.member  # 5.041.01

    @property
    def label(self) -> str:
        """For the public: its kind unless that is continuous, and whether it is an unintended cross."""
        is_matched = self.kind.value in ("continuous", "auction", "midpoint", "at-close", "day-vwap")
        words = [] if self.kind is TradeKind.CONTINUOUS else [self.kind.value]
        return " ".join([*words, "cross"] if is_matched and self.is_cross else words)


@mypyc_attr(acyclic=True, free_list_len=1)
class Traded(Trade):
    """The buyer and the seller each have their order, filled up to and including this trade."""

    def __init__(self, kind: TradeKind, buy: Order, sell: Order, quantity: int, price: int) -> None:
        super().__init__(buy.symbol, kind, buy.id, sell.id, buy.owner, sell.owner, quantity, price)
        self.buy = buy
        self.sell = sell
        self.taker: Order | None = None  # the order that came in, where one did


@mypyc_attr(acyclic=True, free_list_len=1)
class FiguresChanged(Event):
    """A published figure has changed with no trade: a close, the index, a new day."""

    def __init__(self, symbol: str) -> None:
        self.symbol = symbol


class StatusChanged(Event):
    """A symbol's phase, call, suspension or static limits; or, with no symbol, the session's state."""

    def __init__(self, symbol: str) -> None:
        self.symbol = symbol


class Announced(Event):
    def __init__(self, symbol: str, headline: str, lines: list[str]) -> None:
        self.symbol = symbol
        self.headline = headline
        self.lines = lines
