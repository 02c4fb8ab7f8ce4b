"""Notes what the public may hear of, for a feed that is not FIX."""

from remate.engine.events import Announced, Audience, Event, Traded


class Tap(Audience):
    """It stands in front of another audience, and passes everything on."""

    def __init__(self, audience: Audience) -> None:
        self.trades: dict[str, list[Traded]] = {}  # with an entry for each symbol that may have changed
        self.notices: list[Announced] = []
        self._audience = audience

    def hear(self, event: Event) -> None:
        self._audience.hear(event)
        if event.symbol not in self.trades:
            self.trades[event.symbol] = []
        if isinstance(event, Traded):
            self.trades[event.symbol].append(event)
        elif isinstance(event, Announced):
            self.notices.append(event)
