"""Phrases that messages to the user share."""

from collections.abc import Iterable
from difflib import get_close_matches


def plain(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def quote(text: str) -> str:
    """Short and printable, so that a file cannot flood or steer the terminal."""
    shown = plain(text[:48])
    return f'"{shown}..."' if len(text) > 48 else f'"{shown}"'


def one_of(choices: Iterable[str]) -> str:
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last


def nearest(word: str, known: Iterable[str]) -> str | None:
    spellings = {name.lower(): name for name in known}
    matches = get_close_matches(word[:80].lower(), spellings, n=1, cutoff=0.7)
    return spellings[matches[0]] if matches else None
