"""Times the end of day, slice by slice. Run: python benchmarks/clearing.py [ACCOUNTS]"""

import sys
from datetime import date, time
from time import perf_counter

import msgspec

from remate.clearing.facade import Clearing
from remate.clearing.ledger import SETTLEMENT
from remate.clearing.settings import ClearingRules, Parties
from remate.clearing.state import State
from remate.engine.prices import to_price
from remate.engine.times import at

FIRMS = [f"F{number}" for number in range(20)]
SERIES = [f"S{share} {month}" for share in range(5) for month in ("MR27", "JN27", "SP27", "DC27")]
POSITIONS = 3
PRICE = to_price(40)


def build(accounts, automatic):
    clearing = Clearing(State(), lambda day: day.weekday() < 5)
    now = at(date(2027, 1, 4), time(9))
    clearing.configure(now, ClearingRules(automatic_payments=automatic), Parties(), FIRMS)
    for symbol in SERIES:
        clearing.list_series(now, symbol, symbol.split()[0], 100, PRICE)
    for trade in range(accounts // 2 * POSITIONS):
        pair = trade // POSITIONS
        buyer, seller = (f"{FIRMS[n % len(FIRMS)]}/c{n}" for n in (2 * pair, 2 * pair + 1))
        clearing.novate(now, trade, SERIES[trade * 7 % len(SERIES)], PRICE, 1 + trade % 9, buyer, seller)
    return clearing


def settle(clearing, day, price):
    now, start = at(day, time(15, 30)), perf_counter()
    assert clearing.end_day(now, day, dict.fromkeys(SERIES, to_price(price)), {}) is None
    slices = [perf_counter() - start]
    while clearing.state.run:
        start = perf_counter()
        clearing.advance(now)
        clearing.take_notices()
        slices.append(perf_counter() - start)
    assert clearing.state.ledger.balance(SETTLEMENT) == 0
    return sorted(slices)


def report(what, slices):
    median, high, longest = (1000 * slices[int(share * (len(slices) - 1))] for share in (0.5, 0.99, 1))
    print(f"{what}: {sum(slices):.2f} s in {len(slices)} slices;", end=" ")
    print(f"median {median:.1f} ms, 99% {high:.1f} ms, longest {longest:.1f} ms")


def main(accounts):
    print(f"{accounts:,} accounts with {POSITIONS} positions each")
    report("Every account called", settle(build(accounts, automatic=False), date(2027, 1, 4), "39.10"))
    clearing = build(accounts, automatic=True)
    report("Calls met automatically", settle(clearing, date(2027, 1, 4), "39.10"))
    report("The day after", settle(clearing, date(2027, 1, 5), "40.35"))
    print(f"State as JSON: {len(msgspec.json.encode(clearing.state)) / 1e6:.0f} MB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
