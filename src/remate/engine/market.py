"""The whole market's state. The modules of `day` and `orders` change it."""

from typing import Final

from remate.engine.book.figures import Figures
from remate.engine.day.agenda import Agenda
from remate.engine.day.calendar import add_business_days
from remate.engine.day.index import Index
from remate.engine.day.standing import Day, Notice, Stage, Standing
from remate.engine.events import Announced, FiguresChanged
from remate.engine.instrument import Instrument
from remate.engine.listing import Listing
from remate.engine.register.trades import Trades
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

    def add(self, listing: Listing) -> Instrument:
        # The listed close counts as a trade of the business day before.
        last_trade_day = add_business_days(self.rules, self.day.today, -1)
        standing = Standing(listing.close, listing.close, last_trade_day, listing.scheme)
        figures = self.new_figures(listing.symbol, listing.close)
        instrument = Instrument(listing, standing, figures, self.rules, self.tape)
        self.instruments[listing.symbol] = instrument
        if self.stage_of(instrument) >= Stage.AFTER_CLOSE:
            instrument.figures.end(self.tape.now, listing.close)
        return instrument

    def new_figures(self, symbol: str, opening: int) -> Figures:
        today = self.day.today
        settles_on = add_business_days(self.rules, today, self.rules.cancellation.settlement_days)
        return Figures(today, settles_on, opening, Trades(symbol, self.tape.register.owners))

    def is_over(self, instrument: Instrument) -> bool:
        """Whether the period in which it trades has passed."""
        last_day = instrument.standing.last_day
        return last_day is not None and last_day < self.day.today

    def is_dormant(self, instrument: Instrument) -> bool:
        first_day = instrument.standing.first_day
        return self.is_over(instrument) or (first_day is not None and first_day > self.day.today)

    def of_kind(self, kind: str) -> list[Instrument]:
        return [
            instrument
            for instrument in self.instruments.values()
            if instrument.listing.kind == kind and not self.is_dormant(instrument)
        ]

    def stage_of(self, instrument: Instrument) -> Stage:
        return Stage.DONE if self.is_dormant(instrument) else self.day.stages[instrument.listing.kind]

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
