"""909 and 913: when the fund is not enough."""

from remate.clearing import ledger as pots
from remate.clearing.facts import AUTHORITIES, MEMBERS
from remate.clearing.ledger import book
from remate.clearing.safety.steps.play import Play


def house_equity(play: Play) -> None:
    if not play.state.liquidated:
        play.state.liquidated = True
        text = "the clearing house is declared in liquidation"
        play.note("notice", pots.HOUSE, text)
        play.house.notify("barred", play.step.article, pots.HOUSE, text, AUTHORITIES, MEMBERS)
    play.take(book(pots.EQUITY, pots.HOUSE), play.case.shortfall)


def house_non_liquid(play: Play) -> None:
    play.take(book(pots.NON_LIQUID, pots.HOUSE), play.case.shortfall)
