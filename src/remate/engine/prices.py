"""Prices and amounts are integers of 0.0001 peso, and shares of a whole are parts per million."""

from decimal import Decimal
from typing import Final

PESO: Final = 10_000
WHOLE: Final = 1_000_000

# With every filter off, these keep any price and any sum of quantities within 64 bits.
MAX_PRICE: Final = 1_000_000_000 * PESO
MAX_QUANTITY: Final = 100_000_000_000
UNLIMITED: Final = 1 << 61


def to_price(pesos: Decimal | str | int) -> int:
    scaled = Decimal(pesos) * PESO
    if scaled != scaled.to_integral_value():
        raise ValueError(f"{pesos} has more than four decimals")
    return int(scaled)


def show_price(price: int) -> str:
    """Pesos with two to four decimals."""
    pesos, fraction = divmod(abs(price), PESO)
    decimals = str(fraction).zfill(4).rstrip("0").ljust(2, "0")
    return f"{'-' if price < 0 else ''}{pesos}.{decimals}"


def to_parts(percent: Decimal) -> int:
    return int(percent * WHOLE / 100)


def show_percent(parts: int) -> str:
    return show_price(parts * 100 * PESO // WHOLE).rstrip("0").rstrip(".") + "%"


def divide(dividend: int, divisor: int) -> int:
    """The nearest whole quotient; a half goes up."""
    return (2 * dividend + divisor) // (2 * divisor)
