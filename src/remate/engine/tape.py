"""What all symbols share: the market's time, running numbers and orders, and whoever hears its events."""

from typing import Final

from mypy_extensions import i64

from remate.engine.events import Audience, Event
from remate.engine.register.orders import Register

# A prime under 2**40 and a factor under 2**20 keep the digest's arithmetic within 64 bits.
_MODULUS: Final = 1_099_511_627_689
_FACTOR: Final = 1_000_003


class Tape:
    def __init__(self) -> None:
        self.now = 0  # microseconds since 1970, UTC
        self.orders = 0
        self.folios = 0
        self.trades = 0
        self.register = Register()
        # Sums up every event so far. The journal records it, so a replay that differs is caught.
        self.digest: i64 = 0
        self.audience = Audience()
        # Hears what concerns the futures. It is part of the state, so it hears in a recovery too.
        self.keeper = Audience()

    def next_order_id(self) -> int:
        self.orders += 1
        return self.orders

    def next_folio(self) -> int:
        self.folios += 1
        return self.folios

    def next_trade_number(self) -> int:
        self.trades += 1
        return self.trades

    def record(self, event: Event, subject: i64, quantity: i64, price: i64) -> None:
        """Tells of an event, with the three figures of it that go into the digest."""
        digest = (self.digest * _FACTOR + subject) % _MODULUS
        digest = (digest * _FACTOR + quantity) % _MODULUS
        self.digest = (digest * _FACTOR + price) % _MODULUS
        self.audience.hear(event)
