"""The table of staff commands."""

from collections.abc import Callable
from typing import Final

from remate.engine.refusal import Refusal
from remate.engine.times import parse_time, show_time
from remate.gateway.records import StaffCommand
from remate.gateway.state import State

Answer = dict[str, object] | Refusal


class Verb:
    def __init__(self, names: tuple[str, ...], run: Callable[[State, dict[str, str]], Answer]) -> None:
        self.names = names
        self.run = run


def _set_clock(state: State, arguments: dict[str, str]) -> Answer:
    try:
        time = parse_time(arguments["to"])
    except ValueError as error:
        return Refusal("bad-value", str(error), "5.074")
    if time < state.tape.now:
        return Refusal("clock", f"it is {show_time(state.tape.now)}, and the clock never goes back", "5.033")
    state.move_clock(time)
    return {"time": show_time(time)}


def _unlock(state: State, arguments: dict[str, str]) -> Answer:
    operator = state.directory.operators.get(arguments["operator"])
    if operator is None:
        return Refusal("unknown-operator", "there is no operator of that name", "5.027")
    operator.unlock()
    return {"operator": operator.name, "locked": False}


VERBS: Final = {"set-clock": Verb(("to",), _set_clock), "unlock": Verb(("operator",), _unlock)}


def run_verb(state: State, command: StaffCommand) -> Answer:
    return VERBS[command.verb].run(state, command.arguments)
