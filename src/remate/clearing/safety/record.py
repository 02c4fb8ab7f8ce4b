"""A case, as the state keeps it."""

from typing import Literal

from msgspec import Struct

from remate.clearing.facts import Entry

# Why an account is in a case: it is the defaulting client's or firm's; that client's elsewhere; its global
# account's firm's; in default at the member, its sister or another failed member; or sound but unported.
Role = Literal["client", "other", "firm", "member", "sister", "failed", "unported"]
Stage = Literal["open", "running", "covered", "exhausted", "cured", "dismissed", "passed-on", "concluded"]
Wait = Literal["commissioner", "credit-line", "closing", "delivery", "fund", "calls", "committee"]


class Advance(Struct, forbid_unknown_fields=True):
    """What the book `source` paid of an account's debt, which that account's surplus repays."""

    article: str
    source: str
    amount: int


class Case(Struct, forbid_unknown_fields=True, omit_defaults=True):
    """A default from its first missed call. With `entries`, it is the record of 925."""

    number: int
    defaulter: str
    member: str
    sequence: str
    cause: str
    article: str
    opened: int
    reported: int | None = None
    amount: int = 0
    missed: list[str] = []  # the books whose calls are unmet
    curable: bool = True  # paying does not end a case that staff opened
    stage: Stage = "open"
    waiting: Wait | None = None
    waits_under: str = ""  # the article of the step that waits
    declared: int | None = None
    declared_by: str = ""
    documents: list[str] = []
    commissioner: str | None = None
    receiver: str | None = None
    ratified: bool = False
    ended: int | None = None
    shortfall: int = 0
    entries: list[Entry] = []
    accounts: dict[str, Role] = {}
    intervened: list[str] = []
    firms: list[str] = []
    # Steps, by their place in the sequence: those that have tried to pay, and those that run no more.
    reached: list[int] = []
    done: list[int] = []
    orders: dict[str, dict[str, int]] = {}  # contracts still to buy, by account and series
    closing: dict[str, int] = {}  # the contracts that an account had when its closing began
    deferred_until: int | None = None
    credit: bool | None = None  # the clearing house's answer under 914
    fund_levels: dict[str, int] = {}  # what each member had in the fund, and so rebuilds
    fund_called: list[str] | None = None
    rebuilds: int = 0
    approvals: int = 0
    committee_refused: bool = False
    repeats: int = 0  # of 909 I to III, or 913's
    may_repeat: bool | None = None  # the committee's answer on one more
    advances: dict[str, list[Advance]] = {}  # by the account that they paid for
