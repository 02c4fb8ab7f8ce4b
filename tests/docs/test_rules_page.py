"""docs/rules.md says something true of each article."""

import ast
import re
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
OPEN = re.compile(r"\W*open\W*(:|$)", re.IGNORECASE)
HEADER = ["| article | what Remate does | test |", "|---|---|---|"]
UNTESTED = re.compile(r"No matter for software: \S")
TEST = re.compile(r"`(tests/[\w/]+\.py)::(test_\w+)`")


def numbered(title, numbers, inserted, repealed=()):
    """A title's articles. `inserted` gives how many follow an article, as 5.023.01 follows 5.023."""
    plain = {f"{title}{number:03}" for number in numbers if number not in repealed}
    return plain | {
        f"{title}{number:03}.{n:02}" for number, count in inserted.items() for n in range(1, count + 1)
    }


CLAUSES = {"I": 3, "II": 5, "III": 7, "IV": 5, "V": 2, "VI": 3, "VII": 3}
LIVE = {
    "BMV, Title 5: trading": numbered(
        "5.",
        range(1, 91),
        {17: 1, 23: 5, 28: 2, 29: 1, 41: 1, 47: 10, 54: 3, 59: 1, 74: 1, 85: 1},
        repealed=(6, 30, 40, 47, 52),
    ),
    "BMV, Title 10: preventive measures": numbered("10.", range(1, 49), {9: 1, 15: 5, 17: 5, 48: 1}),
    "BMV, the 2011 reform of the ranges": {"5.061", "Transitory"} | numbered("10.", range(8, 12), {9: 1}),
    "MexDer: stock futures": {"VI.1.1", "Annex"}
    | {f"{part}.{n}" for part, count in CLAUSES.items() for n in range(1, count + 1)},
    "Asigna, Chapter 9: the safety net": numbered("", range(900, 932), {901: 2, 922: 1}),
}


def rows_of(rulebook):
    section = PAGE.partition(f"\n## {rulebook}\n")[2].partition("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith("|")]
    assert lines[:2] == HEADER
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]


@cache
def functions_in(path):
    file = ROOT / path
    body = ast.parse(file.read_text(encoding="utf-8")).body if file.is_file() else []
    return {node.name for node in body if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)}


def is_well_formed(row):
    if len(row) != 3 or not row[1] or OPEN.match(row[1]):
        return False
    if UNTESTED.match(row[1]):
        return not row[2]
    return all(TEST.fullmatch(name) for name in row[2].split(", "))


def test_every_named_test_exists():
    named = TEST.findall(PAGE)
    assert named
    assert [f"{path}::{name}" for path, name in named if name not in functions_in(path)] == []


@pytest.mark.parametrize("rulebook", LIVE)
def test_a_row_names_its_test_or_says_why_it_is_no_matter(rulebook):
    assert [row for row in rows_of(rulebook) if not is_well_formed(row)] == []


@pytest.mark.parametrize("test", ["", "`tests/docs/test_rules_page.py::test_every_named_test_exists`"])
@pytest.mark.parametrize("text", ["Open: the article asks for more", "**Open**: the article asks for more"])
def test_an_open_row_is_refused(text, test):
    assert not is_well_formed(["5.001", text, test])


@pytest.mark.parametrize("rulebook", LIVE)
def test_every_live_article_is_there_and_no_other(rulebook):
    assert {row[0].split()[0] for row in rows_of(rulebook)} == LIVE[rulebook]


@pytest.mark.parametrize("rulebook", LIVE)
def test_no_article_is_there_twice_or_both_whole_and_in_parts(rulebook):
    names = [row[0] for row in rows_of(rulebook)]
    articles = Counter(name.split()[0] for name in names)
    assert [name for name in names if names.count(name) > 1 or articles[name] > 1] == []
