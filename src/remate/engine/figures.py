"""One security's prices and volumes of the day."""

from msgspec import Struct

from remate.engine.prices import divide


class Figures(Struct):
    """A price of 0 means that there is none yet."""

    close: int
    reference: int
    # These three follow the trades that set the price; the rest follow every trade.
    open: int = 0
    high: int = 0
    low: int = 0
    volume: int = 0
    value: int = 0
    last_price: int = 0
    last_quantity: int = 0
    last_time: int = 0

    @property
    def vwap(self) -> int:
        return divide(self.value, self.volume) if self.volume else 0

    def add_trade(self, time: int, quantity: int, price: int) -> None:
        self.volume += quantity
        self.value += quantity * price
        self.last_price = price
        self.last_quantity = quantity
        self.last_time = time

    def set_price(self, price: int) -> None:
        self.reference = price
        if not self.open:
            self.open = self.high = self.low = price
        elif price > self.high:
            self.high = price
        elif price < self.low:
            self.low = price
