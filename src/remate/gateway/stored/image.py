"""What a snapshot holds. docs/storage.md describes it; a field is only ever added, with a default."""

from datetime import date

from msgspec import field

from remate.clearing.state import State as ClearingState
from remate.config.settings import LinkSettings, MemberSettings, Settings
from remate.engine.day.standing import Day, Part, Standing
from remate.engine.events import TradeKind
from remate.engine.listing import Listing
from remate.engine.orders.order import Duration, Side, Status
from remate.engine.orders.terms import Terms
from remate.engine.rules import Almanac
from remate.gateway.access.operator import Operator
from remate.gateway.orders.filter_change import FilterChange


class OrderImage(Part, array_like=True, omit_defaults=True, gc=False):
    id: int
    folio: int
    client_id: str
    account: str
    symbol: str
    side: Side
    quantity: int
    price: int
    duration: Duration
    status: Status
    filled: int
    value: int
    terms: Terms | None = None
    book_price: int | None = None  # where it differs from the limit
    hidden: int = 0
    last_day: date | None = None
    undone: int = 0


class LinkImage(Part):
    settings: LinkSettings
    is_listed: bool
    last_logon: int
    epoch: int
    next_in: int
    next_out: int
    firsts: list[int]
    positions: list[int]
    orders: list[OrderImage]
    past_orders: list[OrderImage]  # of earlier days, kept for their trades
    other_ids: dict[str, int]  # ids that are no order's present one: the order that each once named, or 0


class TradeImage(Part, array_like=True, omit_defaults=True, gc=False):
    number: int
    time: int
    kind: TradeKind
    buy: int
    sell: int
    quantity: int
    price: int
    taker: int
    auction: int
    sets_price: bool
    is_opening: bool
    reference: int


class SessionImage(Part):
    day: date
    settles_on: date
    opening: int
    reference: int
    close: int
    closed_at: int
    trades: list[TradeImage]
    fixed_close: int = 0
    untraded_close: int = 0
    is_quoted: bool = False


class InstrumentImage(Part):
    listing: Listing
    standing: Standing
    sessions: list[SessionImage]  # the unsettled ones, and last the present one
    book: list[int]  # order ids, by priority


class TapeImage(Part):
    now: int
    orders: int
    folios: int
    trades: int
    digest: int


class Image(Part):
    settings: Settings
    listings: tuple[Listing, ...]
    almanac: Almanac
    tape: TapeImage
    day: Day
    filter_changes: list[FilterChange]
    report_ids: int
    day_end: int
    members: list[MemberSettings]
    suspended_members: list[str]
    operators: list[Operator]
    links: list[LinkImage]
    instruments: list[InstrumentImage]
    locked: tuple[tuple[str, str], ...] = ()
    denied: tuple[tuple[str, str], ...] = ()
    clearing: ClearingState = field(default_factory=ClearingState)
