"""The open matters of the back office. Snapshots hold these as they are."""

from datetime import date
from typing import Literal

from msgspec import Struct, field

Reason = Literal["agreement", "error", "system-failure"]
Progress = Literal["asked", "confirmed", "in-review", "cancelled", "upheld", "declined", "lapsed"]
ActionKind = Literal[
    "stock-dividend",
    "subscription",
    "exchange",
    "split",
    "reverse-split",
    "refund",
    "spin-off",
    "merger",
    "distribution",
    "cash-dividend",
]


class Claim(Struct, forbid_unknown_fields=True):
    """A wish to have trades cancelled (5.086, 5.087). `member` is empty if the exchange began the review."""

    number: int
    reason: Reason
    member: str
    cause: str
    trades: list[int]
    time: int
    progress: Progress
    awaited: list[str] = field(default_factory=list)  # the members that have yet to confirm
    due: int = 0  # when staff must have taken the next step
    warnings: int = 0

    @property
    def is_open(self) -> bool:
        return self.progress in ("asked", "confirmed", "in-review")


class Coupon(Struct, frozen=True, forbid_unknown_fields=True):
    """A right that trades from the ex-date (5.076). With no price, it opens at what the share lost."""

    symbol: str
    price: int
    last_day: date


class Action(Struct, frozen=True, forbid_unknown_fields=True):
    """A corporate action (5.078). `price` is what a new share costs, or the value handed out per share."""

    number: int
    symbol: str
    kind: ActionKind
    held: int
    new: int
    price: int
    ex_date: date
    coupon: Coupon | None = None


class Exercise(Struct, frozen=True, forbid_unknown_fields=True):
    """A member's notice that it exercises warrants, which waits for the day's close (5.085)."""

    number: int
    link: str
    member: str
    request_id: str
    account: str
    symbol: str
    quantity: int


class Files(Struct, forbid_unknown_fields=True):
    numbers: int = 0
    claims: list[Claim] = field(default_factory=list)
    actions: list[Action] = field(default_factory=list)
    exercises: list[Exercise] = field(default_factory=list)

    def next_number(self) -> int:
        self.numbers += 1
        return self.numbers
