"""The prices and sizes that one security may trade at (5.013)."""

from decimal import Decimal
from functools import lru_cache

from remate.engine.listing import Listing
from remate.engine.prices import divide, show_price, to_price
from remate.engine.rules import PriceRules, Rules


class Grid:
    def __init__(self, kind: str, lot: int | None, rules: PriceRules, futures_tick: Decimal) -> None:
        flat = {"sic": rules.sic_tick, "warrant": rules.warrant_tick, "obligation": rules.obligation_tick}
        flat["future"] = futures_tick
        is_future = kind == "future"
        self.lot = 1 if is_future else lot or rules.lot
        self._tick = to_price(flat.get(kind, rules.tick))
        self._small_tick = to_price(flat.get(kind, rules.small_tick))
        self._small_up_to = to_price(rules.small_tick_up_to)
        self._dear_above = to_price(rules.dear_above)
        self._sets_price = 1 if is_future else rules.sets_price_quantity
        self._sets_price_dear = 1 if is_future else rules.sets_price_quantity_dear

    def tick_at(self, price: int) -> int:
        return self._small_tick if price <= self._small_up_to else self._tick

    def above(self, price: int) -> int:
        """The next price up from one that is on a tick."""
        return price + self.tick_at(price + 1)

    def below(self, price: int) -> int:
        return price - self.tick_at(price)

    def step(self, price: int, ticks: int) -> int:
        """That many ticks up or down from a price that is on one. It may come to zero or less."""
        for _ in range(abs(ticks)):
            price = self.above(price) if ticks > 0 else self.below(price)
        return price

    def nearest(self, dividend: int, divisor: int = 1) -> int:
        """The tick nearest to a quotient, a half going up (10.009), and never zero."""
        tick = self._small_tick if dividend <= self._small_up_to * divisor else self._tick
        return max(divide(dividend, divisor * tick), 1) * tick

    def sets_price(self, quantity: int, price: int) -> bool:
        return quantity >= (self._sets_price_dear if price > self._dear_above else self._sets_price)

    def describe_ticks(self) -> str:
        tick = f"tick {show_price(self._tick)}"
        if self._small_tick == self._tick:
            return tick
        return f"{tick}; {show_price(self._small_tick)} up to {show_price(self._small_up_to)}"


def grid_of(listing: Listing, rules: Rules) -> Grid:
    return _shared(listing.kind, listing.lot, rules.prices, rules.futures.tick)


@lru_cache(256)
def _shared(kind: str, lot: int | None, rules: PriceRules, futures_tick: Decimal) -> Grid:
    """Like securities share one, which then stays in the processor's cache."""
    return Grid(kind, lot, rules, futures_tick)
