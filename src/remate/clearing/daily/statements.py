"""Statements of accounts and members."""

from remate.clearing.daily import margin
from remate.clearing.facts import Line, MemberStatement, Statement
from remate.clearing.ledger import COLLATERAL, CREDIT, DUE, FUND, book
from remate.clearing.state import Account, Member, State


def draw_up(state: State, account: Account, amends: bool = False) -> Statement:
    """The account since its last statement; or, if this `amends` that one, since the one before."""
    last = account.statement
    amended = last if amends else None
    opening = amended.opening if amended else last.cash + last.due if last else 0
    lines = {line.series: line for line in amended.lines} if amended else {}
    for symbol, position in account.positions.items():
        price = state.series[symbol].price if position.contracts else 0
        earlier = lines[symbol].variation if symbol in lines else 0
        lines[symbol] = Line(symbol, position.contracts, price, earlier + position.variation)
    variation = sum(line.variation for line in lines.values())
    cash = state.ledger.balance(book(COLLATERAL, account.key))
    due = state.ledger.balance(book(DUE, account.key))
    securities = margin.securities_after_haircut(state, account)
    return Statement(
        account=account.key,
        day=state.day,
        lines=tuple(lines.values()),
        opening=opening,
        variation=variation,
        transfers=cash + due - opening - variation,
        cash=cash,
        due=due,
        securities=securities,
        margin=account.margin,
        excess=max(0, cash + due + securities - account.margin),
        call=margin.account_need(state, account),
        called=account.called + (amended.called if amended else 0),
    )


def issue(state: State, account: Account, amends: bool) -> None:
    account.statement = draw_up(state, account, amends)
    account.called = 0
    for symbol, position in list(account.positions.items()):
        position.variation = 0
        if not position.contracts:
            del account.positions[symbol]


def of_member(state: State, member: Member) -> MemberStatement:
    return MemberStatement(
        member=member.id,
        margin=member.margin,
        fund=state.ledger.balance(book(FUND, member.id)),
        fund_required=member.fund_required,
        equity=margin.equity(state, member),
        minimum_equity=member.minimum_equity,
        credit_drawn=-state.ledger.balance(book(CREDIT, member.id)),
    )
