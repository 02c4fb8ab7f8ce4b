"""One security's trades of one session, and the figures that follow from them."""

from datetime import date

from remate.engine.book.average import Average
from remate.engine.events import Trade
from remate.engine.prices import divide
from remate.engine.register.trades import Trades


class Figures:
    """A price of 0 means that there is none yet."""

    def __init__(self, day: date, settles_on: date, opening: int, trades: Trades) -> None:
        self.day = day
        self.settles_on = settles_on
        self.opening = opening  # the reference price that the session began with
        self.close = 0
        self.closed_at = 0
        # Of a future: a close that no cancelled trade can change, and the close if no trade gives one.
        self.fixed_close = 0
        self.untraded_close = 0
        self.is_quoted = False  # whether it closed with a bid and an offer
        self.trades = trades
        self.average = Average(trades)
        self.reference = opening
        # These three follow the trades that set the price.
        self.open = 0
        self.high = 0
        self.low = 0
        self.volume = 0
        self.is_rising = False  # whether the reference price last moved up
        self.lit_volume = 0
        self.lit_value = 0

    @property
    def vwap(self) -> int:
        return divide(self.lit_value, self.lit_volume) if self.lit_volume else 0

    def add(self, trade: Trade) -> None:
        self.trades.add(trade)
        self.average.add(trade)
        self.volume += trade.quantity
        if trade.is_lit:
            self.lit_volume += trade.quantity
            self.lit_value += trade.quantity * trade.price
        if trade.sets_price:
            self._set_price(trade.price)

    def end(self, time: int, close: int) -> None:
        self.closed_at = time
        self.close = self.reference = close

    def priced_since(self, since: int) -> tuple[int, int]:
        """The value and volume of the trades that set the price from then on."""
        value = volume = 0
        for trade in self.trades.newest_first(since):
            if trade.sets_price and trade.is_lit:
                value += trade.quantity * trade.price
                volume += trade.quantity
        return value, volume

    def _set_price(self, price: int) -> None:
        if price != self.reference:
            self.is_rising = price > self.reference
        self.reference = price
        if not self.open:
            self.open = self.high = self.low = price
        elif price > self.high:
            self.high = price
        elif price < self.low:
            self.low = price
