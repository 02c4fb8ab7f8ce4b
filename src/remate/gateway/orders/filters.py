"""Pre-trade filters (5.074 V), and the tick and the lot (5.013)."""

from remate.config.settings import FilterSettings
from remate.engine.instrument import Instrument
from remate.engine.order import Order, Side
from remate.engine.prices import WHOLE, show_percent, show_price, to_parts, to_price
from remate.engine.refusal import Refusal


class Filters:
    """A limit of 0 is off."""

    def __init__(self, settings: FilterSettings) -> None:
        self.price_parts = to_parts(settings.price_percent)
        self.max_quantity = settings.max_quantity
        self.max_amount = to_price(settings.max_amount)

    def check(self, instrument: Instrument, order: Order) -> Refusal | None:
        grid, price, quantity = instrument.grid, order.price, order.quantity
        if price % grid.tick_at(price):
            sentence = f"{show_price(price)} is not a multiple of the tick, {show_price(grid.tick_at(price))}"
            return Refusal("tick", sentence, "5.013")
        if quantity % grid.lot:
            return Refusal("lot", f"{quantity} is not a multiple of the lot, {grid.lot}", "5.013")
        refusal = self._check_price(order.side, price, instrument.figures.reference)
        if refusal is not None:
            return refusal
        if 0 < self.max_quantity < quantity:
            return Refusal("quantity-filter", f"{quantity} is more than {self.max_quantity}", "5.074 V")
        if 0 < self.max_amount < quantity * price:
            sentence = f"{show_price(quantity * price)} pesos is more than {show_price(self.max_amount)}"
            return Refusal("amount-filter", sentence, "5.074 V")
        return None

    def _check_price(self, side: Side, price: int, base: int) -> Refusal | None:
        beyond = price - base if side is Side.BUY else base - price
        if not self.price_parts or beyond <= 0 or beyond * WHOLE <= base * self.price_parts:
            return None
        way = "above" if side is Side.BUY else "below"
        sentence = (
            f"{show_price(price)} is more than {show_percent(self.price_parts)} {way} {show_price(base)}"
        )
        return Refusal("price-filter", sentence, "5.074 V")
