"""Calls for margin, the clearing fund and minimum equity, and their deadlines."""

from itertools import islice

from remate.clearing.accounts import pays_automatically
from remate.clearing.daily import margin
from remate.clearing.house import House
from remate.clearing.ledger import COLLATERAL, DUE, EQUITY, FUND, OUTSIDE, book, split
from remate.clearing.safety import cases
from remate.clearing.state import Account, Call, Member, State
from remate.engine.prices import show_price
from remate.engine.times import show_time


def deadline_of(state: State, name: str) -> int | None:
    return next((due for due, calls in state.calls.items() if name in calls), None)


def drop_call(state: State, name: str) -> None:
    if state.calls and (due := deadline_of(state, name)) is not None:
        del state.calls[due][name]
        if not state.calls[due]:
            del state.calls[due]


def review_account(house: House, account: Account, due: int | None) -> None:
    """Settles the account if it can pay, and otherwise calls it by `due`. With None, no new call is made."""
    if account.held:
        return
    state, name = house.state, book(COLLATERAL, account.key)
    need = margin.account_need(state, account)
    if need and due and pays_automatically(state, account):
        house.ledger.move(OUTSIDE, name, need)
        account.called += need
        need = 0
    if not need:
        owed = book(DUE, account.key)
        house.ledger.move(owed, name, house.ledger.balance(owed))
    _update(house, name, need, due, account.case, (account.firm, account.member))


def reassess_member(house: House, member: Member, due: int) -> None:
    member.fund_required = margin.fund_required(house.state, member)
    member.minimum_equity = margin.minimum_equity(house.state, member)
    review_member(house, member, due)


def review_member(house: House, member: Member, due: int | None) -> None:
    if member.barred:
        return
    fund = max(member.fund_required, member.rebuild) - house.ledger.balance(book(FUND, member.id))
    for pot, need in ((FUND, fund), (EQUITY, -margin.excess_equity(house.state, member))):
        name = book(pot, member.id)
        if need > 0 and due and member.terms.automatic_payments and not member.failing:
            house.ledger.move(OUTSIDE, name, need)
            need = 0
        if pot == FUND and need <= 0:
            member.rebuild = 0
        _update(house, name, max(0, need), due, member.case, (member.id,))


def miss_calls(house: House, due: int, most: int) -> None:
    for name, call in list(islice(house.state.calls[due].items(), most)):
        drop_call(house.state, name)
        pot, holder = split(name)
        cause = f"{holder} did not meet a call for {show_price(call.amount)} of {pot}"
        cases.miss(house, name, cause, call.amount, call.made)


def _update(house: House, name: str, need: int, due: int | None, case: int, to: tuple[str, ...]) -> None:
    state = house.state
    if not need:
        drop_call(state, name)
        if case:
            cases.make_good(house, state.cases[case], name)
        return
    standing = deadline_of(state, name)
    if standing is not None:
        # A call that grows keeps its first deadline.
        call, due = state.calls[standing][name], standing
        if call.amount == need:
            return
        call.amount = need
    elif due is None or (case and name in state.cases[case].missed):
        return
    else:
        state.calls.setdefault(due, {})[name] = Call(need, state.now)
    pot, holder = split(name)
    text = f"{holder} must pay {show_price(need)} of {pot} by {show_time(due)}"
    house.notify("call", "MexDer IV.3", holder, text, *to)
