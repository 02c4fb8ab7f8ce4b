"""Faults on a link, for members to test against."""

from typing import Final

from remate.gateway.session.faults import Faults, Plan
from remate.gateway.staff.parties import LINK, read_link
from remate.gateway.staff.verb import YES_NO, Answer, Name, Values, Verb
from remate.gateway.state import State

_MOST_MESSAGES: Final = 10_000
_LONGEST_MILLISECONDS: Final = 60_000
_NAMES_BY_KIND: Final = {
    "drop": ("after",),
    "delay": ("milliseconds",),
    "skip": ("after", "count"),
    "repeat": ("after", "count", "poss-dup"),
    "clear": (),
}
_OPTIONS: Final = [
    Name("after", "application messages that pass first; a drop without it is at once", ""),
    Name("count", "how many to skip or repeat; 1 if left out", ""),
    Name("milliseconds", "how long a delay holds every message, until it is cleared", ""),
    Name("poss-dup", "whether a repeat carries PossDupFlag(43); yes if left out", "", YES_NO),
]


def _fault(state: State, values: Values) -> Answer:
    if not state.settings.exchange.faults:
        values.refuse("not-sandbox", "faults are only for a sandbox, and exchange.faults is off here")
    link, kind = read_link(state.directory, values), values.text("kind")
    plan, delay = _read(values, kind)
    outlet = link.outlet
    if outlet is None:
        values.refuse("not-connected", f"{link.comp_id} is not logged on, and a fault needs its connection")
    link.cut()  # what was sent before the command goes out unharmed
    faults = outlet.detour if isinstance(outlet.detour, Faults) else Faults(state.post, link.new_writer())
    outlet.detour = faults
    if kind == "clear":
        faults.clear()
    elif kind == "delay":
        faults.delay = delay
    elif kind == "skip":
        faults.skip = plan
    elif kind == "repeat":
        faults.repeat, faults.flags_repeats = plan, values.text("poss-dup") != "no"
    elif values.has("after"):
        faults.drop = plan
    else:
        faults.cut()
    outlet.tick()
    return {"link": link.comp_id, "fault": kind, "next_out": link.next_out}


def _read(values: Values, kind: str) -> tuple[Plan, int]:
    """The messages to strike, and the delay in microseconds."""
    for option in _OPTIONS:
        if values.has(option.name) and option.name not in _NAMES_BY_KIND[kind]:
            values.refuse("bad-value", f"{option.name} does not go with kind={kind}")
    if kind == "delay" and not values.has("milliseconds"):
        values.refuse("bad-value", "a delay needs milliseconds")
    after = values.integer("after", 0, _MOST_MESSAGES) if values.has("after") else 0
    count = values.integer("count", 1, _MOST_MESSAGES) if values.has("count") else 1
    delay = values.integer("milliseconds", 1, _LONGEST_MILLISECONDS) if kind == "delay" else 0
    return Plan(after, count), delay * 1000


VERBS: Final[list[Verb]] = [
    Verb(
        "fault",
        "Make a link's present connection misbehave. Only in a sandbox; the journal keeps every message.",
        "5.074 X",
        _fault,
        [LINK, Name("kind", "what goes wrong", None, tuple(_NAMES_BY_KIND)), *_OPTIONS],
    )
]
