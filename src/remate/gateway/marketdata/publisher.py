"""Keeps the subscriptions, and sends each the net change of a round. They end with the connection."""

from remate.engine.events import Event, Traded
from remate.engine.instrument import Instrument
from remate.gateway.marketdata.entries import Entry, trade_entry
from remate.gateway.marketdata.view import View
from remate.gateway.session.link import Link
from remate.gateway.state import State

# The entry types, the depth, and whether updates are increments.
Outlook = tuple[str, int, bool]


class Feed:
    """A symbol that somebody watches."""

    def __init__(self, instrument: Instrument) -> None:
        self.instrument = instrument
        self.views: dict[Outlook, View] = {}
        self.trades: list[Entry] = []
        self.is_stale = False
        self._forget_changes()

    def publish(self) -> None:
        for view in self.views.values():
            view.publish(self.trades)
        self._forget_changes()

    def close(self) -> None:
        self.instrument.bids.touched = self.instrument.asks.touched = None

    def _forget_changes(self) -> None:
        self.trades.clear()
        self.is_stale = False
        self.instrument.bids.touched = set()
        self.instrument.asks.touched = set()


class Publisher:
    def __init__(self, state: State) -> None:
        self._state = state
        self._feeds: dict[str, Feed] = {}
        self._stale: list[Feed] = []
        self._requests: dict[Link, dict[str, tuple[list[str], Outlook]]] = {}

    def observe(self, event: Event) -> None:
        feed = self._feeds.get(event.symbol)
        if feed is None:
            return
        if isinstance(event, Traded):
            feed.trades.append(trade_entry(event))
        if not feed.is_stale:
            feed.is_stale = True
            self._stale.append(feed)

    def publish(self) -> None:
        for feed in self._stale:
            feed.publish()
        self._stale.clear()

    def has(self, link: Link, request_id: str) -> bool:
        return request_id in self._requests.get(link, {})

    def count(self, link: Link) -> int:
        """A subscription counts once for each of its symbols."""
        return sum(len(symbols) for symbols, _ in self._requests.get(link, {}).values())

    def subscribe(self, link: Link, request_id: str, symbols: list[str], outlook: Outlook) -> None:
        self.publish()
        self._requests.setdefault(link, {})[request_id] = (symbols, outlook)
        for symbol in symbols:
            if symbol not in self._feeds:
                self._feeds[symbol] = Feed(self._state.market.instruments[symbol])
            feed = self._feeds[symbol]
            if outlook not in feed.views:
                feed.views[outlook] = View(feed.instrument, outlook[0], outlook[1], outlook[2])
            feed.views[outlook].subscribers.append((link, request_id))

    def unsubscribe(self, link: Link, request_id: str) -> None:
        self.publish()
        symbols, outlook = self._requests[link].pop(request_id)
        if not self._requests[link]:
            del self._requests[link]
        for symbol in symbols:
            feed = self._feeds[symbol]
            feed.views[outlook].subscribers.remove((link, request_id))
            if not feed.views[outlook].subscribers:
                del feed.views[outlook]
            if not feed.views:
                self._feeds.pop(symbol).close()

    def drop(self, link: Link) -> None:
        for request_id in list(self._requests.get(link, {})):
            self.unsubscribe(link, request_id)
