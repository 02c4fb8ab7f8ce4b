from typing import Final

from remate.engine.orders.kinds.best_limit import BestLimit
from remate.engine.orders.kinds.closing import Closing
from remate.engine.orders.kinds.kind import Kind
from remate.engine.orders.kinds.limit import Limit
from remate.engine.orders.kinds.market import Protected, Pure, ToLimit
from remate.engine.orders.kinds.midpoint import Midpoint
from remate.engine.orders.kinds.proposal import Proposal
from remate.engine.orders.order import Order
from remate.engine.orders.style import Style

_LIMIT: Final = Limit()

KINDS: Final[dict[Style, Kind]] = {
    Style.LIMIT: _LIMIT,
    Style.MARKET: Pure(),
    Style.PROTECTED: Protected(),
    Style.MARKET_TO_LIMIT: ToLimit(),
    Style.BEST_ACTIVE: BestLimit(),
    Style.BEST_PASSIVE: BestLimit(),
    Style.BEST_OPPOSITE: BestLimit(),
    Style.MIDPOINT: Midpoint(),
    Style.AT_CLOSE: Closing(),
    Style.DAY_VWAP: Closing(),
    Style.REPORTED: Proposal(),
}


def kind_of(order: Order) -> Kind:
    return _LIMIT if order.style is Style.LIMIT else KINDS[order.style]  # hashing an enum is slow
