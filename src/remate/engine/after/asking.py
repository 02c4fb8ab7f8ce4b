"""A member's request to have trades of its own cancelled (5.086, 5.087 II)."""

from typing import Final

from remate.engine.after import grounds
from remate.engine.after.claims import file, move, set_clock
from remate.engine.after.files import Claim, Reason
from remate.engine.after.unsettled import parties
from remate.engine.events import Traded
from remate.engine.market import Market
from remate.engine.refusal import Refusal

_MOST_OPEN_A_MEMBER: Final = 100


def ask(market: Market, member: str, reason: Reason, trades: list[Traded], cause: str) -> Claim | Refusal:
    article = "5.087" if reason == "error" else "5.086"
    own = [claim for claim in market.day.files.claims if claim.is_open and claim.member == member]
    if len(own) >= _MOST_OPEN_A_MEMBER:
        return Refusal("too-many", f"a member may have {_MOST_OPEN_A_MEMBER} claims open", article)
    numbers = {trade.number for trade in trades}
    for claim in own:
        if claim.reason == reason and not numbers.isdisjoint(claim.trades):
            return Refusal("duplicate", f"claim {claim.number} already asks for that", article)
    if reason == "error":
        refusal = grounds.check_in_time(market, trades) or grounds.check_error(market, trades)
    else:
        refusal = grounds.check_agreement(market, trades)
    if refusal is not None:
        return refusal
    claim = file(market, reason, member, trades, cause)
    if reason == "error":
        set_clock(market, claim, market.rules.cancellation.review_minutes)
    else:
        claim.awaited = sorted({party for trade in trades for party in parties(trade)} - {member})
    move(market, claim, "asked" if reason == "error" or claim.awaited else "confirmed")
    return claim
