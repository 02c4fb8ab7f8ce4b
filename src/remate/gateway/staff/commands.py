"""Carries out a staff command, by whatever way it came, and journals who gave it."""

from collections.abc import Callable
from functools import partial
from typing import cast

from remate.engine.refusal import Refusal
from remate.gateway.access.bars import check_operator, log_out_barred
from remate.gateway.access.credentials import PASSWORD_DUE, check_new_password
from remate.gateway.access.hashing import Hashing
from remate.gateway.access.operator import Operator
from remate.gateway.errand import Errand
from remate.gateway.staff.table import find_verb, read_lines
from remate.gateway.staff.verb import Answer, Verb
from remate.gateway.stored.facts import StaffFact
from remate.gateway.stored.records import StaffCommand, StaffRefused
from remate.gateway.venue import Venue

Reply = Callable[[Answer | Refusal], None]


def give_command(
    venue: Venue, operator: Operator, name: str, lines: list[str], reply: Reply
) -> Errand | None:
    """Call within a round. `reply` is called once, when the command has had its effects.

    A command that holds a password returns an errand, and waits until the front end has run it.
    """
    verb = find_verb(name)
    if isinstance(verb, Refusal):
        _refuse(venue, operator, "", verb, reply)
        return None
    given = _check_right(venue, operator, verb) or _read(venue, verb, lines)
    if isinstance(given, Refusal):
        _refuse(venue, operator, verb.name, given, reply)
    elif passwords := verb.find_secrets(given):
        return Hashing(passwords, partial(_go_on, venue, operator, verb, given, reply))
    else:
        _carry_out(venue, operator, verb, given, reply)
    return None


def _go_on(
    venue: Venue, operator: Operator, verb: Verb, given: dict[str, str], reply: Reply, hashes: dict[str, str]
) -> None:
    """Each hash takes its password's place, so that neither the journal nor the verb sees a password."""
    refusal = _check_right(venue, operator, verb)  # it may have been lost meanwhile
    if refusal is None:
        _carry_out(venue, operator, verb, given | hashes, reply)
    else:
        _refuse(venue, operator, verb.name, refusal, reply)


def _check_right(venue: Venue, operator: Operator, verb: Verb) -> Refusal | None:
    if operator.settings.member is not None:
        return Refusal("role", "only the exchange's staff give commands", "5.024")
    if operator.settings.role == "look" and not verb.only_looks:
        return Refusal("role", f"{operator.name} may only look, and {verb.name} changes things", "5.024")
    if verb.name == "set-clock" and not venue.clock_is_settable:
        return Refusal("clock", "this exchange runs on the wall clock", verb.article)
    return check_operator(venue.state.directory, operator) or (PASSWORD_DUE if operator.must_change else None)


def _read(venue: Venue, verb: Verb, lines: list[str]) -> dict[str, str] | Refusal:
    given = read_lines(verb, lines)
    if isinstance(given, Refusal):
        return given
    access = venue.state.settings.access
    faults = (check_new_password(password, access) for password in verb.find_secrets(given).values())
    return next(filter(None, faults), given)


def _refuse(venue: Venue, operator: Operator, verb: str, refusal: Refusal, reply: Reply) -> None:
    venue.submit(StaffRefused(operator.name, verb, refusal.code))
    _answer(venue, operator, verb, refusal, reply)


def _carry_out(venue: Venue, operator: Operator, verb: Verb, given: dict[str, str], reply: Reply) -> None:
    answer = cast(Answer | Refusal, venue.submit(StaffCommand(operator.name, verb.name, given)))
    # Staff who shut themselves out still get their answer first.
    log_out_barred(venue.state.directory, spared=operator)
    venue.settle()
    _answer(venue, operator, verb.name, answer, reply)
    log_out_barred(venue.state.directory)


def _answer(venue: Venue, operator: Operator, verb: str, answer: Answer | Refusal, reply: Reply) -> None:
    outcome = answer.code if isinstance(answer, Refusal) else "ok"
    venue.post.note("staff command", operator=operator.name, verb=verb, outcome=outcome)
    refusal = str(answer) if isinstance(answer, Refusal) else ""
    venue.facts.add(StaffFact(venue.state.tape.now, operator.name, verb, refusal))
    reply(answer)
