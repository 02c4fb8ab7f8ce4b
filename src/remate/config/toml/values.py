"""Checking one value of the settings against its declared type. A fault is a ValueError with the mend."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from typing import Any

from msgspec import inspect

from remate.config.toml.reader import BACKSLASH_MEND
from remate.config.wording import one_of, quote
from remate.engine.rules import Name

# In units of 0.0001 this still fits 64 bits, with room for sums.
MAX_DECIMAL = 10**12

CONTROL = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff]")

_NAME = inspect.type_info(Name)
_NAME_RULE = "a name of at most 64 letters, digits and _ . @ - that starts with a letter or digit"


def check_value(value: object, kind: inspect.Type) -> object:
    check = _CHECKS.get(type(kind))
    return check(value, kind) if check else value


def wrong(value: object, wanted: str) -> ValueError:
    return ValueError(f"{_show(value)} will not do; write {wanted}")


def _show(value: object) -> str:
    if isinstance(value, dict):
        return "a table"
    if isinstance(value, list):
        return "a list"
    if isinstance(value, str):
        # A misplaced quote can make one text of several keys, a password among them.
        return "this text" if "=" in value else quote(value)
    if isinstance(value, int) and value.bit_length() > 128:
        return "so large a number"
    return str(value).lower()[:48]


def _bool(value: object, kind: inspect.BoolType) -> bool:
    if not isinstance(value, bool):
        raise wrong(value, "true or false, without quotes")
    return value


def _int(value: object, kind: inspect.IntType) -> int:
    least = -(10**15) if kind.ge is None else kind.ge
    most = 10**15 if kind.le is None else kind.le
    if type(value) is not int or not least <= value <= most:
        quotes = ", without quotes" if isinstance(value, str) else ""
        raise wrong(value, f"a whole number from {least:_} to {most:_}{quotes}")
    return value


def _decimal(value: object, kind: inspect.DecimalType) -> Decimal:
    number = value
    if type(value) is int and 0 <= value <= MAX_DECIMAL:
        number = Decimal(value)
    if isinstance(value, str) and re.fullmatch(r"[0-9]+(\.[0-9]+)?", value):
        number = Decimal(value)
    if not isinstance(number, Decimal) or not number.is_finite() or not 0 <= number <= MAX_DECIMAL:
        raise wrong(value, f"a number from 0 to {MAX_DECIMAL:_}, such as 2.5")
    rounded = abs(number.quantize(Decimal("0.0001")))
    if rounded != number:
        raise wrong(value, "at most four decimals")
    # Equal numbers are given one spelling, so that the journal does not see 5.0 as a change from 5.
    return Decimal(f"{rounded.normalize():f}")


def _str(value: object, kind: inspect.StrType) -> str:
    if not isinstance(value, str):
        raise wrong(value, "text in double quotes")
    if not value.strip():
        raise ValueError("this is empty; give it a value, or remove it")
    if CONTROL.search(value):
        raise ValueError(f"this holds a control character, such as \\t or \\n; {BACKSLASH_MEND}")
    if kind.pattern and not re.search(kind.pattern, value):
        raise wrong(value, _NAME_RULE if kind == _NAME else f"text of the form {kind.pattern}")
    return value


def _literal(value: object, kind: inspect.LiteralType) -> object:
    for choice in kind.values:
        # A choice made of digits, such as an edition's year, needs no quotes.
        if value == choice or (type(value) is int and _show(value) == choice):
            return choice
    raise wrong(value, one_of(f'"{choice}"' for choice in kind.values))


def _date(value: object, kind: inspect.DateType) -> date:
    with suppress(ValueError):
        if isinstance(value, date | str):
            return date.fromisoformat(str(value))
    raise wrong(value, "a date such as 2026-12-21")


def _time(value: object, kind: inspect.TimeType) -> time:
    with suppress(ValueError):
        if isinstance(value, time | str) and re.fullmatch(r"\d\d:\d\d(:\d\d)?", str(value)):
            return time.fromisoformat(str(value))
    raise wrong(value, "a time of day such as 08:30:00")


_CHECKS: dict[type, Callable[[object, Any], object]] = {
    inspect.BoolType: _bool,
    inspect.IntType: _int,
    inspect.DecimalType: _decimal,
    inspect.StrType: _str,
    inspect.LiteralType: _literal,
    inspect.DateType: _date,
    inspect.TimeType: _time,
}
