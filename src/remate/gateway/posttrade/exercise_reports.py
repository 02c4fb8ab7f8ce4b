"""PositionMaintenanceReport (AM): how a notice of exercise stands (5.085)."""

from typing import Final

from remate.engine.after.files import Exercise
from remate.engine.after.news import Exercised
from remate.engine.prices import show_price
from remate.gateway.fix import tag
from remate.gateway.state import State

# PosMaintStatus(722)
_ACCEPTED: Final = 0
_REJECTED: Final = 2
_COMPLETED: Final = 3


def report_accepted(state: State, exercise: Exercise) -> None:
    _send(state, exercise, _ACCEPTED, 0, "accepted: it will be valued at today's close (5.085)")


def report_refused(state: State, exercise: Exercise, why: str) -> None:
    _send(state, exercise, _REJECTED, 0, why)


def report_valued(state: State, event: Exercised) -> None:
    text = f"valued: at the underlying's close of {show_price(event.close)} (5.085)"
    _send(state, event.exercise, _COMPLETED, event.amount, text)


def _send(state: State, exercise: Exercise, status: int, amount: int, text: str) -> None:
    fields: list[object] = [tag.POS_MAINT_RPT_ID, state.next_report_id(), tag.POS_TRANS_TYPE, 1]
    fields += [tag.POS_REQ_ID, exercise.request_id, tag.POS_MAINT_ACTION, 1]
    fields += [tag.ORIG_POS_REQ_REF_ID, exercise.request_id, tag.POS_MAINT_STATUS, status]
    fields += [tag.CLEARING_BUSINESS_DATE, f"{state.market.day.today:%Y%m%d}"]
    fields += [tag.ACCOUNT, exercise.account or exercise.member, tag.ACCOUNT_TYPE, 1]
    fields += [tag.SYMBOL, exercise.symbol, tag.TRANSACT_TIME, state.tape.now]
    fields += [tag.NO_POSITIONS, 1, tag.POS_TYPE, "EX", tag.LONG_QTY, exercise.quantity]
    fields += [tag.NO_POS_AMT, 1, tag.POS_AMT_TYPE, "CASH", tag.POS_AMT, show_price(amount)]
    state.directory.links[exercise.link].send("AM", [*fields, tag.TEXT, text])
