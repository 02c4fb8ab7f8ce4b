"""The mean of the last minutes' prices, which the dynamic range is drawn around (10.009.01)."""

from remate.engine.events import Trade, TradeKind
from remate.engine.register.trades import Trades


class Average:
    def __init__(self, trades: Trades) -> None:
        self.total = 0
        self.count = 0
        self.oldest: Trade | None = None
        self._trades = trades
        self._oldest_place = 0
        self._is_known = not len(trades)

    def add(self, trade: Trade) -> None:
        """Call with the last of the trades."""
        if _restarts(trade) or (trade.sets_price and not self.count):
            self.oldest, self._oldest_place = trade, len(self._trades) - 1
            self.total, self.count = trade.price, 1
        elif trade.sets_price:
            self.total += trade.price
            self.count += 1

    def move_on(self, since: int) -> None:
        """Leaves out the trades before that time, which never falls unless `forget` was called."""
        if not self._is_known:
            self._look_back(since)
        while self.oldest is not None and self.oldest.time < since:
            self.total -= self.oldest.price
            self.count -= 1
            self.oldest = self._next() if self.count else None

    def forget(self) -> None:
        self._is_known = False

    def _next(self) -> Trade:
        while True:
            self._oldest_place += 1
            trade = self._trades.at(self._oldest_place)
            if trade.sets_price:
                return trade

    def _look_back(self, since: int) -> None:
        self._is_known, self.total, self.count, self.oldest = True, 0, 0, None
        place = len(self._trades)
        for trade in self._trades.newest_first(since):
            place -= 1
            if trade.sets_price or _restarts(trade):
                self.oldest, self._oldest_place = trade, place
                self.total += trade.price
                self.count += 1
            if _restarts(trade):
                return


def _restarts(trade: Trade) -> bool:
    """An auction or a placement restarts the average, and counts in it once."""
    return trade.kind is TradeKind.AUCTION or (trade.sets_price and not trade.is_lit)
