"""The state with its calendar, and the small services that every part of clearing uses."""

from bisect import insort
from collections.abc import Callable
from datetime import date, time, timedelta

from remate.clearing.facts import Notice, NoticeKind
from remate.clearing.safety.record import Case
from remate.clearing.state import State, Timer, TimerKind
from remate.engine.refusal import Refusal
from remate.engine.times import at, to_local

Calendar = Callable[[date], bool]


def unknown(kind: str, name: object, article: str = "Asigna 900") -> Refusal:
    return Refusal(f"unknown-{kind}", f"there is no {kind.replace('-', ' ')} {str(name)[:130]}", article)


class House:
    def __init__(self, state: State, is_business_day: Calendar) -> None:
        self.state = state
        self.ledger = state.ledger
        self.is_business_day = is_business_day

    def business_day(self, ahead: int, start: date | None = None) -> date:
        day = start or to_local(self.state.now).date()
        while ahead:
            day += timedelta(days=1)
            ahead -= self.is_business_day(day)
        return day

    def call_deadline(self, start: date | None = None) -> int:
        return at(self.business_day(1, start), self.state.rules.call_time)

    def end_of_business_day(self, ahead: int) -> int:
        return at(self.business_day(ahead), time(23, 59, 59))

    def worth(self, name: str) -> int:
        return self.ledger.worth(name, self.state.prices)

    def declared_cases(self) -> list[Case]:
        return [self.state.cases[number] for number in self.state.declared]

    def notify(self, kind: NoticeKind, article: str, about: str, text: str, *to: str) -> None:
        self.state.notices.append(
            Notice(self.state.now, kind, article, about, text, tuple(dict.fromkeys(to)))
        )

    def set_timer(self, due: int, kind: TimerKind, subject: str, detail: str = "") -> None:
        self.clear_timers(kind, subject, detail)
        insort(self.state.timers, Timer(due, kind, subject, detail), key=lambda timer: timer.due)

    def clear_timers(self, kind: TimerKind, subject: str, detail: str | None = None) -> None:
        """With no `detail`, all of the subject's."""
        timers = self.state.timers
        timers[:] = [
            t for t in timers if (t.kind, t.subject) != (kind, subject) or detail not in (None, t.detail)
        ]
