"""The time and the peak memory of each command that reads the journal, at several sizes of journal.

Run `python benchmarks/reports.py`. Each journal is one day's requests, through the real Venue, in a temporary
folder. The status is 1 if a report or `explain` passes the bound.
"""

import argparse
import multiprocessing
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from remate.config.settings import JournalSettings, LinkSettings, MemberSettings, Settings
from remate.engine.listing import Listing
from remate.engine.orders.order import Duration, Side
from remate.engine.prices import PESO
from remate.engine.rules import Almanac
from remate.engine.times import HOUR, parse_time
from remate.gateway.stored.records import Cancel, ClockMoved, Configured, Enter
from remate.gateway.venue import Venue
from remate.server.storage.folder import Folder
from remate.server.storage.store import Store

BOUND_MB = 500
MEMBERS = [f"M{number}" for number in range(10)]
SYMBOLS = [f"S{number} A" for number in range(20)]
START = parse_time("2026-12-21T09:00:00")
A_ROUND = 100
BOUNDED = [
    *(["report", name, "--format", "csv"] for name in ("trades", "orders", "bulletin", "settlement")),
    ["report", "audit", "--member", "M0", "--format", "csv"],
    ["explain", "n50", "--link", "M0"],
]
WITH_STATE = [["verify"], ["replay", "--edition", "2011"]]


def write_journal(path: Path, requests: int) -> None:
    """Every order that has not traded is cancelled 2,000 orders later, so the books keep their size."""
    folder = Folder(path)
    folder.claim()
    store, dice = Store(folder, JournalSettings(sync="never")), random.Random(1)
    venue = Venue(store.state, True, lambda lane: None)
    settings = Settings(
        members=tuple(MemberSettings(id=name) for name in MEMBERS),
        links=tuple(LinkSettings(comp_id=name, member=name) for name in MEMBERS),
    )
    venue.submit(ClockMoved(START))
    venue.submit(
        Configured(settings, tuple(Listing(name, "share", 20 * PESO) for name in SYMBOLS), Almanac())
    )
    recent: dict[int, Enter] = {}
    number = sent = 0
    while sent < requests:
        for _ in range(A_ROUND):
            number += 1
            price = 20 * PESO + dice.randint(-10, 10) * 100
            terms = (dice.choice(SYMBOLS), dice.choice(list(Side)), dice.randint(1, 5) * 100, price)
            recent[number] = Enter(MEMBERS[number % 10], "op", f"n{number}", *terms, Duration.DAY, "", None)
            venue.enqueue(recent[number].symbol, recent[number])
            old = recent.pop(number - 2000, None)
            if old and store.state.directory.blotters[old.link].find(old.client_id).left:
                venue.enqueue(
                    old.symbol, Cancel(old.link, "op", f"c{number}", old.symbol, old.side, old.client_id, "")
                )
                sent += 1
        sent += A_ROUND
        venue.settle()
        venue.advance(START + (7 * HOUR if sent >= requests else 5 * HOUR * sent // requests // 1000 * 1000))
        store.journal.append(venue.close_round(store.journal.position))
    print(
        f"{sent:,} requests, {store.state.tape.trades:,} trades, {store.journal.position >> 20} MiB",
        flush=True,
    )
    store.close(with_snapshot=False)


def measure(words: list[str], data: Path) -> float:
    line = [sys.executable, "-m", "remate", *words, "--data", str(data)]
    with subprocess.Popen(line, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(words)} failed")
    megabytes = usage.ru_maxrss * 1024 / 1e6
    print(f"  {usage.ru_utime + usage.ru_stime:6.1f} s {megabytes:6.0f} MB  {' '.join(words)}", flush=True)
    return megabytes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, nargs="+", default=[100_000, 400_000])
    worst = 0.0
    for requests in parser.parse_args().requests:
        with tempfile.TemporaryDirectory() as folder:
            # In a process of its own, as a child's peak memory starts from its parent's.
            writer = multiprocessing.Process(target=write_journal, args=(Path(folder), requests))
            writer.start()
            writer.join()
            worst = max(worst, *(measure(words, Path(folder)) for words in BOUNDED))
            for words in WITH_STATE:
                measure(words, Path(folder))
    return int(worst > BOUND_MB)


if __name__ == "__main__":
    sys.exit(main())
