"""The steps that close positions. They name the orders that they need, and wait for the fills (921)."""

from remate.clearing.accounts import accounts_of
from remate.clearing.daily import margin
from remate.clearing.daily.calls import review_account
from remate.clearing.house import House
from remate.clearing.ledger import COLLATERAL, DUE, GAINS, book
from remate.clearing.money import pro_rata
from remate.clearing.safety import cases
from remate.clearing.safety.play import DEBTORS, Play
from remate.clearing.state import Account, Case, Wait
from remate.engine.prices import show_price


def note_fill(house: House, case: Case, key: str, symbol: str, bought: int, price: int) -> bool:
    """Whether this trade was the last that the case was waiting for."""
    if symbol not in (orders := case.orders.get(key, {})):
        return False
    account, way = house.state.accounts[key], "bought" if bought > 0 else "sold"
    text = f"{key} {way} {abs(bought)} {symbol} at {show_price(price)}, in case {case.number}"
    house.notify("close-out", "921", key, text, account.firm, account.member)
    orders[symbol] -= bought
    if not orders[symbol]:
        del orders[symbol]
    if not orders:
        del case.orders[key]
    return not case.orders


def close(play: Play) -> Wait | None:
    return close_accounts(play, play.accounts())


def close_the_rest(play: Play) -> Wait | None:
    return close_accounts(play, play.accounts(*DEBTORS, "other"))


def close_elsewhere(play: Play) -> Wait | None:
    for account in accounts_of(play.state, play.state.accounts[play.case.defaulter].client):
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
        _order(play, account, keep=0, of=1)
    if play.case.orders:
        return "closing"
    if any(position.contracts for account in accounts for position in account.positions.values()):
        return "delivery"  # An expired series has no book.
    for account in accounts:
        _realize(play, account)
    return None


def share_in_global_account(play: Play) -> Wait | None:
    """901.01 V and 901.02 VI: the only steps that use a sound client's money."""
    debtors = play.accounts("client")
    pool = play.state.accounts[play.case.defaulter].global_account
    peers = [a for a in play.state.accounts.values() if a.global_account == pool and not a.held]
    for peer in peers:
        if peer.key in play.case.closing:
            _realize(play, peer)
            margin.remargin(play.state, peer)
            review_account(play.house, peer, None)
    while True:
        worth = {peer.key: _net_worth(play, peer) for peer in peers}
        shares = pro_rata(min(play.owed(debtors), sum(worth.values())), worth)
        payers = [peer for peer in peers if shares.get(peer.key)]
        for peer in payers:
            left, required = worth[peer.key] - shares[peer.key], margin.initial_margin(play.state, peer)
            if left < required:
                _order(play, peer, keep=left, of=required)
        if play.case.orders:
            return "closing"
        if not sum(_contribute(play, peer, shares[peer.key], debtors) for peer in payers):
            return None


def _net_worth(play: Play, account: Account) -> int:
    due = play.ledger.balance(book(DUE, account.key))
    return max(0, play.house.worth(book(COLLATERAL, account.key)) + due)


def _contribute(play: Play, peer: Account, share: int, debtors: list[Account]) -> int:
    name, due = book(COLLATERAL, peer.key), book(DUE, peer.key)
    play.ledger.move(due, name, max(0, play.ledger.balance(due)))
    margin.remargin(play.state, peer)
    return play.take(name, share, debtors)


def _order(play: Play, account: Account, keep: int, of: int) -> None:
    """Asks for the orders that leave the account the share `keep / of` of each position."""
    for symbol, position in account.positions.items():
        held = abs(position.contracts)
        if (count := held - held * keep // of) and play.state.series[symbol].delivery_due is None:
            play.case.orders.setdefault(account.key, {})[symbol] = -count if position.contracts > 0 else count
            play.case.closing[account.key] = play.case.closing.get(account.key) or _contracts(account)


def _contracts(account: Account) -> int:
    return sum(abs(position.contracts) for position in account.positions.values())


def _realize(play: Play, account: Account) -> None:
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
