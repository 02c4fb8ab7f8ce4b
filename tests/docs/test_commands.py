"""Each `remate` command that a page shows is one that the command line takes."""

import re
import shlex
from pathlib import Path

import click
import pytest

from remate.cli.main import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SHOWN = re.compile(r"(?m)(?:^(?:\$ )?|`)remate ([a-z][^`\n>]*)")


def unknown_words(line):
    """The subcommands and options that the command line does not have."""
    words, command = shlex.split(line, comments=True), main
    while isinstance(command, click.Group) and words and re.fullmatch(r"[a-z][a-z-]*", words[0]):
        name = words.pop(0)
        command = command.get_command(click.Context(command), name)
        if command is None:
            return [name]
    if words[:1] == ["VERB"]:
        return []
    options = {option for param in command.get_params(click.Context(command)) for option in param.opts}
    return [word for word in words if word.startswith("--") and word not in options]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_and_option_that_a_page_shows_exists(page):
    lines = SHOWN.findall(page.read_text("utf-8").replace("\\\n", ""))
    assert [(line, unknown) for line in lines if (unknown := unknown_words(line))] == []


@pytest.mark.parametrize(
    ("text", "unknown"),
    [("`remate admin halt`", ["halt"]), ("$ remate order buy 1 X 2 --stop 3 --json", ["--stop"])],
)
def test_a_wrong_verb_or_option_is_found(text, unknown):
    assert [unknown_words(line) for line in SHOWN.findall(text)] == [unknown]
