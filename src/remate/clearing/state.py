"""All that the clearing house remembers. `State` goes into a JSON snapshot as it is."""

from datetime import date
from typing import Literal

from msgspec import Struct, field

from remate.clearing.facts import Notice, Statement
from remate.clearing.ledger import Ledger
from remate.clearing.safety.record import Case
from remate.clearing.settings import (
    AccountSettings,
    ClearingMemberSettings,
    ClearingRules,
    TradingFirmSettings,
)

# Cuenta Propia, de Operador, de Grupo and de Cliente.
AccountKind = Literal["house", "firm", "group", "client"]
TimerKind = Literal["delivery", "hedge", "ratification", "publication", "deferral", "holdback"]


class Kept(Struct, forbid_unknown_fields=True, omit_defaults=True):
    pass


class Series(Kept):
    """`value` is one contract at `price`; the rates are parts per million."""

    underlying: str
    size: int
    price: int = 0
    value: int = 0
    margin_rate: int = 0
    spread_rate: int = 0
    prior: int = 0  # the settlement price before `price`
    open_interest: int = 0
    delivery_due: int | None = None
    in_cash: bool = False


class Position(Kept, gc=False):
    """`cost` is what the contracts are carried at; `variation` is what was marked since the statement."""

    contracts: int = 0
    cost: int = 0
    variation: int = 0


class Trade(Kept, gc=False):
    series: str
    contracts: int
    cost: int
    buyer: str
    seller: str


class Account(Kept):
    """`barred` stops its orders; `held` puts its money in a declared case's hands."""

    key: str
    firm: str
    member: str
    kind: AccountKind
    terms: AccountSettings | None = None
    positions: dict[str, Position] = {}
    margin: int = 0
    called: int = 0
    statement: Statement | None = None
    failing: bool = False
    barred: bool = False
    held: bool = False
    case: int = 0

    @property
    def client(self) -> str:
        return (self.terms and self.terms.client) or self.key

    @property
    def global_account(self) -> str | None:
        terms = self.terms
        return f"{terms.firm}/{terms.global_account}" if terms and terms.global_account else None


class Firm(Kept):
    terms: TradingFirmSettings
    member: str
    own_member: str
    accounts: int = 0
    only_listed: bool = False
    failing: bool = False
    barred: bool = False


class Member(Kept):
    """`rebuild` is the level that a case has called its fund contribution up to."""

    terms: ClearingMemberSettings
    margin: int = 0
    fund_required: int = 0
    minimum_equity: int = 0
    rebuild: int = 0
    failing: bool = False
    barred: bool = False
    case: int = 0

    @property
    def id(self) -> str:
        return self.terms.id

    @property
    def firm(self) -> str:
        return self.terms.firm or self.terms.id


class Call(Kept, gc=False):
    amount: int
    made: int


class Timer(Kept):
    due: int
    kind: TimerKind
    subject: str
    detail: str = ""


class Run(Kept):
    """A pass over the accounts, done a slice at a time."""

    kind: Literal["end-of-day", "correction", "delivery"]
    accounts: list[str]
    call_due: int
    series: list[str] = []
    cursor: int = 0


class State(Kept):
    """`calls` are by deadline and book, `trades` by day and number, `hedges` by client and underlying."""

    rules: ClearingRules = field(default_factory=ClearingRules)
    configured: bool = False
    now: int = 0
    day: date | None = None
    ledger: Ledger = field(default_factory=Ledger)
    prices: dict[str, int] = {}
    series: dict[str, Series] = {}
    members: dict[str, Member] = {}
    firms: dict[str, Firm] = {}
    accounts: dict[str, Account] = {}
    clients: dict[str, list[str]] = {}
    commissioners: dict[str, bool] = {}
    hedges: dict[str, dict[str, int]] = {}
    trades: list[dict[int, Trade]] = field(default_factory=lambda: [{}])
    calls: dict[int, dict[str, Call]] = {}
    timers: list[Timer] = []
    run: Run | None = None
    cases: dict[int, Case] = {}
    declared: list[int] = []
    last_case: int = 0
    liquidated: bool = False
    notices: list[Notice] = []
