"""All the listed securities."""

from remate.engine.grid import Grid
from remate.engine.instrument import Instrument
from remate.engine.listing import Listing
from remate.engine.rules import PriceRules
from remate.engine.tape import Tape


class Market:
    def __init__(self) -> None:
        self.tape = Tape()
        self.instruments: dict[str, Instrument] = {}

    def list_security(self, listing: Listing, rules: PriceRules) -> Instrument:
        """Lists a symbol, or changes its terms. A listed symbol keeps its book and its prices."""
        grid = Grid(listing, rules)
        instrument = self.instruments.get(listing.symbol)
        if instrument is None:
            instrument = self.instruments[listing.symbol] = Instrument(listing, grid, self.tape)
        else:
            instrument.listing = listing
            instrument.grid = grid
        return instrument

    def delist(self, symbol: str) -> None:
        assert not self.instruments[symbol].orders()
        del self.instruments[symbol]
