"""A session's prices as a bounded row of candles, which widen as the session grows."""

from remate.engine.book.figures import Figures
from remate.engine.times import SECOND

MOST_CANDLES = 180
# In seconds. Each divides the next, so that candles merge exactly.
_WIDTHS = (1, 5, 15, 30, 60, 300, 900)
_TRADES_AT_ONCE = 5000


class Candles:
    """A row is the start in seconds since 1970, the open, high, low and close, and the volume."""

    def __init__(self) -> None:
        self.width = _WIDTHS[0]
        self.rows: list[list[int]] = []

    def add(self, time: int, price: int, volume: int) -> None:
        self._merge([time // SECOND, price, price, price, price, volume])
        while self.rows[-1][0] - self.rows[0][0] >= MOST_CANDLES * self.width:
            self.width = next((width for width in _WIDTHS if width > self.width), 2 * self.width)
            rows, self.rows = self.rows, []
            for row in rows:
                self._merge(row)

    def _merge(self, row: list[int]) -> None:
        row[0] -= row[0] % self.width
        if not self.rows or self.rows[-1][0] != row[0]:
            self.rows.append(row)
            return
        last = self.rows[-1]
        last[2:] = max(last[2], row[2]), min(last[3], row[3]), row[4], last[5] + row[5]


class Chart:
    """Follows one symbol's session. A cancelled trade gives the symbol new figures, and so a new chart."""

    def __init__(self, figures: Figures) -> None:
        self.figures = figures
        self.candles = Candles()
        self._seen = 0

    def catch_up(self) -> bool:
        """Takes in a bounded number of trades. True if none is left."""
        trades = self.figures.trades.between(self._seen, self._seen + _TRADES_AT_ONCE)
        self._seen += len(trades)
        for trade in trades:
            if trade.sets_price:
                self.candles.add(trade.time, trade.price, trade.quantity)
        return self._seen == len(self.figures.trades)
