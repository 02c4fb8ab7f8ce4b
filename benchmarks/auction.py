"""The cost of an order in a large opening auction, against its cost in continuous trading.

Run `python benchmarks/auction.py`. The same requests go through the Venue in both phases, with no sockets or
disk, the price filter on and a subscriber to the imbalance. The status is 1 if the opening is over the bound.
"""

import argparse
import gc
import random
import sys
import time

from remate.config.settings import LinkSettings, MemberSettings, Settings
from remate.engine.listing import Listing
from remate.engine.orders.order import Duration, Side
from remate.engine.prices import PESO
from remate.engine.rules import Almanac
from remate.engine.times import parse_time
from remate.gateway.marketdata.entries import IMBALANCE
from remate.gateway.marketdata.subjects import Security
from remate.gateway.state import State
from remate.gateway.stored.records import Cancel, ClockMoved, Configured, Enter
from remate.gateway.venue import Venue

BOUND = 3
SYMBOL = "AMX B"
CLOSE = 500 * PESO
TICK = PESO // 100
LINKS = {Side.BUY: "ALFA", Side.SELL: "BETA"}
IN_OPENING, OPEN = parse_time("2026-12-21T08:10:00"), parse_time("2026-12-21T08:30:00")


def make_requests(orders: int) -> list[Enter | Cancel]:
    """Both sides over the same 2,001 ticks, and a cancel of an earlier order after one in five."""
    dice = random.Random(1)
    entered: list[Enter] = []
    requests: list[Enter | Cancel] = []
    for number in range(orders):
        side, quantity = dice.choice(list(Side)), dice.randrange(1, 1000)
        price = CLOSE + dice.randint(-1000, 1000) * TICK
        entered.append(
            Enter(LINKS[side], "op", f"n{number}", SYMBOL, side, quantity, price, Duration.DAY, "", None)
        )
        requests.append(entered[-1])
        if dice.random() < 0.2:
            old = dice.choice(entered)
            requests.append(Cancel(old.link, "op", f"c{number}", SYMBOL, old.side, old.client_id, ""))
    return requests


def open_venue(now: int) -> Venue:
    names = [*LINKS.values(), "GAMA"]
    settings = Settings(
        members=tuple(MemberSettings(id=name) for name in names),
        links=tuple(LinkSettings(comp_id=name, member=name) for name in names),
    )
    venue = Venue(State(), True, lambda lane: None)
    venue.submit(ClockMoved(now))
    venue.submit(Configured(settings, (Listing(SYMBOL, "share", CLOSE),), Almanac()))
    subject = Security(venue.state.market.instruments[SYMBOL])
    venue.publisher.subscribe(
        venue.state.directory.links["GAMA"], ("V", "1"), [subject], (IMBALANCE, 0, True)
    )
    return venue


def measure(now: int, requests: list[Enter | Cancel], a_round: int) -> tuple[float, str]:
    """Processor seconds, an opening's own trades included, and what was done in them."""
    venue = open_venue(now)
    instrument, tape = venue.state.market.instruments[SYMBOL], venue.state.tape
    gc.collect()
    started = time.process_time()
    for position in range(0, len(requests), a_round):
        for request in requests[position : position + a_round]:
            venue.enqueue(request.symbol, request)
        venue.close_round(position)
    phase = instrument.phase.value
    venue.advance(OPEN)
    venue.close_round(len(requests))
    seconds = time.process_time() - started
    updates = venue.state.directory.links["GAMA"].next_out - 1
    return seconds, f"{phase}: {tape.orders} accepted, {tape.trades} trades, {updates} updates"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=100_000)
    orders = parser.parse_args().orders
    requests, worst = make_requests(orders), 0.0
    for a_round in (1, 100):
        print(f"{a_round} to a round")
        costs = []
        for now in (IN_OPENING, OPEN):
            seconds, work = measure(now, requests, a_round)
            costs.append(seconds)
            print(f"  {seconds / orders * 1e6:6.1f} µs an order in {work}")
        print(f"  {costs[0] / costs[1]:6.2f} times; the bound is {BOUND}")
        worst = max(worst, costs[0] / costs[1])
    return int(worst > BOUND)


if __name__ == "__main__":
    sys.exit(main())
