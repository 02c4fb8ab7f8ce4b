"""What the members know of the market: its symbols, their phases and their last prices."""

from collections import deque
from dataclasses import dataclass, field
from decimal import Decimal

from remate.client.client import Client
from remate.client.wire import Message

_KINDS = ("share", "cpo", "fibra", "etf", "sic")
_TAKING_ORDERS = ("continuous", "opening-auction", "volatility-auction", "resumption-auction", "auction")
_TRADE = "2"
_MEMORY = 5
_JUMP = 0.02


def tick_at(price: float) -> Decimal:
    return Decimal("0.001" if price <= 1 else "0.01")


def on_tick(price: float) -> Decimal:
    tick = tick_at(price)
    return max(round(price / float(tick)), 1) * tick


@dataclass
class Ticker:
    symbol: str
    lot: int
    phase: str = "closed"
    last: float = 0
    low: float = 0  # the static range
    high: float = float("inf")
    recent: deque[float] = field(default_factory=lambda: deque(maxlen=_MEMORY))

    @property
    def takes_orders(self) -> bool:
        return self.phase in _TAKING_ORDERS

    def shares_for(self, pesos: float) -> int:
        """A round quantity of about that worth, large enough to set the price."""
        unit = self.lot * (100 if self.last < 400 else 5)
        return max(round(pesos / self.last / unit), 1) * unit


class Tape:
    def __init__(self) -> None:
        self.tickers: dict[str, Ticker] = {}
        self.changed: set[str] = set()  # the symbols whose status has changed

    def join(self, client: Client) -> None:
        self.tickers.clear()
        self._subscribe(client)

    def follow(self, client: Client) -> None:
        while (message := client.receive(0)) is not None:
            if message.kind == "f":
                self._take_status(message)
            elif message.kind == "X":
                self._take_trades(client, message)
            elif message.kind == "B" and message[55] in self.tickers:
                self._look_up(client, message[55])  # a cancelled trade moves the price, and no trade shows it
            elif message.kind == "B" and message[55]:
                self._subscribe(client)

    def _subscribe(self, client: Client) -> None:
        for security in client.securities():
            symbol = security.symbol
            if security.kind in _KINDS and symbol not in self.tickers:
                self.tickers[symbol] = Ticker(symbol, security.lot)
                client.ask("V", 262, [(263, 1), (264, 1), (267, 1), (269, _TRADE), (146, 1), (55, symbol)])
                self._look_up(client, symbol)

    def _look_up(self, client: Client, symbol: str) -> None:
        self._take_status(client.ask("e", 324, [(55, symbol), (263, 0)])[-1])

    def _take_status(self, status: Message) -> None:
        ticker = self.tickers[status[55]]
        ticker.phase, ticker.last = status[625], float(status[31] or ticker.last)
        ticker.low, ticker.high = float(status[333] or 0), float(status[332] or "inf")
        self.changed.add(ticker.symbol)

    def _take_trades(self, client: Client, increment: Message) -> None:
        for entry in increment.group(279):
            if entry[279] == "0" and entry[269] == _TRADE:
                ticker, price = self.tickers[entry[55]], float(entry[270])
                if abs(price / ticker.last - 1) < _JUMP:
                    ticker.last = price
                else:
                    self._look_up(client, ticker.symbol)  # it may have been too small to set the price
                ticker.recent.append(ticker.last)
