"""The steps that share a loss among the other members, through the clearing fund."""

from remate.clearing.daily.calls import deadline_of, review_member
from remate.clearing.ledger import FUND, book
from remate.clearing.money import pro_rata
from remate.clearing.safety.record import Wait
from remate.clearing.safety.steps.play import Play
from remate.clearing.state import Member


def use_fund(play: Play) -> Wait | None:
    if _is_taken(play):
        return "fund"
    for member in _contributors(play):
        level = max(play.ledger.balance(book(FUND, member.id)), member.fund_required)
        play.case.fund_levels.setdefault(member.id, level)
    _draw(play)
    return None


def rebuild_first(play: Play) -> Wait | None:
    return _rebuild_up_to(play, 1)


def rebuild_second(play: Play) -> Wait | None:
    return _rebuild_up_to(play, 2)


def rebuild_if_approved(play: Play) -> Wait | None:
    case = play.case
    if wait := _rebuild_up_to(play, 2 + case.approvals):
        return wait
    return (
        "committee" if case.shortfall and not case.committee_refused and any(_levels(play).values()) else None
    )


def call_extraordinary(play: Play) -> Wait | None:
    """A call covers the shortfall and rebuilds the fund. If one fails it, the rest are called again."""
    while play.case.fund_called is not None or (play.case.shortfall and _levels(play)):
        levels = _levels(play)
        weights = levels if any(levels.values()) else dict.fromkeys(levels, 1)
        shares = pro_rata(play.case.shortfall, weights)
        if wait := _call_and_draw(play, {name: levels[name] + share for name, share in shares.items()}):
            return wait
    return None


def _rebuild_up_to(play: Play, rounds: int) -> Wait | None:
    while play.case.rebuilds < rounds and play.case.shortfall:
        if wait := _call_and_draw(play, _levels(play)):
            return wait
    return None


def _call_and_draw(play: Play, levels: dict[str, int]) -> Wait | None:
    case, house = play.case, play.house
    if case.fund_called is None:
        if _is_taken(play):
            return "fund"
        case.fund_called = list(levels)
        for name, level in levels.items():
            play.state.members[name].rebuild = level
            review_member(house, play.state.members[name], house.call_deadline())
    if any(deadline_of(play.state, book(FUND, name)) for name in case.fund_called):
        return "calls"
    case.fund_called = None
    case.rebuilds += 1
    _draw(play)
    return None


def _is_taken(play: Play) -> bool:
    """Money called for one case is not spent on another."""
    return any(c.fund_called is not None for c in play.house.declared_cases() if c is not play.case)


def _contributors(play: Play) -> list[Member]:
    return [member for member in play.state.members.values() if not play.is_short_elsewhere(member)]


def _levels(play: Play) -> dict[str, int]:
    """The members that can still be called, and what each had in the fund."""
    sound = (m for m in play.state.members.values() if not m.barred and not play.is_in_default(m))
    return {member.id: play.case.fund_levels.get(member.id, member.fund_required) for member in sound}


def _draw(play: Play) -> None:
    held = {member.id: play.ledger.balance(book(FUND, member.id)) for member in _contributors(play)}
    for name, share in pro_rata(min(play.case.shortfall, sum(held.values())), held).items():
        play.take(book(FUND, name), share)
