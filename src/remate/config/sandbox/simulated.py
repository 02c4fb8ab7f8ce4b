"""The members that `remate demo` plays. Every sandbox has them, so `serve` and `demo` can share a folder."""

import hmac
from pathlib import Path

from remate.config.sandbox.passwords import read_sandbox_passwords
from remate.config.settings import LinkSettings, MemberSettings, OperatorSettings

_CROWD = ("MAKER1", "MAKER2", "NOISE", "TREND")
_ACTORS = ("RASH", "CALM")  # they trade only in scenarios

MEMBERS = tuple(MemberSettings(id=name) for name in (*_CROWD, *_ACTORS))


def operator_of(member: str | None) -> str:
    return f"{member or 'demo'}-op".lower()


OPERATORS = tuple(OperatorSettings(name=operator_of(name), member=name) for name in (*_CROWD, *_ACTORS, None))


def _trading_link(member: str) -> LinkSettings:
    return LinkSettings(
        comp_id=f"{member}-SIM",
        member=member,
        messages_per_second=0,
        reset_on_logon=True,
        cancel_on_disconnect=True,
    )


# By the name that the simulation knows each by.
PARTS = {member.id: _trading_link(member.id) for member in MEMBERS} | {
    "FEED": LinkSettings(comp_id="MAKER1-MD", member="MAKER1", role="market_data", reset_on_logon=True),
    "STAFF": LinkSettings(comp_id="OPS-SIM", role="admin", reset_on_logon=True),
}
LINKS = tuple(PARTS.values())


def read_passwords(data: Path) -> dict[str, str]:
    """They follow from the staff's, so the file that people read holds only those that people use."""
    key = read_sandbox_passwords(data)["ops-op"].encode()
    return {each.name: hmac.digest(key, each.name.encode(), "sha256").hex() for each in OPERATORS}
