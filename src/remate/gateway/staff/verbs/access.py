"""Operators, members and links."""

from typing import Final

from remate.gateway.staff.verb import Answer, Name, Values, Verb
from remate.gateway.state import State


def _unlock(state: State, values: Values) -> Answer:
    operator = state.directory.operators.get(values.text("operator"))
    if operator is None:
        values.refuse("unknown-operator", "there is no operator of that name")
    operator.unlock()
    return {"operator": operator.name, "locked": False}


VERBS: Final = [Verb("unlock", "Lift an operator's lock.", "5.027", _unlock, [Name("operator", "its name")])]
