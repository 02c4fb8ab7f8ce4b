"""Shutting operators, members and links out and letting them in; passwords; the contingency port."""

from typing import Final

from remate.gateway.access.resets import reset_password
from remate.gateway.directory import Party
from remate.gateway.staff.parties import (
    ANY_PARTY,
    OPERATOR,
    describe_operator,
    describe_party,
    keep_a_way_in,
    read_operator,
    read_party,
)
from remate.gateway.staff.verb import Answer, Name, Values, Verb
from remate.gateway.state import State

PASSWORD: Final = Name("password", "its first password", is_secret=True)


def _bar(state: State, values: Values, barred: set[Party]) -> Answer:
    party = read_party(state.directory, values)
    keep_a_way_in(state.directory, values, party)
    barred.add(party)
    return describe_party(state.directory, party)


def _lock(state: State, values: Values) -> Answer:
    return _bar(state, values, state.directory.locked)


def _deny(state: State, values: Values) -> Answer:
    return _bar(state, values, state.directory.denied)


def _unlock(state: State, values: Values) -> Answer:
    directory = state.directory
    kind, name = party = read_party(directory, values)
    if party in directory.denied:
        values.refuse("denied", f"{name} is denied access, which only allow lifts")
    directory.locked.discard(party)
    if kind == "operator":
        directory.operators[name].unlock()
    return describe_party(directory, party)


def _allow(state: State, values: Values) -> Answer:
    party = read_party(state.directory, values)
    state.directory.denied.discard(party)
    return describe_party(state.directory, party)


def _reset_password(state: State, values: Values) -> Answer:
    operator = read_operator(state.directory, values)
    reset_password(state, operator, values.text("password"))
    return describe_operator(state.directory, operator)


def _enable_contingency(state: State, values: Values) -> Answer:
    operator = read_operator(state.directory, values)
    if state.settings.network.contingency_port is None:
        values.refuse("not-allowed", "there is no contingency port; set network.contingency_port and restart")
    if operator.settings.member is None:
        values.refuse("not-allowed", "the contingency port is for members' operators, not for staff")
    operator.has_contingency = True
    return describe_operator(state.directory, operator)


def _disable_contingency(state: State, values: Values) -> Answer:
    operator = read_operator(state.directory, values)
    operator.has_contingency = False
    return describe_operator(state.directory, operator)


VERBS: Final[list[Verb]] = [
    Verb(
        "lock",
        "Shut an operator, a member or a link out for now. Its sessions end and its Logons are refused.",
        "5.074 II",
        _lock,
        ANY_PARTY,
        is_grave=True,
    ),
    Verb("unlock", "Lift a lock, be it set by staff or by wrong passwords.", "5.027", _unlock, ANY_PARTY),
    Verb(
        "deny",
        "Deny access to an operator, a member or a link. It acts as a lock that unlock does not lift.",
        "5.074 I",
        _deny,
        ANY_PARTY,
        is_grave=True,
    ),
    Verb("allow", "Lift a denial of access.", "5.074 I", _allow, ANY_PARTY),
    Verb(
        "reset-password",
        "Give an operator a new first password. Its sessions end, and a lock for wrong passwords is lifted.",
        "5.027",
        _reset_password,
        [OPERATOR, PASSWORD],
        is_grave=True,
    ),
    Verb(
        "enable-contingency",
        "Let a member's operator log on at the contingency port.",
        "5.023.03",
        _enable_contingency,
        [OPERATOR],
    ),
    Verb(
        "disable-contingency",
        "Close the contingency port to an operator. Its sessions there end.",
        "5.023.04",
        _disable_contingency,
        [OPERATOR],
    ),
]
