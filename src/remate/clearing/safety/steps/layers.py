"""The steps that take money from the defaulter and from those who answer for it."""

from remate.clearing import ledger as pots
from remate.clearing.daily import margin
from remate.clearing.daily.collateral import credit_left
from remate.clearing.ledger import book
from remate.clearing.safety.record import Wait
from remate.clearing.safety.steps.play import DEBTORS, Play
from remate.clearing.state import Account


def account_excess(play: Play) -> None:
    for account in play.accounts():
        name = book(pots.COLLATERAL, account.key)
        play.take(name, play.house.worth(name) - account.margin, _debtors(play, account))


def account_margin(play: Play) -> None:
    for account in play.accounts():
        name = book(pots.COLLATERAL, account.key)
        play.take(name, play.house.worth(name), _debtors(play, account))
        margin.remargin(play.state, account)


def account_gains(play: Play) -> None:
    for account in play.accounts():
        name = book(pots.GAINS, account.key)
        play.take(name, play.ledger.balance(name), _debtors(play, account))
        margin.remargin(play.state, account)


def _debtors(play: Play, account: Account) -> list[Account]:
    """902, last paragraph: a client's money meets only that client's debts."""
    if account.kind == "house" and play.case.accounts[account.key] in DEBTORS:
        others = play.accounts(*DEBTORS)
    else:
        others = play.accounts("client") if play.step.who in ("other", "firm") else []
    return [account, *(other for other in others if other is not account)]


def firm_capital(play: Play) -> None:
    firm = play.case.defaulter.partition("/")[0]
    play.take(book(pots.CAPITAL, firm), play.case.shortfall, play.accounts("client", "firm"))


def excess_cash(play: Play) -> None:
    for member in play.members():
        play.take(book(pots.EQUITY, member.id), margin.excess_equity(play.state, member), sell=False)


def excess_equity(play: Play) -> None:
    for member in play.members():
        play.take(book(pots.EQUITY, member.id), margin.excess_equity(play.state, member))


def released_equity(play: Play) -> None:
    for member in play.members():
        member.minimum_equity = margin.minimum_equity(play.state, member)
    excess_equity(play)


def released_fund(play: Play) -> None:
    for member in play.members():
        name = book(pots.FUND, member.id)
        member.fund_required = 0 if member.barred else margin.fund_required(play.state, member)
        play.take(name, play.ledger.balance(name) - member.fund_required)


def liquid_equity(play: Play) -> None:
    _take_all(play, pots.EQUITY)


def exchange_shares(play: Play) -> None:
    _take_all(play, pots.EXCHANGE_SHARES)


def non_liquid_equity(play: Play) -> None:
    _take_all(play, pots.NON_LIQUID)


def _take_all(play: Play, pot: str) -> None:
    for member in play.members():
        play.take(book(pot, member.id), play.case.shortfall)


def credit_line(play: Play) -> Wait | None:
    [member] = play.members()
    if not (left := credit_left(play.state, member)) or play.case.credit is False:
        return None
    if play.case.credit is None:
        return "credit-line"  # 914: the clearing house authorizes it first.
    play.pay(book(pots.CREDIT, member.id), min(left, play.case.shortfall), play.accounts(*DEBTORS))
    return None
