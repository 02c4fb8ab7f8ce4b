"""Dates as people and spreadsheets write them, in English or Spanish."""

import re
from contextlib import suppress
from datetime import date

DAY_FIRST = "day"
MONTH_FIRST = "month"

_ENGLISH = "january february march april may june july august september october november december"
_SPANISH = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
_MONTHS = {
    name[:length]: number
    for names in (_ENGLISH, _SPANISH)
    for number, name in enumerate(names.split(), 1)
    for length in (3, 4, len(name))
}
_WEEKDAY = re.compile(r"\A(?:mon|tue|wed|thu|fri|sat|sun|lun|mar|mi[eé]|jue|vie|s[aá]b|dom)[a-z]*\.?,? ")
_TIME = re.compile(r"(?:t|,? )\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]\.? ?m\.?|z|[-+]\d\d:?\d\d)?\Z")
_FILLER = re.compile(r"(?<=\d)(?:st|nd|rd|th|ro|[º°])(?![a-z])|\b(?:del?|of)\b|\A'")
_PARTS = re.compile(r"(\d{1,4}|[a-z]+)[-/., ]+(\d{1,2}|[a-z]+)[-/., ]+(\d{1,4})\.?", re.ASCII)
_RUN_TOGETHER = re.compile(r"(20\d\d)(\d\d)(\d\d)|(\d\d?)([a-z]+)(\d{2,4})", re.ASCII)


def date_readings(text: str) -> dict[str, date]:
    """The date, by each order of day and month under which the text is one. Most forms fit both orders."""
    parts = _split(text) if len(text) <= 60 else []
    if not parts:
        return {}
    first, second, year = parts
    if first.isdigit() and len(first) == 4:
        tried = dict.fromkeys((DAY_FIRST, MONTH_FIRST), (first, second, year))
    elif first in _MONTHS or second in _MONTHS:
        named = (year, first, second) if first in _MONTHS else (year, second, first)
        tried = dict.fromkeys((DAY_FIRST, MONTH_FIRST), named)
    else:
        tried = {DAY_FIRST: (year, second, first), MONTH_FIRST: (year, first, second)}
    return {order: day for order, fields in tried.items() if (day := _make(*fields))}


def _split(text: str) -> list[str]:
    bare = _FILLER.sub("", _TIME.sub("", re.sub("[\u2010-\u2015]", "-", text.lower()))).strip()
    # "mar" is March as well as martes, so a weekday is taken off only if it has to be.
    for form in (bare, _WEEKDAY.sub("", bare)):
        if match := _PARTS.fullmatch(form) or _RUN_TOGETHER.fullmatch(form):
            return [part for part in match.groups() if part]
    return []


def _make(year: str, month: str, day: str) -> date | None:
    with suppress(ValueError):
        if len(year) in (2, 4):
            century = 2000 if len(year) == 2 else 0
            return date(century + int(year), _MONTHS.get(month) or int(month), int(day))
    return None
