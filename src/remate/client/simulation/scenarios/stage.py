"""What a scenario acts with. It tells only what it has read back from the exchange."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any, TypeVar

from remate.client.client import Client

_Found = TypeVar("_Found")
_CLEARING_SECONDS = 20


class Derailed(Exception):
    """The market did not do what the story needs."""


@dataclass(frozen=True)
class Stage:
    staff: Client
    rash: Client
    calm: Client
    pause: float
    tell: Callable[[str], None]

    def say(self, text: str) -> None:
        self.tell(f"[{self.now:%Y-%m-%d %H:%M:%S}] {text}")
        time.sleep(self.pause)

    def show(self, **names: object) -> dict[str, Any]:
        return self.staff.command("show", **names)

    @property
    def now(self) -> datetime:
        return datetime.fromisoformat(self.show()["time"])

    def go_to(self, moment: datetime) -> None:
        if moment > self.now + timedelta(seconds=1):
            self.staff.command("set-clock", to=moment.isoformat())

    def skip(self, minutes: int) -> None:
        self.go_to(self.now + timedelta(minutes=minutes, seconds=1))

    def go_to_tomorrow(self, hour: int, minute: int = 0) -> None:
        self.go_to((self.now + timedelta(1)).replace(hour=hour, minute=minute, second=0))

    def price(self, symbol: str) -> Decimal:
        return Decimal(self.show(symbol=symbol)["reference"])

    def require_phase(self, symbol: str, phase: str) -> None:
        if (found := self.rash.phase(symbol)) != phase:
            raise Derailed(f"the phase of {symbol} is {found}, where the story needs {phase}")

    def await_clearing(self, look: Callable[[], _Found], what: str) -> _Found:
        """The clearing house works in slices, between other work."""
        deadline = time.monotonic() + _CLEARING_SECONDS
        while not (found := look()):
            if time.monotonic() > deadline:
                raise Derailed(f"{what} did not come")
            time.sleep(0.1)
        return found

    def lift_price_filter(self) -> None:
        until = self.now + timedelta(minutes=5)
        self.staff.command("set-filter", member="RASH", price_percent=0, until=until.isoformat())


def scaled(price: Decimal, factor: Decimal | str) -> Decimal:
    return (price * Decimal(factor)).quantize(Decimal("0.01"))


def pesos(amount: Decimal | str) -> str:
    return f"{Decimal(amount):,.0f} pesos"
