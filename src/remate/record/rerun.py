"""Applies recorded commands to a state again, and keeps what they give."""

from remate.engine.events import Accepted, Audience, Event, OrderEvent
from remate.engine.orders.order import Order
from remate.engine.refusal import Refusal
from remate.gateway.apply import apply
from remate.gateway.orders.reports import Reporter
from remate.gateway.state import State
from remate.gateway.stored.facts import Fact
from remate.gateway.stored.recorder import fact_of
from remate.gateway.stored.records import Cancel, Command, Enter


class Rerun(Audience):
    """Whoever reads `facts` or `accepted` empties it."""

    def __init__(self, state: State, sends_reports: bool = False) -> None:
        self.state = state
        self.facts: list[Fact] = []
        self.accepted: list[Order] = []
        self._reporter = Reporter(state) if sends_reports else None
        state.tape.audience = self

    def hear(self, event: Event) -> None:
        if self._reporter is not None:
            self._reporter.report(event)
        if isinstance(event, Accepted):
            self.accepted.append(event.order)
        elif not isinstance(event, OrderEvent) and (fact := fact_of(self.state.market, event)) is not None:
            self.facts.append(fact)

    def apply(self, command: Command) -> Refusal | None:
        answer = apply(self.state, command)
        if not isinstance(answer, Refusal):
            return None
        if self._reporter is not None and isinstance(command, Enter | Cancel):
            self._reporter.refuse_request(command, answer)
        return answer
