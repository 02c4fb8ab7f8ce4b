"""Writes the files that a private exchange starts from."""

import csv
import json
import secrets
from collections.abc import Mapping
from pathlib import Path

from argon2 import PasswordHasher

from remate.client.terms import Price

Tables = Mapping[str, Mapping[str, object]]
Listings = Mapping[str, Price | Mapping[str, object]] | Path | str

SETTINGS_FILE = "exchange.toml"

_SETTINGS: Tables = {
    "exchange": {"faults": True},
    "access": {"change_first_password": False, "password_days": 0},
    "filters": {"notice_days": 0},
    "auctions": {"stale_days": 0},
    "journal": {"sync": "never"},
}
# The passwords are 128 random bits, so a cheap hash is as good as a dear one, and logons take no time.
_HASHER = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1)


def merge(base: Tables, changes: Tables) -> dict[str, dict[str, object]]:
    return {name: {**base.get(name, {}), **changes.get(name, {})} for name in {**base, **changes}}


def operator_of(link: Mapping[str, object]) -> str:
    return f"{link.get('member', 'ops')}-op".lower()


def write_files(folder: Path, listings: Listings, settings: Tables, links: Tables) -> dict[str, str]:
    """Each member that a link names exists, with one operator. Returns the passwords, by operator."""
    members = {operator_of(link): link.get("member") for link in links.values()}
    passwords = {operator: secrets.token_hex(16) for operator in members}
    table = _write_listings(folder, listings) if isinstance(listings, Mapping) else Path(listings).absolute()
    tables = merge(merge(_SETTINGS, {"exchange": {"listings": str(table)}}), settings)
    parts = [_table(f"[{name}]", keys) for name, keys in tables.items()]
    parts += [_table("[[members]]", {"id": name, "short_sales": True}) for name in members.values() if name]
    for name, member in members.items():
        secret = _HASHER.hash(passwords[name])
        parts.append(_table("[[operators]]", {"name": name, "member": member, "password_hash": secret}))
    parts += [_table("[[links]]", {"comp_id": name, **keys}) for name, keys in links.items()]
    (folder / SETTINGS_FILE).write_text("\n".join(parts), "utf-8")
    return passwords


def _write_listings(folder: Path, listings: Mapping[str, Price | Mapping[str, object]]) -> Path:
    rows = [
        {"symbol": symbol, "kind": "share", **(facts if isinstance(facts, Mapping) else {"close": facts})}
        for symbol, facts in listings.items()
    ]
    path = folder / "listings.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(column for row in rows for column in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def _table(title: str, keys: Mapping[str, object]) -> str:
    return "".join([f"{title}\n", *(f"{k} = {_spell(v)}\n" for k, v in keys.items() if v is not None)])


def _spell(value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_spell, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return json.dumps(str(value), ensure_ascii=False) if isinstance(value, str | Path) else str(value)
