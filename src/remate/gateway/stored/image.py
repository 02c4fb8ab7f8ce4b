"""What a snapshot holds. docs/storage.md describes it; a field is only ever added, with a default."""

from datetime import date

from remate.clearing.state import State as ClearingState
from remate.config.settings import LinkSettings, MemberSettings, Settings
from remate.engine.day.standing import Day, Part, Standing
from remate.engine.listing import Listing
from remate.engine.rules import Almanac
from remate.gateway.access.operator import Operator
from remate.gateway.orders.filter_change import FilterChange

# Some of the image's pages: the place of the first, and of the one after the last.
Span = tuple[int, int]


class LinkImage(Part):
    settings: LinkSettings
    is_listed: bool
    last_logon: int
    epoch: int
    next_in: int
    next_out: int
    firsts: list[int]
    positions: list[int]
    ids: Span


class SessionImage(Part):
    day: date
    settles_on: date
    opening: int
    reference: int
    close: int
    closed_at: int
    fixed_close: int
    untraded_close: int
    is_quoted: bool
    open: int
    high: int
    low: int
    is_rising: bool
    volume: int
    lit_volume: int
    lit_value: int
    trades: Span


class InstrumentImage(Part):
    listing: Listing
    standing: Standing
    sessions: list[SessionImage]  # the unsettled ones, and last the present one
    book: Span  # the open orders, by priority


class RegisterImage(Part):
    """The finished orders."""

    rows: Span
    forgotten: int
    midnights: list[tuple[int, int]]
    shelves: list[tuple[int, int]]  # each one's number and last row
    row_numbers: Span  # a page for each shelf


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
    locked: tuple[tuple[str, str], ...]
    denied: tuple[tuple[str, str], ...]
    clearing: ClearingState
    register: RegisterImage
    pages: list[bytes]  # all that grows with the number of orders, packed
