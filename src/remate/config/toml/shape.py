"""Fitting a TOML document to a Struct. The Struct's types drive every check and message."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import Struct, inspect

from remate.config.toml.place import Place
from remate.config.toml.values import check_value, wrong
from remate.config.wording import nearest, one_of, quote

S = TypeVar("S", bound=Struct)


def fit(document: dict[str, Any], shape: type[S], file: Path, aside: Mapping[type, tuple[str, ...]]) -> S:
    """`aside` gives, by Struct, the keys that are allowed in its table but neither read nor kept."""
    root = inspect.type_info(shape)
    checked = _Fitter(root, aside).fit(document, root, Place(file))
    try:
        return msgspec.convert(checked, shape)
    except msgspec.ValidationError as error:
        raise Place(file).error(str(error)) from None


class _Fitter:
    def __init__(self, root: inspect.Type, aside: Mapping[type, tuple[str, ...]]) -> None:
        self._root = root
        self._aside = aside

    def fit(self, value: object, kind: inspect.Type, place: Place) -> object:
        kind = _bare(kind)
        try:
            if isinstance(kind, inspect.StructType):
                return self._table(value, kind, place)
            if isinstance(kind, inspect.CollectionType):
                return self._list(value, _bare(kind.item_type), place)
            if isinstance(kind, inspect.DictType):
                return self._mapping(value, kind, place)
            return check_value(value, kind)
        except ValueError as error:
            raise place.error(str(error)) from None

    def _table(self, value: object, kind: inspect.StructType, place: Place) -> dict[str, object]:
        table = _as_table(value, place)
        fields = {field.encode_name: field for field in kind.fields}
        known = self._keys(kind)
        for key in table:
            if key not in known:
                raise place.error(f"unknown key {quote(key)}; {self._mend(key, known)}")
        for key, field in fields.items():
            if field.required and key not in table:
                raise place.error(f"{key} is missing; add it")
        return {key: self.fit(table[key], fields[key].type, place.key(key)) for key in table if key in fields}

    def _mapping(self, value: object, kind: inspect.DictType, place: Place) -> dict[object, object]:
        return {
            self.fit(key, kind.key_type, place): self.fit(item, kind.value_type, place.key(key))
            for key, item in _as_table(value, place).items()
        }

    def _list(self, value: object, kind: inspect.Type, place: Place) -> list[object]:
        if not isinstance(kind, inspect.StructType):
            if not isinstance(value, list):
                raise ValueError("this must be a list; put square brackets around it")
            return [self.fit(item, kind, place) for item in value]
        if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
            raise ValueError(f"this is a list of entries; head each with [[{place.dotted}]]")
        return [
            self.fit(item, kind, place.entry(number, _entry_name(item, kind)))
            for number, item in enumerate(value, 1)
        ]

    def _keys(self, kind: inspect.StructType) -> list[str]:
        return [*(field.encode_name for field in kind.fields), *self._aside.get(kind.cls, ())]

    def _mend(self, key: str, known: list[str]) -> str:
        if homes := [heading for heading, kind in _headings(self._root) if key in self._keys(kind)]:
            return f"it belongs under {one_of(homes)}"
        if match := nearest(key, known):
            return f"did you mean {match}?"
        return f"remove it, or use {one_of(known)}"


def _bare(kind: inspect.Type) -> inspect.Type:
    """The type without its notes, and without None, which TOML cannot write."""
    if isinstance(kind, inspect.Metadata):
        return _bare(kind.type)
    if isinstance(kind, inspect.UnionType):
        others = [member for member in kind.types if not isinstance(member, inspect.NoneType)]
        if len(others) == 1:
            return _bare(others[0])
    return kind


def _as_table(value: object, place: Place) -> dict[str, object]:
    if not isinstance(value, dict):
        raise wrong(value, f"a table, headed [{place.dotted}]")
    return value


def _entry_name(entry: dict[str, object], kind: inspect.StructType) -> str | None:
    """An entry goes by its first field."""
    name = entry.get(kind.fields[0].encode_name)
    return name if isinstance(name, str) and re.fullmatch(r"[\w.@&* -]{1,64}", name) else None


def _headings(kind: inspect.Type, prefix: str = "") -> Iterator[tuple[str, inspect.StructType]]:
    for field in kind.fields if isinstance(kind, inspect.StructType) else ():
        name, inner = prefix + field.encode_name, _bare(field.type)
        heading = f"[{name}]"
        if isinstance(inner, inspect.CollectionType):
            heading, inner = f"[[{name}]]", _bare(inner.item_type)
        if isinstance(inner, inspect.StructType):
            yield heading, inner
            yield from _headings(inner, f"{name}.")
