"""What a snapshot holds. docs/storage.md describes it; a field is only ever added, with a default."""

from msgspec import Struct

from remate.config.settings import LinkSettings, MemberSettings, Settings
from remate.engine.figures import Figures
from remate.engine.listing import Listing
from remate.engine.order import Duration, Side, Status
from remate.gateway.access.operator import Operator


class Part(Struct, forbid_unknown_fields=True):
    """A later version's field is refused: to skip it would be to forget state."""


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
    other_ids: dict[str, int]  # ids that are no order's present one: the order that each once named, or 0


class InstrumentImage(Part):
    listing: Listing
    figures: Figures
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
    tape: TapeImage
    report_ids: int
    day_end: int
    members: list[MemberSettings]
    operators: list[Operator]
    links: list[LinkImage]
    instruments: list[InstrumentImage]
