"""What a round records of its own outcome, so that reports read the record and never work it out again.

What became of each order is in the ExecutionReports of the round's batches. Times are the market's.
"""

from datetime import date

from msgspec import Struct

from remate.engine.events import TradeKind
from remate.engine.orders.terms import ShortSale


class Entry(Struct, array_like=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    time: int


class TradeFact(Entry, tag="trade"):
    number: int
    symbol: str
    kind: TradeKind
    quantity: int
    price: int
    buyer: str
    buy_order: int
    seller: str
    sell_order: int
    taker_order: int
    sets_price: bool
    settles_on: date
    short: ShortSale | None = None
    is_future: bool = False
    size: int = 1


class CancellationFact(Entry, tag="cancellation"):
    number: int
    symbol: str
    day: date
    quantity: int
    price: int
    buyer: str
    seller: str
    reason: str
    payers: list[str]
    fee: int  # that each payer owes


class StatusFact(Entry, tag="status"):
    symbol: str
    phase: str
    static_low: int  # both 0 where there is no range
    static_high: int
    note: str
    # The last folio and trade number before it, which place it among the reports of the same instant.
    folio: int = 0
    trade: int = 0


class CloseFact(Entry, tag="close"):
    """Of a symbol or the index. A later one for the same day corrects it."""

    symbol: str
    day: date
    previous: int  # 0 if unchanged from the fact that it corrects
    close: int
    open: int = 0
    high: int = 0
    low: int = 0
    vwap: int = 0
    is_index: bool = False


class NoticeFact(Entry, tag="notice"):
    to: str  # "public", "staff", "regulator", or "member" and its id
    symbol: str
    headline: str
    lines: list[str]


class ExerciseFact(Entry, tag="exercise"):
    member: str
    account: str
    symbol: str
    quantity: int
    close: int
    amount: str  # in pesos, as it may pass 64 bits


class StaffFact(Entry, tag="staff"):
    """How one of the round's staff commands came out. They are in the same order as the commands."""

    operator: str
    verb: str
    refusal: str


Fact = TradeFact | CancellationFact | StatusFact | CloseFact | NoticeFact | ExerciseFact | StaffFact
