"""What the journal holds (docs/storage.md). A field is only ever added, last and with a default."""

from msgspec import Raw, Struct, field

from remate.config.settings import Settings
from remate.engine.events import TradeKind
from remate.engine.listing import Listing
from remate.engine.orders.order import Duration, Side
from remate.engine.orders.terms import ShortSale, Terms
from remate.engine.rules import Almanac
from remate.gateway.stored.facts import Fact


class Record(Struct, array_like=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    pass


class Request(Record):
    """What an operator asks through a link, under an id that the link may use once a day."""

    link: str
    operator: str
    client_id: str


class Enter(Request, tag="enter"):
    symbol: str
    side: Side
    quantity: int
    price: int
    duration: Duration
    account: str
    terms: Terms | None


class Replace(Enter, tag="replace"):
    former_id: str
    order_id: str


class Leg(Record):
    client_id: str
    side: Side
    quantity: int
    account: str
    short: ShortSale | None


class ReportTrade(Request, tag="report-trade"):
    """Its `client_id` is the CrossID. It is the legs' ids that are spent."""

    kind: TradeKind
    symbol: str
    price: int
    legs: list[Leg]
    counterparty: str
    start: int
    end: int


class Cancel(Request, tag="cancel"):
    symbol: str
    side: Side
    former_id: str
    order_id: str


class CancelMany(Request, tag="cancel-many"):
    symbol: str
    side: Side | None
    whole_member: bool


class ClaimStep(Request, tag="claim"):
    """It names a trade, or with 0 there all the trades of an order."""

    step: str  # "agreement", "error", "confirm" or "decline"
    trade: int
    order: int
    cause: str


class ExerciseNotice(Request, tag="exercise"):
    account: str
    symbol: str
    quantity: int


class TurnedAway(Request, tag="turned-away"):
    """A request that never reached a book. Its id is spent all the same."""

    code: str


class ClockMoved(Record, tag="clock"):
    time: int
    in_slices: bool = False  # of the clearing house's work that is due, only the next slice is done


class Configured(Record, tag="configured"):
    settings: Settings
    listings: tuple[Listing, ...]
    almanac: Almanac


class Seeded(Record, tag="seeded"):
    """What auctions' random ends are drawn from."""

    seed: int


class PasswordSet(Record, tag="password-set"):
    operator: str
    password_hash: str
    set_by: str  # "settings", "operator" or "staff"


class PasswordFailed(Record, tag="password-failed"):
    operator: str


class LoginRecovered(Record, tag="login-recovered"):
    """Whoever owns the data folder let one of the staff back in."""

    operator: str
    password_hash: str  # empty if the password is kept
    link: str  # an admin link that is opened too, if any


class LoggedOn(Record, tag="logged-on"):
    link: str  # empty for the console
    operator: str
    address: str
    is_contingency: bool = False


class Disconnected(Record, tag="disconnected"):
    link: str


class StaffCommand(Record, tag="staff"):
    operator: str
    verb: str
    arguments: dict[str, str]


class StaffRefused(Record, tag="staff-refused"):
    """A command that could not be read or was not allowed. Its values are left out: one may be a password."""

    operator: str
    verb: str
    code: str


Command = (
    Enter
    | Replace
    | Cancel
    | CancelMany
    | ReportTrade
    | ClaimStep
    | ExerciseNotice
    | TurnedAway
    | ClockMoved
    | Configured
    | Seeded
    | PasswordSet
    | PasswordFailed
    | LoginRecovered
    | LoggedOn
    | Disconnected
    | StaffCommand
    | StaffRefused
)


class Batch(Record):
    """Messages numbered `first` to `next_out` - 1 as they were sent, and the link's numbers after them."""

    link: str
    epoch: int  # how many times the link's numbers have been reset
    first: int
    next_out: int
    next_in: int
    data: bytes


class Round(Record):
    time: int  # real time
    commands: list[Command]
    batches: list[Batch]
    report_ids: int
    digest: int
    facts: list[Fact] = field(default_factory=list)


class PackedRound(Record):
    """A `Round` whose commands and facts are MessagePack already, or still."""

    time: int
    commands: Raw
    batches: list[Batch]
    report_ids: int
    digest: int
    facts: Raw = Raw()
