"""Carries out a staff command, by whatever way it came, and journals who gave it."""

from remate.engine.refusal import Refusal
from remate.gateway.access.operator import Operator
from remate.gateway.records import StaffCommand, StaffRefused
from remate.gateway.staff.table import VERBS, find_verb, read_lines
from remate.gateway.venue import Venue


def give_command(venue: Venue, operator: Operator, verb: str, lines: list[str]) -> object:
    """Returns the answer or a Refusal, once the command has had its effects."""
    command = _read(venue, operator, verb, lines)
    if isinstance(command, Refusal):
        venue.submit(StaffRefused(operator.name, verb if verb in VERBS else "", command.code))
        return command
    answer = venue.submit(command)
    venue.settle()
    return answer


def _read(venue: Venue, operator: Operator, name: str, lines: list[str]) -> StaffCommand | Refusal:
    verb = find_verb(name)
    if isinstance(verb, Refusal):
        return verb
    if verb.name == "set-clock" and not venue.clock_is_settable:
        return Refusal("clock", "this exchange runs on the wall clock", verb.article)
    given = read_lines(verb, lines)
    return given if isinstance(given, Refusal) else StaffCommand(operator.name, verb.name, given)
