from msgspec import Struct


class FilterChange(Struct, frozen=True, forbid_unknown_fields=True):
    """Other limits for a period (5.074 V).

    An empty symbol or member means any; None leaves a limit as it is.
    """

    symbol: str
    member: str
    price_parts: int | None
    quantity: int | None
    amount: int | None
    start: int
    end: int

    def covers(self, symbol: str, member: str, now: int) -> bool:
        return self.start <= now < self.end and self.symbol in ("", symbol) and self.member in ("", member)
