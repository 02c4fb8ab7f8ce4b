"""Pre-trade filters (5.074 V), and the tick and the lot (5.013)."""

from remate.config.settings import FilterSettings
from remate.engine.day.phases import Phase
from remate.engine.instrument import Instrument
from remate.engine.orders.order import Order, Side
from remate.engine.prices import WHOLE, show_percent, show_price, to_parts, to_price
from remate.engine.refusal import Refusal
from remate.gateway.orders.filter_change import FilterChange


class Limits:
    """A limit of 0 is off."""

    def __init__(self, price_parts: int, quantity: int, amount: int) -> None:
        self.price_parts = price_parts
        self.quantity = quantity
        self.amount = amount


class Filters:
    def __init__(self) -> None:
        self.usual = Limits(0, 0, 0)
        self.changes: list[FilterChange] = []  # where several apply, the latest rules

    def configure(self, settings: FilterSettings) -> None:
        self.usual = Limits(
            to_parts(settings.price_percent), settings.max_quantity, to_price(settings.max_amount)
        )

    def check(self, instrument: Instrument, order: Order) -> Refusal | None:
        price, quantity = order.limit, order.quantity
        limits = self._limits(instrument, order) if self.changes else self.usual
        refusal = _check_price(order.side, price, _base(instrument), limits.price_parts) if price else None
        price = (price or instrument.figures.reference) * instrument.size
        if refusal is not None:
            return refusal
        if 0 < limits.quantity < quantity:
            return Refusal("quantity-filter", f"{quantity} is more than {limits.quantity}", "5.074 V")
        if 0 < limits.amount < quantity * price:
            sentence = f"{show_price(quantity * price)} pesos is more than {show_price(limits.amount)}"
            return Refusal("amount-filter", sentence, "5.074 V")
        return None

    def _limits(self, instrument: Instrument, order: Order) -> Limits:
        limits = Limits(self.usual.price_parts, self.usual.quantity, self.usual.amount)
        for change in self.changes:
            if change.covers(instrument.symbol, order.owner.member, instrument.tape.now):
                limits.price_parts = limits.price_parts if change.price_parts is None else change.price_parts
                limits.quantity = limits.quantity if change.quantity is None else change.quantity
                limits.amount = limits.amount if change.amount is None else change.amount
        return limits


def check_grid(instrument: Instrument, quantity: int, price: int) -> Refusal | None:
    """Give a price of 0 where no tick applies."""
    grid = instrument.grid
    if price % grid.tick_at(price):
        sentence = f"{show_price(price)} is not a multiple of the tick, {show_price(grid.tick_at(price))}"
        return Refusal("tick", sentence, "5.013")
    if quantity % grid.lot:
        return Refusal("lot", f"{quantity} is not a multiple of the lot, {grid.lot}", "5.013")
    return None


def _base(instrument: Instrument) -> int:
    """What the price filter measures from; 0 where it is off (5.074 V A to C, MexDer III.1)."""
    if instrument.underlying is not None:
        return 0
    if instrument.ladder is None:
        return instrument.figures.reference
    if instrument.phase is not Phase.OPENING_AUCTION:
        return 0
    indication = instrument.indication()
    return instrument.figures.reference if indication is None else indication.price


def _check_price(side: Side, price: int, base: int, parts: int) -> Refusal | None:
    beyond = price - base if side is Side.BUY else base - price
    if not parts or not base or beyond <= 0 or beyond * WHOLE <= base * parts:
        return None
    way = "above" if side is Side.BUY else "below"
    sentence = f"{show_price(price)} is more than {show_percent(parts)} {way} {show_price(base)}"
    return Refusal("price-filter", sentence, "5.074 V")
