"""Amounts are integers of 0.0001 peso, and whole centavos wherever money moves."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Final

from remate.engine.prices import PESO, WHOLE, divide, to_parts, to_price

CENTAVO: Final = PESO // 100
MAX_PESOS: Final = 10**12


def nearest(amount: int) -> int:
    return divide(amount, CENTAVO) * CENTAVO


def down(amount: int) -> int:
    return amount - amount % CENTAVO


def of_pesos(pesos: Decimal) -> int:
    return nearest(to_price(pesos))


def of_parts(scaled: int) -> int:
    """An amount that was multiplied by parts per million, to the nearest centavo."""
    return divide(scaled, WHOLE * CENTAVO) * CENTAVO


def percent_of(amount: int, percent: Decimal) -> int:
    return of_parts(amount * to_parts(percent))


def pro_rata(amount: int, weights: Mapping[str, int]) -> dict[str, int]:
    """Shares in centavos by largest remainder, so that they add up. A tie goes by name."""
    total = sum(weights.values())
    if not total:
        return {}
    centavos = amount // CENTAVO
    shares = {name: centavos * weight // total for name, weight in weights.items()}
    by_remainder = sorted(weights, key=lambda name: (-(centavos * weights[name] % total), name))
    for name in by_remainder[: centavos - sum(shares.values())]:
        shares[name] += 1
    return {name: share * CENTAVO for name, share in shares.items()}
