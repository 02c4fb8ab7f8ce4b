"""A staff command as an Email (C): the verb in Subject, and one name=value in each line of text."""

import json
from functools import partial

from remate.engine.refusal import Refusal
from remate.gateway.access.credentials import as_typed
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.session.link import Link
from remate.gateway.staff.commands import give_command
from remate.gateway.staff.verb import Answer
from remate.gateway.visit import Visit


def answer_command(visit: Visit, caller: Caller, email: Message) -> None:
    lines = [as_typed(line) for line in email.texts(tag.TEXT)]
    reply = partial(_reply, caller.link, email.text(tag.EMAIL_THREAD_ID))
    errand = give_command(visit.venue, caller.operator, email.text(tag.SUBJECT), lines, reply)
    if errand is not None:
        visit.wait_for(errand)


def _reply(link: Link, thread: str, answer: Answer | Refusal) -> None:
    subject = "ok"
    if isinstance(answer, Refusal):
        subject, answer = "refused", {"code": answer.code, "error": str(answer)}
    fields: list[object] = [tag.EMAIL_THREAD_ID, thread, tag.EMAIL_TYPE, "1"]
    link.send("C", [*fields, tag.SUBJECT, subject, tag.LINES_OF_TEXT, 1, tag.TEXT, json.dumps(answer)])
