"""The clock, the hours, and suspending the whole session."""

from typing import Final

from remate.engine.control.hours import set_hours
from remate.engine.day import halts
from remate.engine.day.timetable import CASH_KINDS, KINDS
from remate.engine.times import DAY, show_time
from remate.gateway.staff.verb import Answer, Name, Values, Verb, refuse_if
from remate.gateway.staff.views import describe_hours, describe_session
from remate.gateway.state import State

_LONGEST_JUMP_DAYS: Final = 800

SCHEME: Final = Name("scheme", "how trading starts again", "auction", ("auction", "continuous"))
_DATE: Final = Name("date", "the session's date; today if left out", "")


def _set_clock(state: State, values: Values) -> Answer:
    time, now = values.moment("to"), state.tape.now
    if time < now:
        values.refuse("clock", f"it is {show_time(now)}, and the clock never goes back")
    if time > now + _LONGEST_JUMP_DAYS * DAY:
        values.refuse("clock", f"the clock moves at most {_LONGEST_JUMP_DAYS} days at a time")
    state.move_clock(time)
    return describe_session(state.market)


def _suspend_session(state: State, values: Values) -> Answer:
    refuse_if(halts.suspend_session(state.market, values.text("reason")))
    return describe_session(state.market)


def _resume_session(state: State, values: Values) -> Answer:
    refuse_if(halts.resume_session(state.market, values.text("scheme") == "auction"))
    return describe_session(state.market)


def _defer_start(state: State, values: Values) -> Answer:
    day, opens = values.day("date"), values.time_of_day("to")
    refuse_if(set_hours(state.market, day, list(CASH_KINDS), opens, None, is_deferral=True))
    return {"hours": describe_hours(state.market, day)}


def _set_hours(state: State, values: Values) -> Answer:
    day = values.day("date")
    opens, closes = [values.time_of_day(name) if values.has(name) else None for name in ("open", "close")]
    if opens is None and closes is None:
        values.refuse("bad-value", "set-hours needs open, close or both")
    kinds = [values.text("kind")] if values.has("kind") else list(CASH_KINDS)
    refuse_if(set_hours(state.market, day, kinds, opens, closes, is_deferral=False))
    return {"hours": describe_hours(state.market, day)}


VERBS: Final[list[Verb]] = [
    Verb(
        "set-clock",
        "Move the market clock forward; all that falls due on the way happens, in order. "
        "Not on the wall clock.",
        "5.073",
        _set_clock,
        [Name("to", "a Mexico City time, as 2026-12-21T09:00:00, or 09:00 for today")],
    ),
    Verb(
        "suspend-session",
        "Stop all trading until it is resumed or the day ends. Cancels still pass.",
        "5.074 XV",
        _suspend_session,
        [Name("reason", "the cause that is made public", None, tuple(halts.STAFF_CAUSES))],
        is_grave=True,
    ),
    Verb(
        "resume-session", "Lift the session's suspension.", "10.020", _resume_session, [SCHEME], is_grave=True
    ),
    Verb(
        "defer-start",
        "Put off the open. An opening auction in progress is prolonged.",
        "5.074 XVI",
        _defer_start,
        [Name("to", "the new time of the open, as 09:30"), _DATE],
        is_grave=True,
    ),
    Verb(
        "set-hours",
        "Give one session special hours. The phases before the open and after the close keep their lengths. "
        "Futures need three business days' notice, unless the session is suspended (MexDer III.2).",
        "5.074 XVII",
        _set_hours,
        [
            Name("kind", "the kind of security; all but futures if left out", "", KINDS),
            Name("open", "when continuous trading starts, as 09:30", ""),
            Name("close", "when it ends", ""),
            _DATE,
        ],
        is_grave=True,
    ),
]
