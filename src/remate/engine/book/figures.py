"""One security's trades of one session, and the figures that follow from them."""

from datetime import date

from remate.engine.events import Traded
from remate.engine.prices import divide


class Figures:
    """A price of 0 means that there is none yet."""

    def __init__(self, day: date, settles_on: date, opening: int) -> None:
        self.day = day
        self.settles_on = settles_on
        self.opening = opening  # the reference price that the session began with
        self.close = 0
        self.closed_at = 0
        # Of a future: a close that no cancelled trade can change, and the close if no trade gives one.
        self.fixed_close = 0
        self.untraded_close = 0
        self.is_quoted = False  # whether it closed with a bid and an offer
        self.trades: list[Traded] = []
        self.reference = opening
        # These three follow the trades that set the price.
        self.open = 0
        self.high = 0
        self.low = 0
        self.volume = 0
        self.is_rising = False  # whether the reference price last moved up
        self._lit_volume = 0
        self._lit_value = 0
        # What the dynamic base averages: from `_oldest` on, these trades' prices add up to `_window_sum`.
        self._window: list[Traded] = []
        self._oldest = 0
        self._window_sum = 0

    @property
    def vwap(self) -> int:
        return divide(self._lit_value, self._lit_volume) if self._lit_volume else 0

    @property
    def oldest_averaged(self) -> Traded | None:
        return self._window[self._oldest] if self._oldest < len(self._window) else None

    def add(self, trade: Traded) -> None:
        self.trades.append(trade)
        self.volume += trade.quantity
        if trade.is_lit:
            self._lit_volume += trade.quantity
            self._lit_value += trade.quantity * trade.price
        if trade.sets_price:
            self._set_price(trade.price)
        if trade.auction or (trade.sets_price and not trade.is_lit):
            # An auction or a placement restarts the average, and counts in it once.
            self._window, self._oldest, self._window_sum = [trade], 0, trade.price
        elif trade.sets_price:
            self._window.append(trade)
            self._window_sum += trade.price

    def end(self, time: int, close: int) -> None:
        self.closed_at = time
        self.close = self.reference = close

    def recent_prices(self, since: int) -> tuple[int, int]:
        """The sum and count of the prices set since then; the reference price if none.

        `since` never falls.
        """
        window = self._window
        while self._oldest < len(window) and window[self._oldest].time < since:
            self._window_sum -= window[self._oldest].price
            self._oldest += 1
        count = len(window) - self._oldest
        return (self._window_sum, count) if count else (self.reference, 1)

    def rewind(self) -> None:
        """Lets `recent_prices` look further back than it has."""
        self._oldest, self._window_sum = 0, sum(trade.price for trade in self._window)

    def priced_since(self, since: int) -> tuple[int, int]:
        """The value and volume of the trades that set the price from then on."""
        value = volume = 0
        for trade in reversed(self.trades):
            if trade.time < since:
                break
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
