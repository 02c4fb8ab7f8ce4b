"""Market data on NATS subjects, as JSON. Each book stands alone, so a consumer can join at any time."""

from contextlib import suppress
from functools import cache
from urllib.parse import quote

import msgspec

from remate.engine.book.levels import BookSide
from remate.engine.day.flow import session_phase
from remate.engine.day.phases import public_name
from remate.engine.events import Traded
from remate.engine.market import Market
from remate.engine.prices import show_price
from remate.gateway.marketdata import entries
from remate.gateway.marketdata.subjects import Subject, find_subject
from remate.gateway.marketdata.tap import Tap
from remate.server.replication.transport.bus import Bus, Unavailable

Tick = tuple[str, dict[str, object]]

_DEPTH = 10
_ITEMS_A_MESSAGE = 100
_FIGURES = {
    entries.INDEX: "index",
    entries.OPEN: "open",
    entries.CLOSE: "close",
    entries.HIGH: "high",
    entries.LOW: "low",
    entries.VWAP: "vwap",
    entries.IMBALANCE: "auction_price",
}


class Feed:
    def __init__(self, market: Market, bus: Bus) -> None:
        self._market = market
        self._bus = bus
        self._prefix = f"{bus.settings.nats_name}.md."
        self._shown: dict[str, dict[str, object]] = {}
        market.tape.audience = self._tap = Tap(market.tape.audience)

    def collect(self, position: int) -> list[Tick]:
        """Call as a round is sealed, with the journal position at which it ends."""
        ticks: list[Tick] = []
        for symbol, trades in self._tap.trades.items():
            for start in range(0, len(trades), _ITEMS_A_MESSAGE):
                shown = [_show_trade(trade) for trade in trades[start : start + _ITEMS_A_MESSAGE]]
                ticks.append((f"trades.{_token(symbol)}", {"symbol": symbol, "trades": shown}))
            # Only a change is told: a message for each event would give hidden orders away.
            if (view := self._view(symbol)) != self._shown.get(symbol, {}):
                self._shown[symbol] = view
                ticks.append((f"book.{_token(symbol)}" if symbol else "session", view))
        for notice in self._tap.notices:
            for start in range(0, len(notice.lines) or 1, _ITEMS_A_MESSAGE):
                lines = notice.lines[start : start + _ITEMS_A_MESSAGE]
                ticks.append(("news", {"symbol": notice.symbol, "headline": notice.headline, "lines": lines}))
        self._tap.trades.clear()
        self._tap.notices.clear()
        stamp = {"time": self._market.tape.now, "position": position}
        return [(topic, facts | stamp) for topic, facts in ticks]

    async def publish(self, ticks: list[Tick]) -> None:
        """Call once the round is durable. Core NATS delivers at most once, so nothing is tried again."""
        if ticks:
            with suppress(Unavailable):
                async with self._bus.client() as client:
                    for topic, facts in ticks:
                        await client.publish(self._prefix + topic, msgspec.json.encode(facts))

    def _view(self, symbol: str) -> dict[str, object]:
        if not symbol:
            return {"phase": public_name(session_phase(self._market))}
        subject = find_subject(self._market, symbol)
        view = {} if subject is None else {"symbol": symbol, **_show_figures(subject)}
        if instrument := self._market.instruments.get(symbol):
            view |= {"phase": public_name(instrument.phase), "volume": instrument.figures.volume}
            view |= {"bids": _show_levels(instrument.bids), "asks": _show_levels(instrument.asks)}
        return view


@cache
def _token(symbol: str) -> str:
    """A subject's token can hold no space, dot or wildcard."""
    return quote(symbol, safe="").replace(".", "%2E")


def _show_figures(subject: Subject) -> dict[str, object]:
    figures = (figure for figure in subject.figures() if figure.kind in _FIGURES)
    return {_FIGURES[figure.kind]: show_price(figure.price) for figure in figures if figure.price}


def _show_levels(side: BookSide) -> list[tuple[str, int, int]]:
    levels = side.depth(_DEPTH)
    return [(show_price(level.price), level.quantity - level.hidden, level.count) for level in levels]


def _show_trade(trade: Traded) -> dict[str, object]:
    price = show_price(trade.price)
    return {"number": trade.number, "price": price, "quantity": trade.quantity, "label": trade.label}
