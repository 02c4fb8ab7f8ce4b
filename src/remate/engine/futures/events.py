"""What the clearing house must hear, besides the trades in futures and their cancellation."""

from remate.engine.events import Event


class SeriesListed(Event):
    def __init__(self, symbol: str) -> None:
        self.symbol = symbol


class FuturesDayEnded(Event):
    """No more futures can trade today. Each series' `close` is its settlement price, or its final one."""

    def __init__(self) -> None:
        self.symbol = ""
