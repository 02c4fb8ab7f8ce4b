"""Reviewing and cancelling trades (5.074 XII and XIII)."""

from collections import Counter
from typing import Final, cast, get_args

from remate.config.reference.listings import tidy_symbol
from remate.engine.after import cancellation, claims, grounds
from remate.engine.after.asking import ask
from remate.engine.after.files import Claim, Reason
from remate.engine.after.unsettled import find_trade, parties, trades_of, unknown_trade
from remate.engine.events import Trade, Traded
from remate.engine.prices import show_price, to_price
from remate.engine.times import NEVER, SECOND, show_time
from remate.gateway.staff.verb import (
    YES_NO,
    Answer,
    Name,
    Refused,
    Values,
    Verb,
    refuse_if,
    unless_refused,
)
from remate.gateway.state import State

_REASON: Final = Name("reason", "the ground, under 5.085.01", None, get_args(Reason))
_DRY_RUN: Final = Name("dry-run", "yes to see what would be cancelled, and change nothing", "no", YES_NO)
_CLAIM: Final = Name("claim", "its number, from `show what=claims`")
_INCIDENT: Final = [
    Name("member", "trades with this member on either side", ""),
    Name("symbols", "on these symbols, with commas between them", ""),
    Name("from", "from this time, as 2026-12-21T14:40:00, or 14:40 for today", ""),
    Name("until", "up to and including this time", ""),
]


def choose_trades(state: State, values: Values, symbols: list[str]) -> list[Trade]:
    instruments = state.market.instruments
    for symbol in symbols:
        if symbol not in instruments:
            values.refuse("unknown-symbol", f"{symbol} is not listed")
    member = values.member()
    chosen = [instruments[symbol] for symbol in dict.fromkeys(symbols or instruments)]
    return trades_of(chosen, lambda owner, _: member in ("", owner.member))


def describe_trade(trade: Trade) -> Answer:
    return {
        "trade": trade.number,
        "time": show_time(trade.time),
        "symbol": trade.symbol,
        "kind": trade.kind.value,
        "quantity": trade.quantity,
        "price": show_price(trade.price),
        "buyer": trade.buyer.member,
        "seller": trade.seller.member,
    }


def describe_claim(claim: Claim) -> Answer:
    return {
        "claim": claim.number,
        "reason": claim.reason,
        "member": claim.member or None,
        "progress": claim.progress,
        "awaiting": ", ".join(claim.awaited) if claim.is_open and claim.awaited else None,
        "due": show_time(claim.due) if claim.is_open and claim.due else None,
        "trades": ", ".join(map(str, claim.trades[:10])) + (", ..." if len(claim.trades) > 10 else ""),
        "cause": claim.cause,
    }


def _incident(state: State, values: Values) -> list[Traded]:
    if not any(values.has(name.name) for name in _INCIDENT):
        values.refuse("bad-value", "say which trades, with member, symbols, from or until")
    symbols = [tidy_symbol(part) for part in values.text("symbols").split(",") if part.strip()]
    start = values.moment("from") if values.has("from") else 0
    end = values.moment("until") + SECOND - 1 if values.has("until") else NEVER
    recall = state.tape.register.recall
    trades = [recall(trade) for trade in choose_trades(state, values, symbols) if start <= trade.time <= end]
    return trades or values.refuse("unknown-trade", "no unsettled trade fits")


def _claim(state: State, values: Values) -> Claim:
    number = values.integer("claim", 1, 10**15)
    found = [claim for claim in state.market.day.files.claims if claim.number == number and claim.is_open]
    return found[0] if found else values.refuse("unknown-claim", f"no open claim has the number {number}")


def _cancel(state: State, trades: list[Traded], reason: Reason, member: str, is_dry: bool) -> Answer:
    market = state.market
    refuse_if(cancellation.check(market, trades, reason))
    for trade in trades:
        if market.instruments[trade.symbol].underlying is not None:
            refuse_if(state.keeper.clearing.check_unwind(trade.number))
    fee = to_price(market.rules.cancellation.fee)
    owed = Counter(
        payer for payers in cancellation.payers(market, trades, reason, member) for payer in payers
    )
    answer: Answer = {
        "would_cancel" if is_dry else "cancelled": len(trades),
        "symbols": [
            {
                "symbol": symbol,
                "trades": len(group),
                "quantity": sum(trade.quantity for trade in group),
                "lowest": show_price(min(trade.price for trade in group)),
                "highest": show_price(max(trade.price for trade in group)),
            }
            for symbol, group in grounds.by_symbol(trades).items()
        ],
        "fees": [{"member": payer, "pesos": show_price(count * fee)} for payer, count in owed.items()],
    }
    if not is_dry:
        cancellation.cancel(market, trades, reason, member)
    return answer


def _cancel_trade(state: State, values: Values) -> Answer:
    number, member = values.integer("trade", 1, 10**15), values.member()
    trade = find_trade(state.market, number)
    if trade is None:
        raise Refused(unknown_trade(number))
    if member and member not in parties(trade):
        values.refuse("bad-value", f"{member} is no party to trade {number}")
    return _cancel(state, [trade], cast(Reason, values.text("reason")), member, values.flag("dry-run"))


def _cancel_trades(state: State, values: Values) -> Answer:
    found, reason = _incident(state, values), cast(Reason, values.text("reason"))
    trades = (grounds.looks_wrong(state.market, found) or found) if reason == "error" else found
    answer = _cancel(state, trades, reason, values.member(), values.flag("dry-run"))
    return answer | {"not_eligible": len(found) - len(trades)}


def _review_trades(state: State, values: Values) -> Answer:
    market, trades, claimant = state.market, _incident(state, values), values.member("claimant")
    if not claimant:
        return describe_claim(claims.review_ex_officio(market, trades, values.text("cause")))
    own = [trade for trade in trades if claimant in parties(trade)]
    if not own:
        values.refuse("unknown-trade", f"{claimant} is no party to any of those trades")
    wrong = grounds.looks_wrong(market, own) or own
    claim = unless_refused(ask(market, claimant, "error", wrong, values.text("cause")))
    claims.review(market, claim)
    return describe_claim(claim)


def _review_claim(state: State, values: Values) -> Answer:
    claim = _claim(state, values)
    refuse_if(claims.review(state.market, claim))
    return describe_claim(claim)


def _decide_claim(state: State, values: Values) -> Answer:
    claim = _claim(state, values)
    if values.text("decision") == "uphold":
        claims.uphold(state.market, claim)
        return describe_claim(claim)
    if claim.awaited:
        values.refuse("unconfirmed", f"{', '.join(claim.awaited)} has not confirmed it")
    trades = claims.trades_in(state.market, claim)
    return _cancel(state, trades, claim.reason, claim.member, is_dry=False) | describe_claim(claim)


VERBS: Final[list[Verb]] = [
    Verb(
        "cancel-trade",
        "Cancel one unsettled trade. With no claim over FIX, "
        "staff vouch that it was agreed or claimed just now.",
        "5.074 XIII",
        _cancel_trade,
        [
            Name("trade", "its number, SecondaryExecID(527)"),
            _REASON,
            Name("member", "who erred and owes the fee; the later order's member if left out", ""),
            _DRY_RUN,
        ],
        is_grave=True,
    ),
    Verb(
        "cancel-trades",
        "Cancel the unsettled trades of a whole incident. For an error, only those that are eligible.",
        "5.074 XIII",
        _cancel_trades,
        [_REASON, *_INCIDENT, _DRY_RUN],
        is_grave=True,
    ),
    Verb(
        "review-trades",
        "Put trades under review, and say so publicly.",
        "5.074 XII",
        _review_trades,
        [
            *_INCIDENT,
            Name("cause", "why"),
            Name("claimant", "the member that claimed an error by telephone; ex officio if left out", ""),
        ],
    ),
    Verb("review-claim", "Put the trades of an error claim under review.", "5.087", _review_claim, [_CLAIM]),
    Verb(
        "decide-claim",
        "Cancel a claim's trades, or let them stand.",
        "5.087",
        _decide_claim,
        [_CLAIM, Name("decision", "what becomes of the trades", None, ("cancel", "uphold"))],
        is_grave=True,
    ),
]
