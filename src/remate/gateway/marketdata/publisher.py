"""Keeps the subscriptions, and sends each the net change of a round. They end with the connection."""

from remate.engine.after.news import TradeCancelled
from remate.engine.events import Announced, Event, StatusChanged, Traded
from remate.engine.market import Market
from remate.gateway.fix import tag
from remate.gateway.marketdata import status
from remate.gateway.marketdata.entries import DELETE, NEW, trade_entry
from remate.gateway.marketdata.subjects import Subject
from remate.gateway.marketdata.view import Change, View
from remate.gateway.session.link import Link

# The entry types, the depth, and whether updates are increments.
Outlook = tuple[str, int, bool]
# The type of the request that made a subscription, and its id.
Key = tuple[str, str]


class Feed:
    """A symbol that somebody watches."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.views: dict[Outlook, View] = {}
        self.trades: list[Change] = []
        self.is_stale = False
        self._forget_changes()

    def publish(self) -> None:
        for view in self.views.values():
            view.publish(self.trades)
        self._forget_changes()

    def close(self) -> None:
        for side in self.subject.sides:
            side.touched = None

    def links(self) -> list[Link]:
        return list({link: None for view in self.views.values() for link, _ in view.subscribers})

    def _forget_changes(self) -> None:
        self.trades.clear()
        for side in self.subject.sides:
            side.touched = set()


class Publisher:
    def __init__(self, market: Market) -> None:
        self._market = market
        self._feeds: dict[str, Feed] = {}
        self._stale: list[Feed] = []
        self._requests: dict[Link, dict[Key, tuple[list[str], Outlook]]] = {}

    def hear(self, event: Event) -> None:
        if not self._requests:
            return
        feed = self._feeds.get(event.symbol)
        if feed is not None and not feed.is_stale:
            feed.is_stale = True
            self._stale.append(feed)
        if isinstance(event, Traded) and feed is not None:
            feed.trades.append((NEW, trade_entry(event)))
        elif isinstance(event, TradeCancelled) and feed is not None:
            feed.trades.append((DELETE, trade_entry(event.trade)))
        elif isinstance(event, StatusChanged):
            self._tell_status(event.symbol, feed)
        elif isinstance(event, Announced):
            for fields in status.news(event, self._market.tape.now):
                _broadcast(list(self._requests), "B", fields)

    def publish(self) -> None:
        for feed in self._stale:
            feed.is_stale = False
            feed.publish()
        self._stale.clear()

    def has(self, link: Link, key: Key) -> bool:
        return key in self._requests.get(link, {})

    def count(self, link: Link) -> int:
        """A subscription counts once for each of its symbols."""
        return sum(len(symbols) or 1 for symbols, _ in self._requests.get(link, {}).values())

    def subscribe(self, link: Link, key: Key, subjects: list[Subject], outlook: Outlook) -> None:
        self.publish()
        self._requests.setdefault(link, {})[key] = ([subject.symbol for subject in subjects], outlook)
        for subject in subjects:
            if subject.symbol not in self._feeds:
                self._feeds[subject.symbol] = Feed(subject)
            views = self._feeds[subject.symbol].views
            if outlook not in views:
                views[outlook] = View(subject, outlook[0], outlook[1], outlook[2])
            views[outlook].subscribers.append((link, key[1]))

    def unsubscribe(self, link: Link, key: Key) -> None:
        self.publish()
        symbols, outlook = self._requests[link].pop(key)
        if not self._requests[link]:
            del self._requests[link]
        for symbol in symbols:
            feed = self._feeds[symbol]
            feed.views[outlook].subscribers.remove((link, key[1]))
            if not feed.views[outlook].subscribers:
                del feed.views[outlook]
            if not feed.views:
                self._feeds.pop(symbol).close()

    def drop(self, link: Link) -> None:
        for key in list(self._requests.get(link, {})):
            self.unsubscribe(link, key)

    def _tell_status(self, symbol: str, feed: Feed | None) -> None:
        market = self._market
        if not symbol:
            self.publish()
            _broadcast(list(self._requests), "h", [*status.session_status(market), tag.UNSOLICITED, "Y"])
        elif feed is not None:
            feed.publish()  # the trades that led to a status come before it
            fields = status.security_status(market, market.instruments[symbol])
            _broadcast(feed.links(), "f", [*fields, tag.UNSOLICITED, "Y"])


def _broadcast(links: list[Link], kind: str, fields: list[object]) -> None:
    encoded = links[0].writer.encode(fields)
    for link in links:
        link.send(kind, [tag.ENCODED, encoded])
