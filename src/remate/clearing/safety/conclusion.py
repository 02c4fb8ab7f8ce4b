"""The end of a default: the surplus goes back (920), or the defaulter is readmitted (927)."""

from calendar import monthrange
from datetime import date

from remate.clearing import ledger as pots
from remate.clearing.accounts import whole_key
from remate.clearing.daily.calls import review_account
from remate.clearing.facts import EXCHANGE, MEMBERS
from remate.clearing.house import House
from remate.clearing.ledger import OUTSIDE, book
from remate.clearing.money import of_pesos
from remate.clearing.parties import find_party
from remate.clearing.safety import cases
from remate.clearing.safety.decisions import refuse_stage
from remate.clearing.safety.record import Case
from remate.clearing.state import Member
from remate.engine.prices import show_price
from remate.engine.refusal import Refusal
from remate.engine.times import at, to_local


def conclude(house: House, case: Case, by: str, revoked: bool) -> Refusal | None:
    if refusal := refuse_stage(case, "covered"):
        return refusal
    state = house.state
    what = "the committee revokes the intervention" if revoked else "the case is concluded"
    cases.record(state, case, "927" if revoked else "920", "decision", by, what)
    cases.end(house, case, "concluded")
    for key in case.accounts:
        review_account(house, state.accounts[key], house.call_deadline())
    if revoked:
        house.clear_timers("ratification", str(case.number))
        for party in (*case.accounts, *case.firms, *case.intervened):
            readmit(house, party)
        return None
    for name in case.intervened:
        if not state.members[name].case:
            _exclude(house, case, state.members[name])
    return None


def readmit(house: House, name: str) -> Refusal | None:
    if isinstance(found := find_party(house.state, name), Refusal):
        return found
    if not any(party.barred for party in found):
        return Refusal("not-barred", f"{name} is not barred", "Asigna 927")
    for case in house.declared_cases():
        if name in case.accounts or name in case.firms or name in case.intervened:
            return Refusal("in-default", f"case {case.number} must be concluded first", "Asigna 927")
    own = house.state.accounts.get(whole_key(name))
    for party in [*found, own] if own and not own.held else found:
        party.barred = party.failing = False
        if isinstance(party, Member):
            party.rebuild = 0
    house.clear_timers("holdback", name)
    house.clear_timers("publication", name)
    house.notify("readmitted", "927", name, f"{name} may trade again", EXCHANGE, MEMBERS)
    return None


def release_holdback(house: House, name: str) -> None:
    amount = sum(_hand_back(house, book(pot, name), 0) for pot in pots.MEMBER_POTS)
    amount -= _repay_credit(house, name, amount)
    house.notify("default", "920", name, f"the last {show_price(amount)} goes back to {name}", name, EXCHANGE)


def _exclude(house: House, case: Case, member: Member) -> None:
    state = house.state
    own = [
        key for key in case.accounts if (a := state.accounts[key]).kind == "house" and a.member == member.id
    ]
    kept = {
        book(pots.EQUITY, member.id): of_pesos(member.terms.minimum_equity),
        book(pots.FUND, member.id): of_pesos(state.rules.fund_minimum),
    } | {book(pots.COLLATERAL, key): 0 for key in own}
    surplus = sum(_hand_back(house, name, keep) for name, keep in kept.items())
    if repaid := _repay_credit(house, member.id, surplus):
        cases.record(state, case, "920", "notice", member.id, "the credit line is repaid", repaid)
    if surplus > repaid:
        cases.record(state, case, "920", "returned", member.id, "surplus", surplus - repaid)
    due = _months_after(to_local(state.now).date(), state.rules.holdback_months)
    house.set_timer(at(due, state.rules.call_time), "holdback", member.id)


def _repay_credit(house: House, member: str, paid_out: int) -> int:
    """920 returns what is left after all the member's debts, so its lender is paid first."""
    line = book(pots.CREDIT, member)
    amount = min(paid_out, -house.ledger.balance(line))
    house.ledger.move(OUTSIDE, line, amount)
    return amount


def _hand_back(house: House, name: str, keep: int) -> int:
    """Pays out all of a book but `keep`, and says how much that was."""
    ledger, before = house.ledger, house.worth(name)
    if before <= keep:
        return 0
    ledger.raise_cash(name, keep, house.state.prices)
    ledger.move(name, OUTSIDE, max(0, ledger.balance(name) - keep))
    for symbol, count in list(ledger.holding(name).items()):
        ledger.move_shares(name, OUTSIDE, symbol, count)
    return before - house.worth(name)


def _months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
