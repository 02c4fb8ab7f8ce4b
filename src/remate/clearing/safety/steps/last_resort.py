"""909 and 913: when the fund is not enough."""

from typing import Final

from remate.clearing import ledger as pots
from remate.clearing.facts import AUTHORITIES, MEMBERS
from remate.clearing.ledger import book
from remate.clearing.safety.record import Wait
from remate.clearing.safety.steps.intervention import intervene_in
from remate.clearing.safety.steps.play import Play
from remate.clearing.state import Member

_FREE_REPEATS: Final = 2


def take_in_defaulters(play: Play) -> Wait | None:
    return intervene_in(play, _new_defaulters(play))


def repeat(play: Play) -> Wait | None:
    """IV: I to III run again for those who have failed since; twice, and then only with the committee."""
    case, members = play.case, _new_defaulters(play)
    if not members or case.may_repeat is False:
        return None
    if case.repeats >= _FREE_REPEATS and not case.may_repeat:
        return "committee"
    if wait := intervene_in(play, members):
        return wait
    case.repeats, case.may_repeat = case.repeats + 1, None
    play.note("notice", pots.HOUSE, f"repeat {case.repeats} of I to III")
    return None


def _new_defaulters(play: Play) -> list[Member]:
    others = (member for member in play.state.members.values() if member.id not in play.case.intervened)
    return [member for member in others if play.is_in_default(member) and not play.is_short_elsewhere(member)]


def house_equity(play: Play) -> None:
    if not play.state.liquidated:
        play.state.liquidated = True
        text = "the clearing house is declared in liquidation"
        play.note("notice", pots.HOUSE, text)
        play.house.notify("barred", play.step.article, pots.HOUSE, text, AUTHORITIES, MEMBERS)
    play.take(book(pots.EQUITY, pots.HOUSE), play.case.shortfall)


def house_non_liquid(play: Play) -> None:
    play.take(book(pots.NON_LIQUID, pots.HOUSE), play.case.shortfall)
