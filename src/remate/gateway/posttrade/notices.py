"""What goes to one link or role alone: an exercise's value, statements, and private notices."""

from typing import Final

from remate.engine.after.files import Exercise
from remate.engine.after.news import Addressed, Exercised
from remate.engine.events import Announced, Event
from remate.engine.prices import show_price
from remate.gateway.clearing.events import MemberNews, StatementsIssued
from remate.gateway.clearing.reports import send_news, send_statements
from remate.gateway.fix import tag
from remate.gateway.marketdata.status import news
from remate.gateway.state import State

_COMPLETED: Final = 3


def pass_on(state: State, event: Event) -> None:
    if isinstance(event, Exercised):
        text = f"valued: at the underlying's close of {show_price(event.close)} (5.085)"
        report_exercise(state, event.exercise, _COMPLETED, event.amount, text)
    elif isinstance(event, Addressed):
        state.post.note(f"notice for the {event.to}", headline=event.headline)
        messages = news(Announced("", f"For the {event.to}: {event.headline}", event.lines), state.tape.now)
        for link in state.directory.links.values():
            if link.role == "admin" and link.outlet is not None:
                for fields in messages:
                    link.send("B", fields)
    elif isinstance(event, MemberNews):
        send_news(state, event)
    elif isinstance(event, StatementsIssued):
        send_statements(state, event.accounts)


def report_exercise(state: State, exercise: Exercise, status: int, amount: int, text: str) -> None:
    fields: list[object] = [tag.POS_MAINT_RPT_ID, state.next_report_id(), tag.POS_TRANS_TYPE, 1]
    fields += [tag.POS_REQ_ID, exercise.request_id, tag.POS_MAINT_ACTION, 1]
    fields += [tag.ORIG_POS_REQ_REF_ID, exercise.request_id, tag.POS_MAINT_STATUS, status]
    fields += [tag.CLEARING_BUSINESS_DATE, f"{state.market.day.today:%Y%m%d}"]
    fields += [
        tag.ACCOUNT,
        exercise.account or exercise.member,
        tag.ACCOUNT_TYPE,
        1,
        tag.SYMBOL,
        exercise.symbol,
    ]
    fields += [tag.TRANSACT_TIME, state.tape.now, tag.NO_POSITIONS, 1, tag.POS_TYPE, "EX"]
    fields += [tag.LONG_QTY, exercise.quantity, tag.NO_POS_AMT, 1, tag.POS_AMT_TYPE, "CASH"]
    state.directory.links[exercise.link].send(
        "AM", [*fields, tag.POS_AMT, show_price(amount), tag.TEXT, text]
    )
