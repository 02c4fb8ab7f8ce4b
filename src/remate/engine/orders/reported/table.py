from typing import Final

from remate.engine.events import TradeKind
from remate.engine.orders.reported.authorized import Offering, Overallotment, Registration
from remate.engine.orders.reported.block import Block
from remate.engine.orders.reported.cross import Cross
from remate.engine.orders.reported.deal import Procedure
from remate.engine.orders.reported.exception import ExceptionTrade

PROCEDURES: Final[dict[TradeKind, Procedure]] = {
    TradeKind.CROSS: Cross(),
    TradeKind.BLOCK: Block(),
    TradeKind.EXCEPTION_VWAP: ExceptionTrade(),
    TradeKind.EXCEPTION_AVERAGE: ExceptionTrade(),
    TradeKind.REGISTRATION: Registration(),
    TradeKind.PLACEMENT: Offering(),
    TradeKind.LISTING: Offering(),
    TradeKind.OVERALLOTMENT: Overallotment(),
}
