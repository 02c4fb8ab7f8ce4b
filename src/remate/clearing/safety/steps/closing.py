"""The steps that close positions. They name the orders that they need, and wait for the fills (921)."""

from remate.clearing.accounts import accounts_of_client
from remate.clearing.daily import margin
from remate.clearing.ledger import COLLATERAL, DUE, GAINS, book
from remate.clearing.safety import cases
from remate.clearing.safety.record import Wait
from remate.clearing.safety.steps import layers
from remate.clearing.safety.steps.play import DEBTORS, Play
from remate.clearing.state import Account


def close(play: Play) -> Wait | None:
    return close_accounts(play, play.accounts())


def close_as_needed(play: Play) -> Wait | None:
    """902 II: the client keeps the contracts that it can still margin once all its debts are paid."""
    return _await_closing(play, play.accounts(), _order_as_needed(play))


def draw_credit_while_closing(play: Play) -> Wait | None:
    """902 II runs from the moment of the default, so it does not wait for the answer on the credit line."""
    if wait := layers.credit_line(play):
        _order_as_needed(play)
    return wait


def close_the_rest(play: Play) -> Wait | None:
    return close_accounts(play, play.accounts(*DEBTORS, "other"))


def close_elsewhere(play: Play) -> Wait | None:
    for account in accounts_of_client(play.state, play.state.accounts[play.case.defaulter].client):
        if not account.held and not (account.barred and account.case):
            play.hold(account, "other")
    return close(play)


def leave_debts(play: Play) -> None:
    """What the client cannot pay in another account is a case of its own, which that member answers for."""
    for account in play.accounts():
        name, gains = book(COLLATERAL, account.key), book(GAINS, account.key)
        if (debt := play.owed([account]) - play.house.worth(name) - play.ledger.balance(gains)) > 0:
            play.ledger.move(gains, name, play.ledger.balance(gains))
            del play.case.accounts[account.key]
            account.held = False
            cases.miss(play.house, name, f"{account.key} cannot pay for its closing", debt, play.state.now)


def close_accounts(play: Play, accounts: list[Account]) -> Wait | None:
    for account in accounts:
        order_closing(play, account, keep=0, of=1)
    return _await_closing(play, accounts, accounts)


def _await_closing(play: Play, accounts: list[Account], too_large: list[Account]) -> Wait | None:
    if play.case.orders:
        return "closing"
    if any(map(_contracts, too_large)):
        return "delivery"  # An expired series has no book.
    for account in accounts:
        realize(play, account)
    return None


def _order_as_needed(play: Play) -> list[Account]:
    """Returns the accounts that hold more than they can margin."""
    too_large = []
    for account in play.accounts():
        left, required = _left_for_margin(play, account), margin.initial_margin(play.state, account)
        # Nothing stays open at a member under intervention, and an account in default is not ported (916).
        if left <= 0 or play.state.members[account.member].barred:
            order_closing(play, account, keep=0, of=1)
        elif left < required:
            order_closing(play, account, keep=left, of=required)
        else:
            continue
        too_large.append(account)
    return too_large


def _left_for_margin(play: Play, account: Account) -> int:
    """After what it owes the clearing house, what others paid for it, and the result of the fills so far."""
    state, key = play.state, account.key
    cash = margin.cash_after_dues(state, account) + play.ledger.balance(book(GAINS, key))
    cash += margin.unmarked_result(state, account)
    cash -= sum(advance.amount for advance in play.case.advances.get(key, []))
    # Securities are sold for a debt at their full price.
    unsold = play.ledger.securities(book(COLLATERAL, key), state.prices) + min(0, cash)
    return max(0, cash) + margin.after_haircut(state, max(0, unsold))


def order_closing(play: Play, account: Account, keep: int, of: int) -> None:
    """Asks for the orders that leave the account the share `keep / of` of each position."""
    for symbol, position in account.positions.items():
        held = abs(position.contracts)
        if (count := held - held * keep // of) and play.state.series[symbol].delivery_due is None:
            play.case.orders.setdefault(account.key, {})[symbol] = -count if position.contracts > 0 else count
            play.case.closing[account.key] = play.case.closing.get(account.key) or _contracts(account)


def _contracts(account: Account) -> int:
    return sum(abs(position.contracts) for position in account.positions.values())


def realize(play: Play, account: Account) -> None:
    """A loss adds to the debt at once; a gain waits for its own step."""
    owed_before = play.owed([account])
    if (closed := play.case.closing.pop(account.key, 0) - _contracts(account)) > 0:
        play.note("closed", account.key, f"{closed} contracts closed")
    result = margin.mark(play.state, account)
    if account.held:
        due = book(DUE, account.key)
        play.ledger.move(due, book(GAINS, account.key), max(0, result, play.ledger.balance(due)))
    if play.case.accounts.get(account.key) in DEBTORS:
        play.case.shortfall += play.owed([account]) - owed_before
    if result < 0:
        play.note("loss", account.key, "loss on closing", -result)
