"""The figures that the rulebook leaves to the exchange. Each `Table` is one of the settings file."""

from datetime import date, time
from decimal import Decimal
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

# A name travels in FIX fields, logs and reports, so it is kept to characters that are safe in all three.
Name = Annotated[str, Meta(pattern=r"\A[A-Za-z0-9][A-Za-z0-9_.@-]{0,63}\Z")]
Positive = Annotated[int, Meta(ge=1, le=10**15)]
Count = Annotated[int, Meta(ge=0, le=10**15)]
Seconds = Annotated[int, Meta(ge=1, le=86_400)]
Minutes = Annotated[int, Meta(ge=1, le=1440)]
MinutesOrNone = Annotated[int, Meta(ge=0, le=1440)]
Edition = Literal["current", "2011"]
Curve = tuple[tuple[int, int], ...]  # days, and the rate in parts per million; by term
Dividends = tuple[tuple[str, date, int], ...]  # a symbol, a day of payment, and the amount a share


class Table(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    pass


class PriceRules(Table, frozen=True):
    """Ticks and lots (5.013), and the size from which a trade sets the price."""

    tick: Decimal = Decimal("0.01")
    small_tick: Decimal = Decimal("0.001")
    small_tick_up_to: Decimal = Decimal("1.00")
    sic_tick: Decimal = Decimal("0.01")
    warrant_tick: Decimal = Decimal("0.01")
    obligation_tick: Decimal = Decimal("0.10")
    lot: Positive = 1
    sets_price_quantity: Positive = 100
    sets_price_quantity_dear: Positive = 5
    dear_above: Decimal = Decimal("200.00")
    closing_minutes: Minutes = 20


class RangeRules(Table, frozen=True):
    """Percentages of the static and dynamic ranges. One left out is the edition's, and 0 is no range."""

    static_share: Decimal | None = None
    static_sic: Decimal | None = None
    static_obligation: Decimal | None = None
    dynamic_high: Decimal | None = None
    dynamic_small: Decimal | None = None
    dynamic_other: Decimal | None = None
    dynamic_sic: Decimal | None = None
    dynamic_warrant: Decimal | None = None
    small_below: Decimal = Decimal("1.00")
    average_minutes: Minutes = 5
    suspension_minutes: MinutesOrNone = 15


class AuctionRules(Table, frozen=True):
    volatility_seconds: Seconds = 120
    resumption_seconds: Seconds = 120
    scheme_seconds: Seconds = 1800
    random_end_seconds: Annotated[int, Meta(ge=0, le=600)] = 0
    random_seed: Count = 0
    stale_days: Annotated[int, Meta(ge=0, le=1000)] = 20


class OrderRules(Table, frozen=True):
    protection_percent: Decimal = Decimal(3)
    iceberg_percent: Decimal = Decimal(5)
    longest_days: Annotated[int, Meta(ge=0, le=366)] = 30
    closing_cutoff_minutes: MinutesOrNone = 20
    midpoint_daily_amount: Decimal = Decimal(500_000_000)
    uptick: bool = False


class TradeRules(Table, frozen=True):
    """The limits of trades that members report."""

    cross_max_quantity: Count = 10_000_000
    cross_volume_percent: Decimal = Decimal(50)
    block_min_amount: Decimal = Decimal(10_000_000)
    block_percent: Decimal = Decimal(2)
    exception_percent: Decimal = Decimal(1)
    overallotment_percent: Decimal = Decimal(15)


class CancellationRules(Table, frozen=True):
    """When trades settle, and how they can be cancelled before that (5.085.01 to 5.089)."""

    settlement_days: Annotated[int, Meta(ge=1, le=2)] = 1
    error_percent: Decimal = Decimal(5)
    error_min_amount: Decimal = Decimal(1_000_000)
    claim_minutes: Minutes = 15
    review_minutes: Minutes = 20
    decision_minutes: Minutes = 60
    warning_minutes: MinutesOrNone = 5
    fee: Decimal = Decimal(500)


class FuturesRules(Table, frozen=True):
    """MexDer's stock futures. Their hours never follow New York."""

    contract_size: Annotated[int, Meta(ge=1, le=10_000)] = 100
    tick: Decimal = Decimal("0.01")
    series: Annotated[int, Meta(ge=1, le=20)] = 4
    open: time = time(7, 30)
    close: time = time(15, 0)
    second_stage: time = time(15, 20)
    end: time = time(15, 30)
    settlement_minutes: Minutes = 5
    flat_rate_percent: Decimal = Decimal(7)
    rates: str | None = None
    dividends: str | None = None


class Timetable(Table, frozen=True):
    """Mexico City time, while New York is on standard time."""

    always_open: bool = False
    cancel_only: time = time(7, 50)
    opening_auction: time = time(8, 0)
    open: time = time(8, 30)
    close: time = time(15, 0)
    second_stage: time = time(15, 1)
    end: time = time(15, 6)
    follows_new_york: bool = True
    add_holidays: tuple[date, ...] = ()
    remove_holidays: tuple[date, ...] = ()


class IndexRules(Table, frozen=True, cache_hash=True):
    """The index, and the falls in it that stop the session (10.022)."""

    symbol: Annotated[str, Meta(pattern=r"\A[A-Z0-9/&-]{1,16}\Z")] = "IPC"
    first_level: Decimal = Decimal(60_000)
    halt_percents: tuple[Decimal, ...] = (Decimal(7), Decimal(13))
    halt_minutes: Minutes = 15
    no_halt_in_last_minutes: MinutesOrNone = 35
    end_percent: Decimal = Decimal(20)


class Almanac(Struct, frozen=True, forbid_unknown_fields=True):
    """What the rules need from outside the settings. It is journaled, so a recovery sees it as it was."""

    holidays: tuple[date, ...] = ()
    curve: Curve = ()
    dividends: Dividends = ()


class RuleTables(Table, frozen=True, kw_only=True):
    """The tables of the settings file that the engine reads."""

    prices: PriceRules = field(default_factory=PriceRules)
    ranges: RangeRules = field(default_factory=RangeRules)
    auctions: AuctionRules = field(default_factory=AuctionRules)
    orders: OrderRules = field(default_factory=OrderRules)
    trades: TradeRules = field(default_factory=TradeRules)
    cancellation: CancellationRules = field(default_factory=CancellationRules)
    futures: FuturesRules = field(default_factory=FuturesRules)
    timetable: Timetable = field(default_factory=Timetable)
    index: IndexRules = field(default_factory=IndexRules)


class Rules(RuleTables, frozen=True):
    """All the figures in force."""

    edition: Edition = "current"
    holidays: frozenset[date] = frozenset()
