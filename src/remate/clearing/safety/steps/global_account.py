"""901.01 V and 901.02 VI: the only steps that use a sound client's money."""

from remate.clearing.daily import margin
from remate.clearing.daily.calls import review_account
from remate.clearing.ledger import COLLATERAL, DUE, book
from remate.clearing.money import pro_rata
from remate.clearing.safety.record import Wait
from remate.clearing.safety.steps.closing import order_closing, realize
from remate.clearing.safety.steps.play import Play
from remate.clearing.state import Account


def share_loss(play: Play) -> Wait | None:
    debtors = play.accounts("client")
    pool = play.state.accounts[play.case.defaulter].global_account
    peers = [a for a in play.state.accounts.values() if a.global_account == pool and not a.held]
    for peer in peers:
        if peer.key in play.case.closing:
            realize(play, peer)
            margin.remargin(play.state, peer)
            review_account(play.house, peer, None)
    while True:
        worth = {peer.key: _net_worth(play, peer) for peer in peers}
        shares = pro_rata(min(play.owed(debtors), sum(worth.values())), worth)
        payers = [peer for peer in peers if shares.get(peer.key)]
        for peer in payers:
            left, required = worth[peer.key] - shares[peer.key], margin.initial_margin(play.state, peer)
            if left < required:
                order_closing(play, peer, keep=left, of=required)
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
