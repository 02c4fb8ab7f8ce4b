"""The index: its members' reference prices times their index shares, scaled to carry on without a jump."""

from remate.engine.day.standing import IndexStanding
from remate.engine.instrument import Instrument
from remate.engine.prices import WHOLE, divide


def in_points(level: int) -> int:
    """The index is published to two decimals."""
    return divide(level, 100) * 100


class Index:
    def __init__(self, standing: IndexStanding) -> None:
        self.standing = standing
        self.worth = 0
        self.has_moved = False  # since the circuit breaker last looked

    @property
    def level(self) -> int:
        standing = self.standing
        if not self.worth:
            return standing.anchor_level
        return divide(standing.anchor_level * self.worth, standing.anchor_worth)

    @property
    def points(self) -> int:
        return in_points(self.level)

    def correct_previous_close(self, instrument: Instrument, change: int) -> None:
        standing, shares = self.standing, instrument.listing.index_shares
        if shares and change:
            standing.previous_close += divide(change * shares * standing.anchor_level, standing.anchor_worth)

    def has_fallen(self, parts: int) -> bool:
        """From the previous close. The level is not rounded, so a fall of exactly that much counts."""
        standing = self.standing
        floor = standing.previous_close * standing.anchor_worth * (WHOLE - parts)
        return parts > 0 and floor > 0 and standing.anchor_level * self.worth * WHOLE <= floor

    def follow(self, instrument: Instrument) -> bool:
        """Takes in a new reference price. True if the index moved."""
        if not instrument.index_price:
            return False  # a new listing joins by `rebase`, which is no move
        change = (instrument.figures.reference - instrument.index_price) * (
            instrument.listing.index_shares or 0
        )
        instrument.index_price = instrument.figures.reference
        self.worth += change
        self.has_moved = self.has_moved or change != 0
        return change != 0

    def count(self, instruments: list[Instrument]) -> None:
        self.worth = 0
        for instrument in instruments:
            instrument.index_price = instrument.figures.reference
            self.worth += instrument.index_price * (instrument.listing.index_shares or 0)

    def rebase(self, instruments: list[Instrument]) -> None:
        """After a change of members, shares or prices that is no market move: the level stays."""
        self.standing.anchor_level = self.level
        self.count(instruments)
        self.standing.anchor_worth = self.worth
