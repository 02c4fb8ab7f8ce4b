"""Applies what members ask after the trade."""

from remate.engine.after import claims, warrants
from remate.engine.after.asking import ask
from remate.engine.after.files import Claim, Exercise
from remate.engine.after.unsettled import find_trade, parties, trades_of, unknown_trade
from remate.engine.events import Traded
from remate.engine.refusal import Refusal
from remate.gateway.state import State
from remate.gateway.stored.records import ClaimStep, ExerciseNotice


def apply_claim_step(state: State, request: ClaimStep) -> Claim | Refusal:
    member = state.directory.blotters[request.link].owner.member
    trades = _own_trades(state, member, request)
    if not trades:
        # Another member's trade is as unknown as one that never was.
        return unknown_trade(request.trade or f"of order {request.order}")
    if request.step in ("confirm", "decline"):
        return claims.answer(state.market, member, trades[0], request.step == "confirm")
    return ask(
        state.market, member, "error" if request.step == "error" else "agreement", trades, request.cause
    )


def apply_exercise(state: State, notice: ExerciseNotice) -> Exercise | Refusal:
    market, member = state.market, state.directory.blotters[notice.link].owner.member
    refusal = warrants.check(market, market.instruments[notice.symbol], member, notice.client_id)
    if refusal is not None:
        return refusal
    files = market.day.files
    stated = (notice.link, member, notice.client_id, notice.account, notice.symbol, notice.quantity)
    files.exercises.append(Exercise(files.next_number(), *stated))
    return files.exercises[-1]


def _own_trades(state: State, member: str, request: ClaimStep) -> list[Traded]:
    if request.trade:
        found = find_trade(state.market, request.trade)
        return [found] if found is not None and member in parties(found) else []
    register, order_id = state.tape.register, request.order
    order = register.find(order_id)
    if order is None or order.owner.member != member or order.symbol not in state.market.instruments:
        return []
    instrument = state.market.instruments[order.symbol]
    trades = trades_of([instrument], lambda _, each: each == order_id)
    return [register.recall(trade) for trade in trades]
