"""The state of the day, for each symbol and for the market. Snapshots hold these as they are."""

from datetime import date
from enum import IntEnum

from msgspec import Struct, field

from remate.engine.after.files import Action, Files
from remate.engine.day.phases import Phase
from remate.engine.listing import Scheme
from remate.engine.orders.order import Side
from remate.engine.rules import Curve, Dividends


class Stage(IntEnum):
    """How far the timetable has got. A list of hours has the time at which each stage but the last ends."""

    BEFORE = 0
    CANCEL_ONLY = 1
    OPENING = 2
    OPEN = 3
    AFTER_CLOSE = 4
    SECOND_STAGE = 5
    DONE = 6


class Part(Struct, forbid_unknown_fields=True):
    """A later version's field is refused: to skip it would be to forget state."""


class Call(Struct, frozen=True, forbid_unknown_fields=True):
    """An auction in progress (5.063). Members are told `announced_end`; a random end falls after it."""

    phase: Phase
    base: int
    announced_end: int
    end: int


class Suspension(Struct, frozen=True, forbid_unknown_fields=True):
    reason: str
    until: int = 0  # 0: until staff lift it
    group: str = ""  # the issuer, if it was suspended as a whole


class Breach(Struct, frozen=True, forbid_unknown_fields=True):
    """The order that broke the static range (10.011)."""

    side: Side
    order_id: int


class RangeChange(Struct, frozen=True, forbid_unknown_fields=True):
    """Widths in parts per million for a period (10.009, 10.009.01). None leaves a range as it is."""

    static: int | None
    dynamic: int | None
    start: int
    end: int


class Placement(Part):
    """What an overallotment must follow (5.017)."""

    member: str
    price: int
    extra: int  # how much may still be overallotted


class Standing(Part):
    close: int  # the latest closing price
    static_base: int
    last_trade_day: date
    scheme: Scheme
    # Of a symbol that trades for a period only. A series that expires early stays listed until its usual day.
    first_day: date | None = None
    last_day: date | None = None
    kept_until: date | None = None
    size: int = 1  # the shares that one unit of quantity stands for
    method: str = ""  # how a future's latest settlement price was found
    is_stale: bool = False  # 5.061 I
    adjustments: list[Action] = field(default_factory=list)  # since its oldest unsettled session
    needs_auction: bool = False
    call: Call | None = None
    suspension: Suspension | None = None
    breach: Breach | None = None
    range_changes: list[RangeChange] = field(default_factory=list)
    home_close: int = 0  # the next session's static base, if staff have given it (10.010 VII)
    bans_short_sales: bool = False  # 5.050
    midpoint_traded: dict[str, int] = field(default_factory=dict)  # today's amount, by member (5.047.08)
    registrations: dict[str, int] = field(default_factory=dict)  # the quantity authorized, by member (5.055)
    agent: str = ""  # the member that may register a placement or listing (5.014)
    awaits_placement: bool = False
    placement: Placement | None = None
    earlier_suspensions: list[Suspension] = field(default_factory=list)  # still in force, under `suspension`

    @property
    def suspensions(self) -> list[Suspension]:
        """All that are in force, oldest first."""
        return [] if self.suspension is None else [*self.earlier_suspensions, self.suspension]

    def set_suspensions(self, suspensions: list[Suspension]) -> None:
        self.earlier_suspensions = suspensions[:-1]
        self.suspension = suspensions[-1] if suspensions else None

    def choose_resumption(self, by_auction: bool) -> None:
        self.needs_auction = by_auction
        if not by_auction:
            self.breach = None  # it matters only to the auction (10.010 VI, 10.011)


class IndexStanding(Part):
    """The index is `anchor_level` when its members are worth `anchor_worth`."""

    anchor_level: int = 0
    anchor_worth: int = 0
    previous_close: int = 0
    close: int = 0  # today's, once there is one
    day: date | None = None  # the session that `close` is for
    previous_day: date | None = None
    halts: int = 0  # how many of today's thresholds have been passed


class Notice(Struct, frozen=True, forbid_unknown_fields=True):
    time: int
    symbol: str
    headline: str
    lines: list[str]


class Day(Part):
    today: date = date.min
    hours: dict[str, list[int]] = field(default_factory=dict)  # by kind; empty on a day without a session
    stages: dict[str, Stage] = field(default_factory=dict)
    special_hours: dict[date, dict[str, list[int]]] = field(default_factory=dict)
    halt: Suspension | None = None
    was_cut_short: bool = False
    seed: int = 0
    index: IndexStanding = field(default_factory=IndexStanding)
    files: Files = field(default_factory=Files)
    notices: list[Notice] = field(default_factory=list)
    # The latest from the files or from staff (MexDer IV.4 c).
    curve: Curve = ()
    dividends: Dividends = ()
