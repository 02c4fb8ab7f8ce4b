"""How long the exchange itself stops for collections, snapshots and a resend, with a million orders resting.

Run `python benchmarks/pauses.py` on a compiled install. It counts this thread's processor time, so a busy
host or a slow disk does not hide the answer. The status is 1 if a pause passes the bound.
"""

import gc
import os
import sys
import time
from collections.abc import Callable
from functools import partial

from rig import exchange, symbol_names

from remate.config.settings import JournalSettings
from remate.engine.orders.order import Duration, Side
from remate.gateway.session.outlet import Replay
from remate.gateway.stored.records import Cancel, Enter
from remate.gateway.venue import Venue
from remate.server import garbage
from remate.server.storage.folder import Folder
from remate.server.storage.store import Store

BOUND_MS = 10
ROUNDS = 20_000
ORDERS_A_ROUND = 10


def milliseconds(work: Callable[[], object]) -> float:
    began = time.thread_time()
    work()
    return (time.thread_time() - began) * 1000


def trade(venue: Venue, store: Store, number: int) -> None:
    for place, symbol in enumerate((symbol_names(4) * ORDERS_A_ROUND)[:ORDERS_A_ROUND]):
        name = f"{number}-{place}"
        venue.enqueue(symbol, Enter("L0", "op", name, symbol, Side.BUY, 100, 199_000, Duration.DAY, "", None))
        venue.enqueue(symbol, Cancel("L0", "op", f"{name}c", symbol, Side.BUY, name, ""))
    store.journal.append(venue.close_round(store.journal.position))


def measure(store: Store) -> dict[str, float]:
    venue, link = Venue(store.state, True, lambda lane: None), store.state.directory.links["L1"]
    garbage.spare_the_old()
    longest: dict[str, float] = {}
    forks: list[None] = []
    os.register_at_fork(after_in_parent=lambda: forks.append(None))
    resend = Replay(link.history, 1, link.next_out - 1, link.new_writer())
    for number in range(ROUNDS):
        pauses = {"a round of 20 requests": milliseconds(partial(trade, venue, store, number))}
        tending = milliseconds(store.tend)
        pauses["starting a snapshot" if forks else "a collection"] = tending
        forks.clear()
        if not resend.is_done:
            pauses["a piece of a resend"] = milliseconds(partial(resend.read, store.journal.read_batches, 0))
        longest |= {name: max(pause, longest.get(name, 0)) for name, pause in pauses.items()}
    return longest


def main() -> int:
    with exchange({"journal": {"sync": "never"}}) as running:
        running.drive("--rest", "--orders", 1_000_000)
        running.process.child.terminate()
        running.process.child.wait()
        gc.disable()
        (journal,) = running.folder.glob("*/journal")
        store = Store(Folder(journal.parent), JournalSettings(sync="never", snapshot_megabytes=16))
        longest = measure(store)
        store.close(with_snapshot=False)
    for name, pause in longest.items():
        print(f"{name}: at most {pause:.1f} ms")
    return int(max(longest.values()) > BOUND_MS)


if __name__ == "__main__":
    sys.exit(main())
