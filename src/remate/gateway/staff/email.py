"""A staff command as an Email (C): the verb in Subject, and one name=value in each line of text."""

import json

from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.records import StaffCommand, StaffRefused
from remate.gateway.staff.verbs import VERBS
from remate.gateway.visit import Visit


def answer_command(visit: Visit, caller: Caller, email: Message) -> None:
    venue, verb = visit.venue, email.text(tag.SUBJECT).strip()
    arguments = _read(verb, email.texts(tag.TEXT), venue.clock_is_settable)
    answer: object = arguments
    if isinstance(arguments, Refusal):
        venue.submit(StaffRefused(caller.name, verb if verb in VERBS else "", arguments.code))
    else:
        answer = venue.submit(StaffCommand(caller.name, verb, arguments))
    venue.settle()
    subject = "ok"
    if isinstance(answer, Refusal):
        subject, answer = "refused", {"code": answer.code, "error": str(answer)}
    fields: list[object] = [tag.EMAIL_THREAD_ID, email.text(tag.EMAIL_THREAD_ID), tag.EMAIL_TYPE, "1"]
    caller.link.send("C", [*fields, tag.SUBJECT, subject, tag.LINES_OF_TEXT, 1, tag.TEXT, json.dumps(answer)])


def _read(verb: str, lines: list[str], clock_is_settable: bool) -> dict[str, str] | Refusal:
    if verb not in VERBS:
        return Refusal("unknown-verb", f"the verbs are {', '.join(VERBS)}", "5.074")
    if verb == "set-clock" and not clock_is_settable:
        return Refusal("clock", "this exchange runs on the wall clock", "5.074")
    pairs = [line.partition("=") for line in lines]
    if sorted(name.strip() for name, _, _ in pairs) != sorted(VERBS[verb].names):
        wanted = ", ".join(f"{name}=..." for name in VERBS[verb].names)
        return Refusal("bad-value", f"{verb} takes exactly these lines: {wanted}", "5.074")
    return {name.strip(): value.strip() for name, _, value in pairs}
