"""What the clearing house tells others."""

from datetime import date
from typing import Final, Literal

from msgspec import Struct

# Addressees who are not a firm or a clearing member.
MEMBERS: Final = "@members"
EXCHANGE: Final = "@exchange"
AUTHORITIES: Final = "@authorities"
COMMITTEE: Final = "@committee"
COMPLIANCE: Final = "@compliance"
CREDIT_BUREAUS: Final = "@credit-bureaus"
PUBLIC: Final = "@public"

NoticeKind = Literal[
    "call",
    "case",
    "barred",
    "readmitted",
    "ported",
    "default",
    "hedge",
    "adjustment",
    "delivery",
    "close-out",
]
EntryKind = Literal["paid", "empty", "loss", "repaid", "returned", "closed", "ported", "notice", "decision"]


class Fact(Struct, frozen=True, forbid_unknown_fields=True, gc=False):
    pass


class Notice(Fact, frozen=True):
    time: int
    kind: NoticeKind
    article: str
    about: str
    text: str
    to: tuple[str, ...]


class Entry(Fact, frozen=True):
    """A line of a case's record (925). `left` is the shortfall after it."""

    time: int
    article: str
    kind: EntryKind
    party: str
    what: str
    amount: int
    left: int


class CloseOut(Fact, frozen=True):
    """Contracts that a case still needs traded in the book, in the name of `account`."""

    case: int
    account: str
    series: str
    buying: bool
    contracts: int


class Line(Fact, frozen=True):
    """Contracts are negative when short. `price` is the last settlement price, or 0 with no position."""

    series: str
    contracts: int
    price: int
    variation: int


class Statement(Fact, frozen=True):
    """`opening + variation + transfers` is `cash + due`. `called` is what automatic payments brought in."""

    account: str
    day: date | None
    lines: tuple[Line, ...]
    opening: int
    variation: int
    transfers: int
    cash: int
    due: int
    securities: int
    margin: int
    excess: int
    call: int
    called: int


class MemberStatement(Fact, frozen=True):
    member: str
    margin: int
    fund: int
    fund_required: int
    equity: int
    minimum_equity: int
    credit_drawn: int
