"""The rules that a replay changes."""

import tomllib
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import msgspec
from msgspec.structs import replace

from remate.config.consistency import check_consistency
from remate.config.errors import ConfigError
from remate.config.load import check_settings
from remate.config.reference.holidays import list_holidays
from remate.config.settings import Settings
from remate.config.toml.place import Place
from remate.config.toml.reader import read_toml
from remate.config.toml.shape import fit
from remate.config.wording import one_of, quote
from remate.engine.rules import RuleTables, Timetable
from remate.gateway.stored.records import Configured

_TABLES = ("filters", *RuleTables.__struct_fields__)
_EDITION = ("exchange", "edition")
_SOURCE = Path("--set")


class Changes:
    """A file's rules take the place of the recorded ones, and each `table.key=value` goes on top."""

    def __init__(self, assignments: Sequence[str], file: Path | None) -> None:
        self._values: dict[tuple[str, str], object] = {}
        if file is not None:
            self._values |= _rules_in(check_settings(read_toml(file), file))
        for assignment in assignments:
            table, key, value = _read_assignment(assignment)
            self._values[table, key] = value

    def apply(self, recorded: Configured) -> Configured:
        settings = recorded.settings
        for (table, key), value in self._values.items():
            settings = replace(settings, **{table: replace(getattr(settings, table), **{key: value})})
        check_consistency(settings, Place(_SOURCE))
        # The recorded holidays stay if they can, as today's list of them may not be that day's.
        is_same = _calendar(settings.timetable) == _calendar(recorded.settings.timetable)
        holidays = recorded.almanac.holidays if is_same else list_holidays(settings.timetable)
        return replace(recorded, settings=settings, almanac=replace(recorded.almanac, holidays=holidays))

    def describe(self, recorded: Settings) -> list[str]:
        """Those that are changes to these settings."""
        rules = _rules_in(recorded)
        return [
            f"{'.'.join(name)} = {_spell(value)} (was {_spell(rules[name])})"
            for name, value in self._values.items()
            if value != rules[name]
        ]


def _rules_in(settings: Settings) -> dict[tuple[str, str], object]:
    tables = {table: msgspec.structs.asdict(getattr(settings, table)) for table in _TABLES}
    rules = {(table, key): value for table, values in tables.items() for key, value in values.items()}
    return {_EDITION: settings.exchange.edition, **rules}


def _read_assignment(assignment: str) -> tuple[str, str, object]:
    name, equals, text = (part.strip() for part in assignment.partition("="))
    table, dot, key = name.partition(".")
    if not (equals and dot and text):
        form = "table.key=value, such as ranges.static_share=10"
        raise ConfigError(f"--set: write {quote(assignment)} as {form}")
    if table not in _TABLES and (table, key) != _EDITION:
        mend = f"use exchange.edition, or a key of {one_of(_TABLES)}"
        raise ConfigError(f"--set: {quote(name)} is no rule; {mend}")
    settings = fit({table: {key: text if (table, key) == _EDITION else _value(text)}}, Settings, _SOURCE, {})
    return table, key, getattr(getattr(settings, table), key)


def _value(text: str) -> Any:
    """As TOML reads it, or else as text."""
    try:
        return tomllib.loads(f"value = {text}", parse_float=Decimal)["value"]
    except (ValueError, ArithmeticError, RecursionError):
        return text


def _calendar(timetable: Timetable) -> tuple[object, ...]:
    return timetable.always_open, timetable.add_holidays, timetable.remove_holidays


def _spell(value: object) -> str:
    return "the edition's" if value is None else msgspec.json.encode(value).decode().replace('"', "")
