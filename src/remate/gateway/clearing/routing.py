"""Hands each of the clearing house's notices to its addressees."""

from typing import Final

from remate.clearing import facts
from remate.clearing.state import State
from remate.engine.after.news import Addressed
from remate.engine.market import Market
from remate.gateway.clearing.events import MemberNews
from remate.gateway.directory import Directory

_HEADLINES: Final = {
    "call": "Call for payment",
    "case": "Case",
    "barred": "Barred from trading futures",
    "readmitted": "Readmitted",
    "ported": "Account moved",
    "default": "Default",
    "hedge": "Hedge exemption",
    "adjustment": "Contracts adjusted",
    "delivery": "Delivery",
    "close-out": "Position closed",
}
_REGULATOR: Final = "@regulator"


def route(market: Market, directory: Directory, house: State, notices: list[facts.Notice]) -> None:
    """One addressee's notices of one kind go together, since an end of day can call every account."""
    bundles: dict[tuple[str, str], list[str]] = {}
    for notice in notices:
        article = f"Asigna {notice.article}" if notice.article[0].isdigit() else notice.article
        for reader in dict.fromkeys([each for to in notice.to for each in _readers(directory, house, to)]):
            bundles.setdefault((reader, notice.kind), []).append(f"{notice.text} ({article})")
    audience = market.tape.audience
    for (reader, kind), lines in bundles.items():
        headline = _HEADLINES[kind]
        if reader == facts.PUBLIC:
            market.announce("", headline, lines)
        elif reader in directory.members:
            audience.hear(MemberNews(reader, headline, lines))
        else:
            audience.hear(Addressed("regulator" if reader == _REGULATOR else "staff", headline, lines))


def _readers(directory: Directory, house: State, to: str) -> list[str]:
    """Staff pass on what is for someone with no link: the committee, a commissioner, a credit bureau."""
    if to == facts.PUBLIC:
        return [to]
    if to == facts.AUTHORITIES:
        return [_REGULATOR]
    if to == facts.MEMBERS:
        return list(directory.members)
    firms = [to, house.members[to].firm] if to in house.members else [to]
    return [firm for firm in firms if firm in directory.members] or [facts.EXCHANGE]
