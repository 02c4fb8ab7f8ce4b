from abc import ABC, abstractmethod

from remate.engine.instrument import Instrument
from remate.engine.market import Market
from remate.engine.orders.order import Duration, Order
from remate.engine.refusal import Refusal


class Kind(ABC):
    """One type of order."""

    def __init__(self, action: int, durations: list[Duration], may_hide: bool, is_lit: bool) -> None:
        self.action = action  # what it needs the phase to allow
        self.durations = durations
        self.may_hide = may_hide
        self.is_lit = is_lit  # whether it trades in the lit book, where self-trades can be prevented

    def check(self, market: Market, instrument: Instrument, order: Order) -> Refusal | None:
        """What only this type asks."""
        return None

    def prepare(self, instrument: Instrument, order: Order) -> None:
        """Gives the order the price that its acceptance reports."""
        return

    @abstractmethod
    def work(self, market: Market, instrument: Instrument, order: Order) -> None:
        """Trades, rests or cancels an order that has just been accepted, or has lost its folio."""

    def rest(self, instrument: Instrument, order: Order) -> None:
        """Puts it at the back of where it waits."""
        instrument.side_of(order).add(order)

    def pre_assigned(self, instrument: Instrument, order: Order) -> int:
        """How much of it has a counterpart that it must wait to trade with."""
        ladder, indication = instrument.ladder, instrument.indication()
        if ladder is None or indication is None or not self.is_lit:
            return 0
        return ladder.assigned(order, indication)
