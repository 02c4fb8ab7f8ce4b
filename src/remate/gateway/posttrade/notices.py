"""Routes what goes to one link or role alone: an exercise's value, statements, and private notices."""

from remate.engine.after.news import Addressed, Exercised
from remate.engine.events import Announced, Event
from remate.gateway.clearing.events import MemberNews, StatementsIssued
from remate.gateway.clearing.reports import send_news, send_statements
from remate.gateway.marketdata.status import news
from remate.gateway.posttrade.exercise_reports import report_valued
from remate.gateway.state import State


def pass_on(state: State, event: Event) -> None:
    if isinstance(event, Exercised):
        report_valued(state, event)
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
