"""All that the exchange must remember. Only commands change it, and the same commands give the same state."""

from remate.config.settings import Settings
from remate.engine.after.unsettled import oldest_unsettled
from remate.engine.day.clock import advance
from remate.engine.listing import Listing
from remate.engine.market import Market
from remate.engine.rules import Almanac
from remate.engine.times import next_midnight
from remate.gateway.clearing.keeper import Keeper
from remate.gateway.directory import Directory
from remate.gateway.orders.desk import Desk
from remate.gateway.session.post import Post


class State:
    def __init__(self) -> None:
        self.post = Post()
        # As last read from the user's files.
        self.settings = Settings()
        self.listings: tuple[Listing, ...] = ()
        self.almanac = Almanac()
        self.market = Market()
        self.tape = self.market.tape
        self.directory = Directory(self.post, self.tape.register)
        self.keeper = Keeper(self.market, self.directory)
        self.tape.keeper = self.keeper
        self.desk = Desk(self.market, self.directory, self.keeper)
        self.report_ids = 0
        self.day_end = 0

    @property
    def next_due(self) -> int:
        """The market time at which something next happens by itself."""
        return min(min(self.day_end, self.market.agenda.next_due), self.keeper.next_due)

    def next_report_id(self) -> int:
        self.report_ids += 1
        return self.report_ids

    def move_clock(self, time: int, in_slices: bool = False) -> None:
        if time >= self.next_due:
            self.keeper.pass_time(time, in_slices)
        advance(self.market, time)
        if time >= self.day_end:
            self.day_end = next_midnight(time)
            filters = self.desk.filters
            filters.changes = [change for change in filters.changes if change.end > time]
            for blotter in self.directory.blotters.values():
                blotter.start_day()
            self.tape.register.start_day(self.tape.trades, oldest_unsettled(self.market))
