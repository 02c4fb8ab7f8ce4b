"""The sandbox's configuration."""

from pathlib import Path

from remate.config.reference.listings import read_listings
from remate.config.sandbox import simulated
from remate.config.sandbox.clearing import CLEARING_MEMBERS, COMMISSIONERS, TRADING_FIRMS
from remate.config.sandbox.members import LINKS, MEMBERS, OPERATORS
from remate.config.sandbox.passwords import ensure_passwords, read_sandbox_passwords
from remate.config.settings import (
    AccessSettings,
    Configuration,
    ExchangeSettings,
    FilterSettings,
    FirstPassword,
    Settings,
)
from remate.engine.rules import AuctionRules, Timetable

LISTINGS_FILE = Path(__file__).with_name("listings.csv")


def sandbox_configuration(data: Path) -> Configuration:
    """Makes the data folder and the passwords, if they are not there yet."""
    ensure_passwords(data)
    given = read_sandbox_passwords(data) | simulated.read_passwords(data)
    passwords = {name: FirstPassword(password) for name, password in given.items()}
    access = AccessSettings(change_first_password=False, password_days=0)
    settings = Settings(
        exchange=ExchangeSettings(faults=True),
        access=access,
        filters=FilterSettings(notice_days=0),
        auctions=AuctionRules(stale_days=0),
        timetable=Timetable(always_open=True),
        members=MEMBERS + simulated.MEMBERS,
        operators=OPERATORS + simulated.OPERATORS,
        links=LINKS + simulated.LINKS,
        clearing_members=CLEARING_MEMBERS,
        trading_firms=TRADING_FIRMS,
        commissioners=COMMISSIONERS,
    )
    listings, notices = read_listings(LISTINGS_FILE)
    return Configuration(settings, listings, passwords, tuple(notices))
