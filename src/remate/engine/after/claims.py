"""Members' claims and the exchange's reviews, with their clocks (5.086, 5.087)."""

from typing import Final

from remate.engine.after.files import Claim, Progress, Reason
from remate.engine.after.news import Addressed, ClaimMoved
from remate.engine.after.unsettled import find_trade
from remate.engine.day import agenda
from remate.engine.events import Traded
from remate.engine.market import Market
from remate.engine.prices import show_price
from remate.engine.refusal import Refusal
from remate.engine.times import MINUTE, show_time

_CLOSED_KEPT: Final = 200


def answer(market: Market, member: str, trade: Traded, agrees: bool) -> Claim | Refusal:
    """The other member's word on a cancellation by agreement."""
    for claim in market.day.files.claims:
        if claim.progress == "asked" and member in claim.awaited and trade.number in claim.trades:
            claim.awaited.remove(member)
            if not agrees or not claim.awaited:
                move(market, claim, "confirmed" if agrees else "declined")
            return claim
    return Refusal(
        "unknown-claim", f"no request to cancel trade {trade.number} waits for this member", "5.086"
    )


def review(market: Market, claim: Claim) -> Refusal | None:
    if claim.reason == "agreement" or claim.progress != "asked":
        return Refusal("claim", f"claim {claim.number} is no error claim that waits for review", "5.087")
    set_clock(market, claim, market.rules.cancellation.decision_minutes)
    move(market, claim, "in-review")
    _announce(market, claim, f"Trades under review until {show_time(claim.due)}")
    return None


def review_ex_officio(market: Market, trades: list[Traded], cause: str) -> Claim:
    claim = file(market, "system-failure", "", trades, cause)
    review(market, claim)
    return claim


def uphold(market: Market, claim: Claim) -> None:
    """The trades stand."""
    if claim.progress == "in-review":
        _announce(market, claim, "Trades under review stand")
    move(market, claim, "upheld")


def close_spent(market: Market, progress: Progress) -> None:
    """Closes the claims that have no trade left to cancel."""
    for claim in list(market.day.files.claims):
        if claim.is_open and all(find_trade(market, number) is None for number in claim.trades):
            move(market, claim, progress)


def trades_in(market: Market, claim: Claim) -> list[Traded]:
    found = [find_trade(market, number) for number in claim.trades]
    return [trade for trade in found if trade is not None]


def move(market: Market, claim: Claim, progress: Progress) -> None:
    claim.progress = progress
    market.tape.audience.hear(ClaimMoved(claim, trades_in(market, claim)))
    if progress in ("asked", "confirmed") and not claim.awaited:
        step = f"put it under review by {show_time(claim.due)}" if claim.due else "decide it"
        _tell_staff(market, claim, f"Claim {claim.number} needs staff", f"{step} (5.086, 5.087)")
    claims = market.day.files.claims
    for old in [other for other in claims if not other.is_open][:-_CLOSED_KEPT]:
        claims.remove(old)


def schedule(market: Market, claim: Claim) -> None:
    if claim.is_open and claim.due:
        market.agenda.add(claim.due - market.rules.cancellation.warning_minutes * MINUTE, agenda.CLAIM)
        market.agenda.add(claim.due, agenda.CLAIM)


def warn(market: Market) -> None:
    """Tells staff once when a deadline is near, and once when it has passed."""
    now, notice = market.tape.now, market.rules.cancellation.warning_minutes * MINUTE
    for claim in market.day.files.claims:
        level = int(now >= claim.due - notice) + int(now >= claim.due)
        if claim.is_open and claim.due and level > claim.warnings:
            claim.warnings = level
            step = "decide it" if claim.progress == "in-review" else "put it under review"
            headline = f"Claim {claim.number} is {'overdue' if level == 2 else 'nearly due'}"
            _tell_staff(market, claim, headline, f"the time to {step} ends at {show_time(claim.due)} (5.087)")


def file(market: Market, reason: Reason, member: str, trades: list[Traded], cause: str) -> Claim:
    files, numbers = market.day.files, [trade.number for trade in trades]
    files.claims.append(Claim(files.next_number(), reason, member, cause, numbers, market.tape.now, "asked"))
    return files.claims[-1]


def set_clock(market: Market, claim: Claim, minutes: int) -> None:
    claim.due, claim.warnings = market.tape.now + minutes * MINUTE, 0
    schedule(market, claim)


def _tell_staff(market: Market, claim: Claim, headline: str, what: str) -> None:
    line = f"{claim.reason}, {len(claim.trades)} trades, from {claim.member or 'the exchange'}: {what}"
    market.tape.audience.hear(Addressed("staff", headline, [line]))


def _announce(market: Market, claim: Claim, headline: str) -> None:
    market.announce("", f"{headline} (5.087)", [describe(trade) for trade in trades_in(market, claim)])


def describe(trade: Traded) -> str:
    return f"trade {trade.number}: {trade.quantity} {trade.symbol} at {show_price(trade.price)}"
