"""Cancelling an incident the size of April 2012's: 2,276 trades in 13 issuers, among a day's other trades.

Run `python benchmarks/incident.py`. The time runs from the staff command until its round is encoded for the
journal, with both members' reports, drop copies and market data; there are no sockets or disk.
The status is 1 if it takes a second or more.
"""

import argparse
import random
import sys
import time

import msgspec

from remate.config.settings import LinkSettings, MemberSettings, Settings
from remate.engine.listing import Listing
from remate.engine.orders.order import Duration, Side
from remate.engine.prices import PESO
from remate.engine.rules import Almanac
from remate.engine.times import parse_time
from remate.gateway.marketdata.subjects import Security
from remate.gateway.state import State
from remate.gateway.stored.records import ClockMoved, Configured, Enter, StaffCommand
from remate.gateway.venue import Venue

TRADES = 2276
SYMBOLS = [f"ISSUER{number} A" for number in range(13)]
MEMBERS = ("ALFA", "BETA", "GAMA")
CLOSE = 50 * PESO
DAY = "2026-12-21"


def open_venue() -> Venue:
    links = [LinkSettings(comp_id=name, member=name) for name in MEMBERS]
    links += [LinkSettings(comp_id=f"{name}-COPY", member=name, role="drop_copy") for name in MEMBERS]
    settings = Settings(members=tuple(MemberSettings(id=name) for name in MEMBERS), links=tuple(links))
    listings = tuple(Listing(symbol, "share", CLOSE, index_shares=10**9) for symbol in SYMBOLS)
    venue = Venue(State(), True, lambda lane: None)
    venue.submit(ClockMoved(parse_time(f"{DAY}T14:45:00")))
    venue.submit(Configured(settings, listings, Almanac()))
    return venue


def trade(venue: Venue, seller: str, count: int) -> None:
    dice = random.Random(seller)
    for number in range(count):
        symbol, price = SYMBOLS[number % len(SYMBOLS)], CLOSE + dice.randint(-100, 100) * PESO // 100
        for link, side in ((seller, Side.SELL), ("BETA", Side.BUY)):
            request = Enter(link, "op", f"{seller}{number}", symbol, side, 100, price, Duration.DAY, "", None)
            venue.enqueue(symbol, request)
        venue.close_round(0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--others", type=int, default=50_000, help="trades in those issuers that stand")
    others, venue = parser.parse_args().others, open_venue()
    trade(venue, "GAMA", others)
    trade(venue, "ALFA", TRADES)
    venue.advance(parse_time(f"{DAY}T15:30:00"))
    subjects = [Security(instrument) for instrument in venue.state.market.instruments.values()]
    venue.publisher.subscribe(
        venue.state.directory.links["GAMA"], ("V", "1"), [*subjects], ("25789B", 0, True)
    )
    venue.close_round(0)
    started = time.perf_counter()
    answer = venue.submit(StaffCommand("op", "cancel-trades", {"member": "ALFA", "reason": "system-failure"}))
    size = len(msgspec.msgpack.encode(venue.close_round(0)))
    seconds = time.perf_counter() - started
    assert isinstance(answer, dict), answer
    assert (answer["cancelled"], len(answer["symbols"])) == (TRADES, len(SYMBOLS))
    print(
        f"{TRADES} trades cancelled among {others} others in {seconds:.3f} s; {size / 1e6:.1f} MB to journal"
    )
    return int(seconds >= 1)


if __name__ == "__main__":
    sys.exit(main())
