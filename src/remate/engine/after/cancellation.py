"""Cancelling trades (5.085.01 to 5.089). The quantity never returns to the book."""

from remate.engine.after import claims, grounds
from remate.engine.after.correction import correct, publish_index
from remate.engine.after.files import Reason
from remate.engine.after.news import Addressed, TradeCancelled
from remate.engine.after.unsettled import parties
from remate.engine.events import Traded
from remate.engine.market import Market
from remate.engine.prices import to_price
from remate.engine.refusal import Refusal
from remate.engine.times import to_local


def check(market: Market, trades: list[Traded], reason: Reason) -> Refusal | None:
    """Trades that no member has claimed over FIX are taken as claimed now, by other means."""
    if reason == "agreement":
        return grounds.check_agreement(market, trades)
    if reason == "system-failure":
        return None
    claimed = _claimants(market)
    unclaimed = [trade for trade in trades if trade.number not in claimed]
    return grounds.check_in_time(market, unclaimed) or (
        grounds.check_error(market, trades) if unclaimed else None
    )


def payers(market: Market, trades: list[Traded], reason: Reason, member: str) -> list[list[str]]:
    """Who owes the fee for each trade (5.089): both parties to an agreement, or the member that erred."""
    if reason != "error":
        return [parties(trade) if reason == "agreement" else [] for trade in trades]
    claimed = _claimants(market)
    return [[claimed.get(trade.number) or member or _later_party(trade)] for trade in trades]


def cancel(market: Market, trades: list[Traded], reason: Reason, member: str) -> None:
    """`member` is the one at fault, where staff name it."""
    tape, fee = market.tape, to_price(market.rules.cancellation.fee)
    level, previous_close = market.index.level, market.index.standing.previous_close
    for trade, owing in zip(trades, payers(market, trades, reason, member), strict=True):
        event = TradeCancelled(tape.register.undo(trade), to_local(trade.time).date(), reason, owing, fee)
        tape.record(event, trade.number, trade.quantity, 0)
        if market.instruments[trade.symbol].underlying is not None:
            tape.keeper.hear(event)
    for symbol, group in grounds.by_symbol(trades).items():
        correct(market, market.instruments[symbol], {trade.number for trade in group})
    lines = [claims.describe(trade) for trade in trades]
    market.announce("", f"Trades cancelled: {reason} (5.085.01)", lines)
    publish_index(market, level, previous_close)
    sides = [f"{trade.buy.owner.member} from {trade.sell.owner.member}" for trade in trades]
    report = [f"{line}, bought by {who}" for line, who in zip(lines, sides, strict=True)]
    tape.audience.hear(Addressed("regulator", f"Trades cancelled: {reason} (5.089)", report))
    claims.close_spent(market, "cancelled")


def _claimants(market: Market) -> dict[int, str]:
    found = [claim for claim in market.day.files.claims if claim.is_open and claim.reason == "error"]
    return {number: claim.member for claim in found for number in claim.trades}


def _later_party(trade: Traded) -> str:
    return (trade.buy if trade.buy.folio > trade.sell.folio else trade.sell).owner.member
