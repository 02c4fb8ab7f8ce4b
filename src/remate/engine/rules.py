"""The figures that the rulebook leaves to the exchange. Each class is a table of the settings file."""

from decimal import Decimal
from typing import Annotated

from msgspec import Meta, Struct

Positive = Annotated[int, Meta(ge=1, le=10**15)]
Count = Annotated[int, Meta(ge=0, le=10**15)]


class Table(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    pass


class PriceRules(Table, frozen=True):
    """Ticks and lots (5.013), and the size from which a trade sets the price."""

    tick: Decimal = Decimal("0.01")
    small_tick: Decimal = Decimal("0.001")
    small_tick_up_to: Decimal = Decimal("1.00")
    sic_tick: Decimal = Decimal("0.01")
    warrant_tick: Decimal = Decimal("0.01")
    obligation_tick: Decimal = Decimal("0.10")
    lot: Positive = 1
    sets_price_quantity: Positive = 100
    sets_price_quantity_dear: Positive = 5
    dear_above: Decimal = Decimal("200.00")
