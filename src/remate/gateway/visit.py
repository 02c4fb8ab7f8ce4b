"""One connection as the exchange sees it."""

from remate.gateway.caller import Caller
from remate.gateway.errand import Errand
from remate.gateway.session.application import Application
from remate.gateway.session.session import Session
from remate.gateway.venue import Venue


class Visit(Application):
    def __init__(self, venue: Venue, address: str, is_contingency: bool = False) -> None:
        settings = venue.state.settings
        self.venue = venue
        self.address = address
        self.is_contingency = is_contingency  # it came in by the contingency port (5.023.01)
        self.caller: Caller | None = None
        self.errand: Errand | None = None  # for the server to pick up and run
        self.session = Session(settings.exchange.comp_id, settings.network, self, venue.post, address)

    def wait_for(self, errand: Errand) -> None:
        self.errand = errand
        self.session.is_waiting = True

    def finish(self, errand: Errand) -> None:
        self.session.is_waiting = False
        errand.finish()
