"""What the exchange knows about a security before it trades."""

from typing import Literal

from msgspec import Struct

from remate.engine.prices import PESO

CashKind = Literal["share", "cpo", "fibra", "etf", "sic", "warrant", "obligation", "coupon"]
Kind = Literal[CashKind, "future"]
Liquidity = Literal["high", "other"]
Right = Literal["call", "put"]
Scheme = Literal["continuous", "auction"]


class Listing(Struct, frozen=True, forbid_unknown_fields=True):
    symbol: str
    kind: Kind
    close: int  # the close before its first day, in 0.0001 peso
    liquidity: Liquidity = "other"
    name: str | None = None
    isin: str | None = None
    lot: int | None = None
    avg_volume: int | None = None
    index_shares: int | None = None
    scheme: Scheme = "continuous"
    short_sales: bool = True
    underlying: str | None = None
    futures_root: str | None = None
    # A warrant's terms. The ratio is the shares that one warrant covers, in ten-thousandths as prices are.
    strike: int | None = None
    ratio: int = PESO
    right: Right = "call"
