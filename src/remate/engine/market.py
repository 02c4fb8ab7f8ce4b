"""The whole market's state. The modules of `day` and `orders` change it."""

from typing import Final

from remate.engine.day.agenda import Agenda
from remate.engine.day.index import Index
from remate.engine.day.standing import Day, Notice, Stage
from remate.engine.events import Announced, FiguresChanged
from remate.engine.instrument import Instrument
from remate.engine.rules import Rules
from remate.engine.tape import Tape

_NOTICES_KEPT: Final = 200


class Market:
    def __init__(self) -> None:
        self.tape = Tape()
        self.rules = Rules()
        self.day = Day()
        self.index = Index(self.day.index)
        self.agenda = Agenda()
        self.instruments: dict[str, Instrument] = {}
        self.announced: object = None  # the session's state as it was last made public

    def of_kind(self, kind: str) -> list[Instrument]:
        return [instrument for instrument in self.instruments.values() if instrument.listing.kind == kind]

    def stage_of(self, instrument: Instrument) -> Stage:
        return self.day.stages[instrument.listing.kind]

    def follow_price(self, instrument: Instrument) -> None:
        """Call when the reference price may have changed."""
        if instrument.figures.reference != instrument.index_price and self.index.follow(instrument):
            self.note_figures(self.rules.index.symbol)

    def note_figures(self, symbol: str) -> None:
        self.tape.audience.hear(FiguresChanged(symbol))

    def announce(self, symbol: str, headline: str, lines: list[str]) -> None:
        """A public notice."""
        notices = self.day.notices
        notices.append(Notice(self.tape.now, symbol, headline, lines))
        del notices[:-_NOTICES_KEPT]
        self.tape.audience.hear(Announced(symbol, headline, lines))
