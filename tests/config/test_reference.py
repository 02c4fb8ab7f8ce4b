"""The starter file and the reference page show every setting with its default."""

import re
import tomllib
from collections import defaultdict
from decimal import Decimal
from importlib.resources import files
from pathlib import Path
from typing import get_args

import msgspec
import pytest

from remate.config.reference.listings import COLUMNS
from remate.config.settings import Settings
from remate.engine.book.editions import EDITIONS

PAGE = (Path(__file__).parents[2] / "docs" / "configuration.md").read_text(encoding="utf-8")
STARTER = (
    files("remate.config").joinpath("starter.toml").read_text(encoding="utf-8").format_map(defaultdict(str))
)


def settings_of(table, path=()):
    for field in msgspec.structs.fields(table):
        kinds = (field.type, *get_args(field.type))
        if inner := [kind for kind in kinds if hasattr(kind, "__struct_fields__")]:
            yield from settings_of(inner[0], (*path, field.name))
        else:
            default = None if field.required else field.default
            default = list(default) if isinstance(default, tuple) else default
            yield pytest.param(path, field.name, default, id=".".join((*path, field.name)))


SETTINGS = list(settings_of(Settings))


@pytest.mark.parametrize(("path", "key", "default"), SETTINGS)
def test_the_starter_file_shows_the_default(path, key, default):
    table = tomllib.loads(re.sub(r"(?m)^# (?=\w+ = |\[\[)", "", STARTER), parse_float=Decimal)
    for name in path:
        table = table[name][0] if isinstance(table[name], list) else table[name]
    assert key in table
    assert default is None or table[key] == default


@pytest.mark.parametrize(("path", "key", "default"), SETTINGS)
def test_the_reference_gives_the_default(path, key, default):
    section = re.search(rf"(?s)### `\[+{re.escape('.'.join(path))}\]+`\n(.*?)\n#", PAGE)[1]
    shown = re.search(rf"(?m)^\| `{key}` \| (.*?) \|", section)[1]
    if default is None:
        assert shown in ("none", "required")
    else:
        assert tomllib.loads(f"value = {shown.strip('`')}", parse_float=Decimal)["value"] == default


def test_the_ranges_in_the_starter_files_comments_are_the_current_editions():
    shown = re.findall(r"(?m)^# ((?:static|dynamic)_\w+) = (\d+)$", STARTER)
    assert {key: int(percent) for key, percent in shown} == EDITIONS["current"]


def test_the_reference_gives_every_column():
    section = PAGE.partition("## Listings")[2]
    assert [column.name for column in COLUMNS if f"| `{column.name}` |" not in section] == []
