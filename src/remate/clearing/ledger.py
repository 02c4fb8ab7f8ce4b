"""The double-entry ledger. A book is named `pot:holder`; for cash and for each share, all add up to zero."""

from collections.abc import Mapping
from typing import Final

from msgspec import Struct

from remate.clearing.money import down

# An account's pots. DUE is variation not yet paid: negative while the account owes it.
COLLATERAL: Final = "collateral"
DUE: Final = "due"
GAINS: Final = "gains"
# A clearing member's. CREDIT is negative by what it has drawn (914).
FUND: Final = "fund"
EQUITY: Final = "equity"
NON_LIQUID: Final = "non-liquid"
EXCHANGE_SHARES: Final = "exchange-shares"
CREDIT: Final = "credit-line"
MEMBER_POTS: Final = (FUND, EQUITY, NON_LIQUID, EXCHANGE_SHARES)
# A trading firm's.
CAPITAL: Final = "capital"

# The clearing house holds EQUITY and NON_LIQUID under this name, which no member can have.
HOUSE: Final = "(house)"
PENALTIES: Final = f"penalties:{HOUSE}"
SETTLEMENT: Final = f"settlement:{HOUSE}"
DELIVERY: Final = f"delivery:{HOUSE}"
OUTSIDE: Final = "outside:"


def book(pot: str, holder: str) -> str:
    return f"{pot}:{holder}"


def split(name: str) -> tuple[str, str]:
    pot, _, holder = name.partition(":")
    return pot, holder


class Ledger(Struct, forbid_unknown_fields=True):
    cash: dict[str, int] = {}
    shares: dict[str, dict[str, int]] = {}

    def balance(self, name: str) -> int:
        return self.cash.get(name, 0)

    def holding(self, name: str) -> Mapping[str, int]:
        return self.shares.get(name, {})

    def move(self, source: str, target: str, amount: int) -> None:
        _add(self.cash, source, -amount)
        _add(self.cash, target, amount)

    def move_shares(self, source: str, target: str, symbol: str, count: int) -> None:
        for name, change in ((source, -count), (target, count)):
            _add(self.shares.setdefault(name, {}), symbol, change)
            if not self.shares[name]:
                del self.shares[name]

    def securities(self, name: str, prices: Mapping[str, int]) -> int:
        held = self.shares.get(name)
        return sum(down(count * prices.get(symbol, 0)) for symbol, count in held.items()) if held else 0

    def worth(self, name: str, prices: Mapping[str, int]) -> int:
        return self.balance(name) + self.securities(name, prices)

    def raise_cash(self, name: str, amount: int, prices: Mapping[str, int]) -> None:
        """Sells the fewest whole shares that bring the book's cash to `amount`."""
        for symbol, held in sorted(self.holding(name).items()):
            missing, price = amount - self.balance(name), prices.get(symbol, 0)
            if missing > 0 and price:
                count = min(held, -(-missing // price))
                self.move_shares(name, OUTSIDE, symbol, count)
                self.move(OUTSIDE, name, down(count * price))


def _add(balances: dict[str, int], name: str, change: int) -> None:
    if balance := balances.get(name, 0) + change:
        balances[name] = balance
    else:
        balances.pop(name, None)
