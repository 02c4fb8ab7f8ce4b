"""Deposits and withdrawals of cash and securities, and the credit line (914)."""

from remate.clearing import ledger as pots
from remate.clearing.accounts import open_account, refuse_account
from remate.clearing.daily import margin
from remate.clearing.daily.calls import review_account, review_member
from remate.clearing.house import House, unknown
from remate.clearing.ledger import OUTSIDE, book
from remate.clearing.money import CENTAVO, MAX_PESOS, of_pesos, percent_of
from remate.clearing.state import Account, Member, State
from remate.engine.prices import PESO, show_price
from remate.engine.refusal import Refusal

_HOUSE_POTS = (pots.EQUITY, pots.NON_LIQUID, pots.split(pots.PENALTIES)[0])
_MOST = MAX_PESOS * PESO
_ARTICLE = "MexDer IV.3"


def deposit(house: House, pot: str, holder: str, amount: int, symbol: str | None) -> Refusal | None:
    if refusal := _refuse(house.state, pot, holder, amount, symbol):
        return refusal
    _move(house, OUTSIDE, book(pot, holder), amount, symbol)
    _review(house, pot, holder)
    return None


def withdraw(house: House, pot: str, holder: str, amount: int, symbol: str | None) -> Refusal | None:
    if refusal := _refuse(house.state, pot, holder, amount, symbol):
        return refusal
    if _is_frozen(house, pot, holder):
        return Refusal("in-default", f"the {pot} of {holder} is held for a default", "Asigna 905")
    if amount > (free := _free(house, pot, holder, symbol)):
        shown = f"{free} shares of {symbol}" if symbol else show_price(free)
        return Refusal("not-free", f"only {shown} of {holder}'s {pot} can be withdrawn", _ARTICLE)
    _move(house, book(pot, holder), OUTSIDE, amount, symbol)
    return None


def credit_left(state: State, member: Member) -> int:
    line = min(
        of_pesos(member.terms.credit_line), percent_of(member.minimum_equity, state.rules.credit_percent)
    )
    return max(0, line + state.ledger.balance(book(pots.CREDIT, member.id)))


def draw_credit(house: House, member_id: str, amount: int, account: str | None) -> Refusal | None:
    state = house.state
    pot, holder = (pots.COLLATERAL, account) if account else (pots.FUND, member_id)
    if not (member := state.members.get(member_id)):
        return unknown("clearing-member", member_id, "Asigna 914")
    if refusal := _refuse_amount(amount):
        return refusal
    if account and (account not in state.accounts or state.accounts[account].member != member_id):
        return Refusal("credit-line", f"{member_id} clears no account {account[:130]}", "Asigna 914")
    if amount > (left := credit_left(state, member)):
        return Refusal("credit-line", f"{member_id} can draw only {show_price(left)}", "Asigna 914")
    house.ledger.move(book(pots.CREDIT, member_id), book(pot, holder), amount)
    _review(house, pot, holder)
    return None


def repay_credit(house: House, member_id: str, amount: int) -> Refusal | None:
    if refusal := _refuse(house.state, pots.FUND, member_id, amount, None):
        return refusal
    if amount > (drawn := -house.ledger.balance(book(pots.CREDIT, member_id))):
        return Refusal("credit-line", f"{member_id} has drawn only {show_price(drawn)}", "Asigna 914")
    house.ledger.move(OUTSIDE, book(pots.CREDIT, member_id), amount)
    return None


def _refuse(state: State, pot: str, holder: str, amount: int, symbol: str | None) -> Refusal | None:
    if refusal := _refuse_holder(state, pot, holder):
        return refusal
    if symbol is None:
        return _refuse_amount(amount)
    if pot not in (pots.COLLATERAL, pots.EQUITY):
        return Refusal("pot", f"{pot} takes no securities", _ARTICLE)
    if symbol not in state.prices:
        return unknown("symbol", symbol, _ARTICLE)
    return None if 0 < amount <= _MOST else Refusal("amount", f"give 1 to {_MOST} shares", _ARTICLE)


def _refuse_amount(amount: int) -> Refusal | None:
    if 0 < amount <= _MOST and not amount % CENTAVO:
        return None
    return Refusal("amount", f"give whole centavos, from 0.01 to {show_price(_MOST)}", _ARTICLE)


def _refuse_holder(state: State, pot: str, holder: str) -> Refusal | None:
    if pot == pots.COLLATERAL:
        return refuse_account(state, holder)
    if pot == pots.CAPITAL:
        return None if holder in state.firms else unknown("firm", holder)
    if holder == pots.HOUSE and pot in _HOUSE_POTS:
        return None
    if pot in pots.MEMBER_POTS:
        return None if holder in state.members else unknown("clearing-member", holder)
    return unknown("pot", pot)


def _move(house: House, source: str, target: str, amount: int, symbol: str | None) -> None:
    if symbol is None:
        house.ledger.move(source, target, amount)
    else:
        house.ledger.move_shares(source, target, symbol, amount)


def _review(house: House, pot: str, holder: str) -> None:
    if pot == pots.COLLATERAL:
        review_account(house, open_account(house.state, holder), None)
    elif pot in pots.MEMBER_POTS and holder in house.state.members:
        review_member(house, house.state.members[holder], None)


def _is_frozen(house: House, pot: str, holder: str) -> bool:
    """Nobody takes money out of the way of a case that may still reach it."""
    state = house.state
    short = [case for case in house.declared_cases() if case.stage != "covered"]
    if pot != pots.COLLATERAL:
        member = state.members.get(holder)
        return bool(short or (member and (member.case or member.barred)))
    if not (account := state.accounts.get(holder)):
        return False
    defaulters = [state.accounts[case.defaulter] for case in short if case.defaulter in state.accounts]
    is_peer = account.global_account and any(d.global_account == account.global_account for d in defaulters)
    return bool(
        account.held or account.case or is_peer or any(d.client == account.client for d in defaulters)
    )


def _free(house: House, pot: str, holder: str, symbol: str | None) -> int:
    """The cash, or the shares of `symbol`, that the holder can do without."""
    state, name = house.state, book(pot, holder)
    held = house.ledger.balance(name) if symbol is None else house.ledger.holding(name).get(symbol, 0)
    price, spare = state.prices[symbol] if symbol else 1, None
    if account := pot == pots.COLLATERAL and state.accounts.get(holder):
        cash, spare = _account_spare(state, account)
        held = min(held, cash) if symbol is None else held if cash >= 0 else 0
        price -= int(price * state.rules.haircut_percent / 100) if symbol else 0
    elif member := pot in pots.MEMBER_POTS and state.members.get(holder):
        spare = _member_spare(state, member, pot)
    return max(0, held if spare is None or not price else min(held, spare // price))


def _account_spare(state: State, account: Account) -> tuple[int, int]:
    """Cash and excess, counting the margin and the losses of trades not yet settled."""
    cash = margin.cash_after_dues(state, account) + min(0, margin.unmarked_result(state, account))
    required = max(account.margin, margin.initial_margin(state, account))
    return cash, cash + margin.securities_after_haircut(state, account) - required


def _member_spare(state: State, member: Member, pot: str) -> int:
    if pot == pots.FUND:
        required = max(margin.fund_required(state, member), member.rebuild)
        return state.ledger.balance(book(pot, member.id)) - required
    if pot == pots.EXCHANGE_SHARES:
        return 0  # 906 IX: they are pledged for as long as it is a member.
    return margin.equity(state, member) - margin.minimum_equity(state, member)
