"""A step of a sequence, and a case as that step sees it."""

from collections.abc import Callable, Iterable
from typing import Final, NamedTuple

from remate.clearing.daily.calls import drop_call
from remate.clearing.facts import EXCHANGE, EntryKind
from remate.clearing.house import House
from remate.clearing.ledger import COLLATERAL, DUE, GAINS, book, split
from remate.clearing.safety import cases
from remate.clearing.safety.record import Advance, Case, Role, Wait
from remate.clearing.state import Account, Member

# The others are closed too, but what they owe is no debt of the case.
DEBTORS: Final[tuple[Role, ...]] = ("client", "firm", "member", "sister", "failed")


class Step(NamedTuple):
    """A step runs while there is a shortfall, or `always`. Unless `once`, it runs again as needed (905)."""

    article: str
    what: str
    action: "Callable[[Play], Wait | None]"
    who: Role = "member"
    always: bool = False
    once: bool = False
    pays: bool = False
    to: tuple[str, ...] = ()


class Play:
    def __init__(self, house: House, case: Case, step: Step) -> None:
        self.house = house
        self.state = house.state
        self.ledger = house.ledger
        self.case = case
        self.step = step

    def accounts(self, *roles: Role) -> list[Account]:
        wanted = roles or (self.step.who,)
        return [self.state.accounts[key] for key, role in self.case.accounts.items() if role in wanted]

    def members(self) -> list[Member]:
        """The members that the step is about. One whose own declared case is still short is left to it."""
        own, everyone = self.state.members[self.case.member], self.state.members.values()
        if self.step.who == "sister":
            group, kind = own.terms.group, own.terms.kind
            found = [m for m in everyone if group and m.terms.group == group and m.terms.kind != kind]
        elif self.step.who == "failed":
            found = [m for m in everyone if m.id in self.case.intervened]
        else:
            return [own]
        return [member for member in found if not self.is_short_elsewhere(member)]

    def is_short_elsewhere(self, member: Member) -> bool:
        other = self.state.cases.get(member.case)
        return other is not None and other is not self.case and other.stage in ("running", "exhausted")

    def is_in_default(self, member: Member) -> bool:
        """An undeclared case on a ground other than payment, such as a refused audit, is no default."""
        case = self.state.cases.get(member.case)
        return case is not None and (case.stage != "open" or case.article == "922 I" or bool(case.missed))

    def owed(self, debtors: Iterable[Account]) -> int:
        return sum(max(0, -self.ledger.balance(book(DUE, account.key))) for account in debtors)

    def recount(self) -> None:
        self.case.shortfall = self.owed(self.accounts(*DEBTORS))

    def note(self, kind: EntryKind, party: str, what: str = "", amount: int = 0) -> None:
        cases.record(self.state, self.case, self.step.article, kind, party, what or self.step.what, amount)

    def bar(self, party: str) -> None:
        text = f"{party} is in default and may not trade"
        self.house.notify("barred", self.step.article, party, text, EXCHANGE, self.case.member)

    def hold(self, account: Account, role: Role) -> None:
        """Takes an account into the case, and with it any open case of its own."""
        if role in DEBTORS:
            if self.case.accounts.get(account.key) not in DEBTORS:
                self.case.shortfall += self.owed([account])
            if account.case not in (0, self.case.number):
                self.absorb(self.state.cases[account.case])
            account.case = self.case.number
        self.case.accounts[account.key] = role
        account.held = True
        drop_call(self.state, book(COLLATERAL, account.key))
        if not account.barred:
            account.barred = True
            self.bar(account.key)

    def absorb(self, other: Case) -> None:
        self.note("notice", other.defaulter, f"case {other.number} joins this one: {other.cause}")
        self.case.advances |= other.advances
        self.case.reported = min(filter(None, (self.case.reported, other.reported)), default=None)
        cases.end(self.house, other, "passed-on")

    def take(self, name: str, most: int, debtors: list[Account] | None = None, sell: bool = True) -> int:
        """Pays debts out of a book, selling its securities at the market price if cash runs out."""
        debtors = self.accounts(*DEBTORS) if debtors is None else debtors
        wanted = min(most, self.owed(debtors))
        if sell:
            self.ledger.raise_cash(name, wanted, self.state.prices)
        return self.pay(name, min(wanted, self.ledger.balance(name)), debtors)

    def pay(self, name: str, amount: int, debtors: list[Account]) -> int:
        if amount <= 0:
            return 0
        (pot, payer), left = split(name), amount
        for account in debtors:
            if part := min(left, self.owed([account])):
                self.ledger.move(name, book(DUE, account.key), part)
                left -= part
                if self.case.accounts.get(account.key) in DEBTORS:
                    self.case.shortfall -= part
                if pot not in (COLLATERAL, GAINS) or payer != account.key:
                    self.case.advances.setdefault(account.key, []).append(
                        Advance(self.step.article, name, part)
                    )
        self.note("paid", payer, amount=amount)
        return amount
