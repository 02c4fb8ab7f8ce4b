"""Who plays each part, and where the exchange is."""

from decimal import Decimal

from msgspec import Struct

from remate.client.client import Client


class Seat(Struct, frozen=True):
    link: str
    operator: str
    password: str

    def __repr__(self) -> str:
        return f"Seat({self.link})"


class Cast(Struct, frozen=True):
    host: str
    port: int
    seats: dict[str, Seat]  # by part: a member's name, FEED for market data, or STAFF for the admin link

    def log_on(self, part: str) -> Client:
        seat = self.seats[part]
        # Every message is journaled, so an idle member sends none.
        return Client(seat.link, seat.operator, seat.password, host=self.host, port=self.port, heartbeat=0)


class Plan(Struct, frozen=True):
    """All that the simulation's process is told."""

    cast: Cast
    homes: dict[str, Decimal]  # the price that each symbol wanders about
    reserved: str  # the symbol whose home price is left to newcomers
    seed: int
    pace: float
    scenario: str | None
    pause: float
