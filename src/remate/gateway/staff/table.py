"""The one table of staff commands, which feeds FIX, the command line and the reference page."""

from difflib import get_close_matches
from typing import Final

from remate.engine.day.halts import watch_index
from remate.engine.refusal import Refusal
from remate.gateway.staff.verb import Answer, Name, Refused, Values, Verb
from remate.gateway.staff.verbs import (
    actions,
    futures,
    limits,
    orders,
    outside,
    session,
    show,
    symbols,
    trades,
)
from remate.gateway.staff.verbs.clearing import defaults, money, parties, settlement
from remate.gateway.staff.verbs.participants import access, entries, faults, members
from remate.gateway.state import State
from remate.gateway.stored.records import StaffCommand

GROUPS: Final = {
    "Looking": show.VERBS,
    "The session": session.VERBS,
    "Symbols": symbols.VERBS,
    "Filters and ranges": limits.VERBS,
    "Orders": orders.VERBS,
    "Trades": trades.VERBS,
    "Corporate actions": actions.VERBS,
    "Futures": futures.VERBS,
    "Clearing: parties": parties.VERBS,
    "Clearing: money": money.VERBS,
    "Clearing: settlement": settlement.VERBS,
    "Clearing: defaults": defaults.VERBS,
    "News from outside": outside.VERBS,
    "Members": members.VERBS,
    "Access": access.VERBS,
    "Adding and removing": entries.VERBS,
    "Testing": faults.VERBS,
}
VERBS: Final = {verb.name: verb for verbs in GROUPS.values() for verb in verbs}


def find_verb(name: str) -> Verb | Refusal:
    verb = VERBS.get(name.strip().lower())
    if verb is not None:
        return verb
    near = get_close_matches(name[:40].lower(), VERBS, 1)
    hint = f"did you mean {near[0]}?" if near else f"the verbs are {', '.join(VERBS)}"
    return Refusal("unknown-verb", f"there is no such verb; {hint}", "5.074")


def read_lines(verb: Verb, lines: list[str]) -> dict[str, str] | Refusal:
    """The values that were given, checked against the verb's names.

    No line is quoted: one may be a password.
    """
    known, given = {name.name: name for name in verb.names}, {}
    for line in lines:
        key, equals, value = line.partition("=")
        name = known.get(key.strip().lower().replace("_", "-"))
        if name is None or not equals:
            takes = ", ".join(f"{key}=..." for key in known) or "no lines"
            return Refusal("bad-name", f"{verb.name} takes {takes}", verb.article)
        if name.name in given:
            return Refusal("bad-name", f"{name.name} is given twice", verb.article)
        value = value if name.is_secret else value.strip()
        # Taken as left out, an empty member or symbol would widen the command to them all.
        if not value:
            return Refusal("bad-value", f"{name.name} is empty; give it a value", verb.article)
        given[name.name] = value.lower() if name.choices else value
    wrong = [fault for name in verb.names if (fault := _find_fault(name, given.get(name.name, "")))]
    return Refusal("bad-value", f"{verb.name}: {wrong[0]}", verb.article) if wrong else given


def run_verb(state: State, command: StaffCommand) -> Answer | Refusal:
    verb = VERBS[command.verb]
    given = {name.name: command.arguments.get(name.name) or name.default or "" for name in verb.names}
    try:
        return verb.run(state, Values(state, command.operator, given, verb.article))
    except Refused as refused:
        return refused.refusal
    finally:
        if state.market.index.has_moved:
            watch_index(state.market)


def _find_fault(name: Name, value: str) -> str:
    if not value:
        return f"{name.name} is required: {name.meaning}" if name.default is None else ""
    if name.choices and value not in name.choices:
        return f"{name.name} must be one of {', '.join(name.choices)}"
    if len(value) > name.longest or not value.isprintable():
        return f"{name.name} must be plain text of at most {name.longest} characters"
    return ""
