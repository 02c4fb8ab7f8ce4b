"""Runs the examples of docs/orders.md."""

import re
import shlex
from pathlib import Path

import pytest

from support.kinds import quote
from support.wire import stamp

PAGE = (Path(__file__).parents[2] / "docs" / "orders.md").read_text("utf-8")
BLOCKS = re.findall(r"(?s)```fix\n(.*?)\n```", PAGE)
EXAMPLES = [example.split("\n→ ") for block in BLOCKS for example in block.split("\n\n")]


def fields(text):
    return [(int(tag), value) for tag, value in (field.split("=") for field in text.split("|"))]


def run(x, line):
    if line.startswith("remate admin "):
        verb, *words = shlex.split(line)[2:]
        return x.ops.command(
            verb, **{name[2:]: value for name, value in zip(words[::2], words[1::2], strict=True)}
        )
    peer = x.beta if line.startswith("BETA ") else x.alfa
    (_, kind), *body = fields(line.removeprefix("BETA "))
    return peer.ask(kind, [*body, (60, stamp(peer.now()))])


@pytest.mark.parametrize(("lines", "outcome"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_an_example_causes_the_report_that_the_page_shows(x, lines, outcome):
    quote(x)
    answers = [run(x, line) for line in lines.splitlines()]
    expected = dict(fields(outcome))
    assert {tag: answers[-1][-1][tag] for tag in expected} == expected


def test_every_section_has_an_example_that_is_run():
    assert len(EXAMPLES) == PAGE.count("\n→ ")
    assert all("```fix" in section for section in PAGE.split("\n### ")[1:])
