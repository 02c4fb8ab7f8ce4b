"""The report of a run, in Markdown: the verdicts, and the messages that they rest on."""

import re
from collections import Counter
from datetime import datetime

from remate.client.certification.course import Result
from remate.client.certification.relay import CLOSED, GARBLED, LOST, Event

_SECRETS = (554, 925, 96)
_FATES = {CLOSED: "(closed the connection)", GARBLED: "(not FIX 4.4)", LOST: "(lost on purpose)"}


def is_certified(results: list[Result]) -> bool:
    return all(result.verdict == "passed" for result in results)


def summarize(results: list[Result]) -> str:
    counts = Counter(result.verdict for result in results)
    tally = ", ".join(f"{counts[name]} {name}" for name in ("passed", "failed", "not run") if counts[name])
    return f"{'Certified' if is_certified(results) else 'Not certified'}: {tally}."


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def write_report(results: list[Result], version: str, time: datetime) -> str:
    lines = ["# Certification of a FIX client", "", f"**{summarize(results)}**", ""]
    lines += [f"Remate {version}, article 5.074 X, {time:%Y-%m-%d %H:%M} UTC.", ""]
    lines += ["| step | the client | verdict | why not |", "|---|---|---|---|"]
    lines += [f"| {r.step.name} | {r.step.aim} | {r.verdict} | {_escape(r.reason)} |" for r in results]
    for result in results:
        if result.events:
            lines += ["", f"## {result.step.name}: {result.verdict}", ""]
            lines += [f"    {_describe(event)}" for event in result.events]
    return "\n".join(lines) + "\n"


def _escape(text: str) -> str:
    """A reason may quote the client."""
    return re.sub(r"[\\`*_\[\]<>|&]", r"\\\g<0>", printable(text))


def _describe(event: Event) -> str:
    fields = "|".join(f"{tag}={'***' if tag in _SECRETS else value}" for tag, value in event.message.fields)
    time = f"{event.time:%H:%M:%S.%f}"[:-3]
    parts = [time, f"{event.sender:8}", _FATES.get(event.fate), event.detail, fields]
    return printable(" ".join(filter(None, parts)))
