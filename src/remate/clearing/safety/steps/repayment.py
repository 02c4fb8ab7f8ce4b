"""What a defaulted account has left goes to those who paid for it, the last layer first."""

from itertools import groupby

from remate.clearing import ledger as pots
from remate.clearing.daily import margin
from remate.clearing.ledger import book, split
from remate.clearing.money import pro_rata
from remate.clearing.safety.record import Advance
from remate.clearing.safety.steps.play import DEBTORS, Play


def repay(play: Play) -> None:
    for account in [] if play.case.shortfall else play.accounts(*DEBTORS, "other"):
        name, gains = book(pots.COLLATERAL, account.key), book(pots.GAINS, account.key)
        play.ledger.move(gains, name, play.ledger.balance(gains))
        margin.remargin(play.state, account)
        advances = play.case.advances.get(account.key, [])
        for _, layer in groupby(reversed(advances), key=lambda advance: advance.article):
            _repay_layer(play, name, list(layer))
        advances[:] = [advance for advance in advances if advance.amount]


def _repay_layer(play: Play, name: str, layer: list[Advance]) -> None:
    total = sum(advance.amount for advance in layer)
    play.ledger.raise_cash(name, total, play.state.prices)
    weights = {str(index): advance.amount for index, advance in enumerate(layer)}
    shares = pro_rata(min(total, play.ledger.balance(name)), weights)
    if repaid := sum(shares.values()):
        play.note("repaid", split(name)[1], f"repays what others paid under {layer[0].article}", repaid)
    for advance, share in zip(layer, shares.values(), strict=True):
        if share:
            play.ledger.move(name, advance.source, share)
            advance.amount -= share
            what = f"repaid by {split(name)[1]} for {advance.article}"
            play.note("returned", split(advance.source)[1], what, share)
