"""The grounds on which trades may be cancelled (5.085.01 to 5.087)."""

from remate.engine.after.correction import would_move_close_or_index
from remate.engine.day.standing import Stage
from remate.engine.events import Traded
from remate.engine.market import Market
from remate.engine.prices import WHOLE, show_percent, show_price, to_parts, to_price
from remate.engine.refusal import Refusal
from remate.engine.times import MINUTE, show_time


def by_symbol(trades: list[Traded]) -> dict[str, list[Traded]]:
    groups: dict[str, list[Traded]] = {}
    for trade in trades:
        groups.setdefault(trade.symbol, []).append(trade)
    return groups


def looks_wrong(market: Market, trades: list[Traded]) -> list[Traded]:
    """5.085.01 II A: those far from the reference price, or all of a symbol's if together they are huge."""
    parts, wrong, upheld = to_parts(market.rules.cancellation.error_percent), set(), _upheld(market)
    for symbol, group in by_symbol([trade for trade in trades if trade.number not in upheld]).items():
        average = market.instruments[symbol].listing.avg_volume or 0
        is_huge = 0 < average <= sum([trade.quantity for trade in group])
        for trade in group:
            if is_huge or abs(trade.price - trade.reference) * WHOLE > trade.reference * parts:
                wrong.add(trade.number)
    return [trade for trade in trades if trade.number in wrong]


def _upheld(market: Market) -> dict[int, int]:
    """The trades that stood against a claim of error, each with that claim's number."""
    claims = [claim for claim in market.day.files.claims if claim.progress == "upheld"]
    return {trade: claim.number for claim in claims if claim.reason == "error" for trade in claim.trades}


def check_error(market: Market, trades: list[Traded]) -> Refusal | None:
    upheld = _upheld(market)
    for trade in trades:
        if trade.number in upheld:
            return Refusal("decided", f"the decision on claim {upheld[trade.number]} is final", "5.087")
    return _check_size_of_error(market, trades)


def _check_size_of_error(market: Market, trades: list[Traded]) -> Refusal | None:
    rules, wrong = market.rules.cancellation, {trade.number for trade in looks_wrong(market, trades)}
    for trade in trades:
        if trade.number not in wrong:
            near = f"within {show_percent(to_parts(rules.error_percent))} of {show_price(trade.reference)}"
            sentence = f"trade {trade.number} was {near}, and the volume is under the daily average"
            return Refusal("not-eligible", sentence, "5.085.01 II A")
    amount = sum([trade.quantity * trade.price * market.instruments[trade.symbol].size for trade in trades])
    least = to_price(rules.error_min_amount)
    if amount < least:
        return Refusal(
            "not-eligible", f"{show_price(amount)} pesos is under {show_price(least)}", "5.085.01 II B"
        )
    return None


def check_in_time(market: Market, trades: list[Traded]) -> Refusal | None:
    minutes = market.rules.cancellation.claim_minutes
    for trade in trades:
        if market.tape.now > trade.time + minutes * MINUTE:
            sentence = (
                f"trade {trade.number} was at {show_time(trade.time)}, and a claim has {minutes} minutes"
            )
            return Refusal("too-late", sentence, "5.087 II")
    return None


def check_agreement(market: Market, trades: list[Traded]) -> Refusal | None:
    """5.086: of the opening, or once closed, only if neither the closing price nor the index would move."""
    for symbol, group in by_symbol(trades).items():
        instrument = market.instruments[symbol]
        today = instrument.figures
        is_late = bool(today.close) or not today.trades or group[0].number < today.trades.at(0).number
        is_guarded = is_late or any(trade.is_opening for trade in group)
        hours = market.day.hours[instrument.listing.kind]
        closes_at = hours[Stage.OPEN] if hours else market.tape.now
        if is_guarded and would_move_close_or_index(instrument, {trade.number for trade in group}, closes_at):
            return Refusal(
                "moves-close", f"it would change the closing price of {symbol} or the index", "5.086"
            )
    return None
