"""What accounts and members must hold, and what they do hold."""

from remate.clearing.ledger import COLLATERAL, DUE, EQUITY, NON_LIQUID, SETTLEMENT, book
from remate.clearing.money import nearest, of_parts, of_pesos, percent_of
from remate.clearing.state import Account, Member, Position, Series, State
from remate.engine.prices import to_parts


def contract_value(price: int, size: int) -> int:
    # Rounding one contract, and nothing after it, keeps gains and losses equal to the centavo.
    return nearest(price * size)


def reprice(state: State, series: Series, price: int) -> None:
    rules = state.rules
    special = next((u.margin_percent for u in rules.underlyings if u.symbol == series.underlying), None)
    series.price, series.value = price, contract_value(price, series.size)
    series.margin_rate = to_parts(rules.margin_percent if special is None else special)
    series.spread_rate = to_parts(rules.spread_percent)


def initial_margin(state: State, account: Account) -> int:
    """By underlying: the full rate on the net notional, and the spread rate on the part that offsets."""
    sides: dict[str, list[int]] = {}
    for symbol, position in account.positions.items():
        if position.contracts:
            series = state.series[symbol]
            side = sides.setdefault(series.underlying, [0, 0, series.margin_rate, series.spread_rate])
            side[position.contracts < 0] += abs(position.contracts) * series.value
    scaled = 0
    for long, short, rate, spread_rate in sides.values():
        scaled += abs(long - short) * rate + min(long, short) * spread_rate
    return of_parts(scaled)


def remargin(state: State, account: Account) -> None:
    margin = initial_margin(state, account)
    state.members[account.member].margin += margin - account.margin
    account.margin = margin


def _unmarked(state: State, symbol: str, position: Position) -> int:
    return (position.contracts * state.series[symbol].value if position.contracts else 0) - position.cost


def unmarked_result(state: State, account: Account) -> int:
    return sum(_unmarked(state, symbol, position) for symbol, position in account.positions.items())


def mark_position(state: State, account: Account, symbol: str) -> int:
    """Brings a position to its settlement price. The gain, or the loss, becomes due."""
    position = account.positions[symbol]
    if variation := _unmarked(state, symbol, position):
        position.cost += variation
        position.variation += variation
        state.ledger.move(SETTLEMENT, book(DUE, account.key), variation)
    return variation


def mark(state: State, account: Account) -> int:
    return sum(mark_position(state, account, symbol) for symbol in account.positions)


def cash_after_dues(state: State, account: Account) -> int:
    return state.ledger.balance(book(COLLATERAL, account.key)) + state.ledger.balance(book(DUE, account.key))


def after_haircut(state: State, value: int) -> int:
    return value - percent_of(value, state.rules.haircut_percent)


def securities_after_haircut(state: State, account: Account) -> int:
    value = state.ledger.securities(book(COLLATERAL, account.key), state.prices)
    return value and after_haircut(state, value)


def account_need(state: State, account: Account) -> int:
    """Securities can stand for margin, but variation is paid in cash."""
    cash = cash_after_dues(state, account)
    return max(0, -cash, account.margin - cash - securities_after_haircut(state, account))


def fund_required(state: State, member: Member) -> int:
    return max(of_pesos(state.rules.fund_minimum), percent_of(member.margin, state.rules.fund_percent))


def minimum_equity(state: State, member: Member) -> int:
    return max(of_pesos(member.terms.minimum_equity), percent_of(member.margin, state.rules.equity_percent))


def equity(state: State, member: Member) -> int:
    liquid = state.ledger.worth(book(EQUITY, member.id), state.prices)
    return liquid + state.ledger.balance(book(NON_LIQUID, member.id))


def excess_equity(state: State, member: Member) -> int:
    return equity(state, member) - member.minimum_equity
