"""The width of each range, by edition of the rulebook and kind of security (10.009, 10.009.01)."""

from decimal import Decimal
from typing import Final

from remate.engine.listing import Listing
from remate.engine.prices import to_parts
from remate.engine.rules import Rules

# Percentages, under the names of their settings.
EDITIONS: Final = {
    "current": {
        "static_share": 15,
        "static_sic": 30,
        "static_obligation": 5,
        "dynamic_high": 5,
        "dynamic_small": 20,
        "dynamic_other": 10,
        "dynamic_sic": 15,
        "dynamic_warrant": 15,
    },
    "2011": {
        "static_share": 15,
        "static_sic": 15,
        "static_obligation": 5,
        "dynamic_high": 10,
        "dynamic_small": 10,
        "dynamic_other": 10,
        "dynamic_sic": 0,
        "dynamic_warrant": 0,
    },
}

# The static range, the dynamic range, and the dynamic range at a small price.
_SHARES: Final = {
    "high": ("static_share", "dynamic_high", "dynamic_high"),
    "other": ("static_share", "dynamic_other", "dynamic_small"),
}
_OTHER_KINDS: Final = {
    "sic": ("static_sic", "dynamic_sic", "dynamic_sic"),
    "obligation": ("static_obligation", "", ""),
    "warrant": ("", "dynamic_warrant", "dynamic_warrant"),
}


def widths(listing: Listing, rules: Rules) -> list[int]:
    """Those three, in parts per million; 0 where there is no range."""
    is_share = listing.kind in ("share", "cpo", "fibra")
    names = _SHARES[listing.liquidity] if is_share else _OTHER_KINDS.get(listing.kind, ("", "", ""))
    return [_width(name, rules) if name else 0 for name in names]


def _width(name: str, rules: Rules) -> int:
    setting: Decimal | None = getattr(rules.ranges, name)
    return to_parts(Decimal(EDITIONS[rules.edition][name]) if setting is None else setting)
