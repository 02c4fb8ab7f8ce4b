"""A staff command as an Email (C): the verb in Subject, and one name=value in each line of text."""

import json

from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.staff.commands import give_command
from remate.gateway.visit import Visit


def answer_command(visit: Visit, caller: Caller, email: Message) -> None:
    answer = give_command(visit.venue, caller.operator, email.text(tag.SUBJECT), email.texts(tag.TEXT))
    subject = "ok"
    if isinstance(answer, Refusal):
        subject, answer = "refused", {"code": answer.code, "error": str(answer)}
    fields: list[object] = [tag.EMAIL_THREAD_ID, email.text(tag.EMAIL_THREAD_ID), tag.EMAIL_TYPE, "1"]
    caller.link.send("C", [*fields, tag.SUBJECT, subject, tag.LINES_OF_TEXT, 1, tag.TEXT, json.dumps(answer)])
