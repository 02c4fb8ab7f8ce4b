"""What an order may state beyond a side, a quantity, a price and a duration."""

from datetime import date
from enum import Enum

from msgspec import Struct

from remate.engine.orders.style import Style


class Prevention(Enum):
    """Which order goes when two with one self-trade id meet."""

    INCOMING = "incoming"
    RESTING = "resting"
    BOTH = "both"


class ShortSale(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """5.051: for the member's own account unless it says otherwise."""

    for_client: bool = False
    is_market_making: bool = False
    hedges_warrants: bool = False


class Terms(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    style: Style = Style.LIMIT
    show: int = 0  # an iceberg's shown quantity
    offset: int = 0  # signed ticks from the best opposite price
    expires: int = 0  # a timed order's end
    last_day: date | None = None  # a multi-day order's; None for the longest allowed
    short: ShortSale | None = None
    self_trade_id: str = ""
    prevention: Prevention = Prevention.INCOMING
    cross_id: str = ""
    counterparty: str = ""  # the other member of a block


PLAIN = Terms()
