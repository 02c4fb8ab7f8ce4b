"""Remate beside a C++ venue on QuickFIX, in turns, so that both meet the same machine.

Run `make bench`, or `python benchmarks/compare.py` on a compiled install. It needs Linux, two cores, gcc, g++
and the QuickFIX library (Debian's libquickfix-dev).
"""

import argparse
import os
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from statistics import median

from rig import CORES, Result, build, drive, exchange, free_port

from remate.client.private.files import Tables

NOT_SYNCED = {"journal": {"sync": "never"}}


def baseline(store: str, *options: object) -> Result:
    compiler = ["g++", "-std=c++14", "-Wno-deprecated", f"-D{store}"]
    program, port = (
        build(f"baseline-{store}", compiler, "baseline.cpp", "-lquickfix", "-lpthread"),
        free_port(),
    )
    with tempfile.TemporaryDirectory() as folder:
        venue = subprocess.Popen([program, str(port), folder, "L0", "L1"], stdout=subprocess.PIPE)
        try:
            next(iter(venue.stdout or ()))
            return drive(port, ["none", "none"], 2, 4, *options)
        finally:
            venue.kill()
            venue.wait()


def remate(settings: Tables, *options: object) -> Result:
    with exchange(settings) as running:
        return running.drive(*options)


VENUES: dict[str, Callable[..., Result]] = {
    "baseline, file store": partial(baseline, "IN_FILES"),
    "baseline, memory store": partial(baseline, "IN_MEMORY"),
    "Remate, synced": partial(remate, {}),
    "Remate, not synced": partial(remate, NOT_SYNCED),
    "Remate, not synced, busy poll": partial(remate, NOT_SYNCED | {"network": {"busy_poll": True}}),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=100_000)
    parser.add_argument("--turns", type=int, default=3)
    options = parser.parse_args()
    rates: dict[str, list[float]] = {name: [] for name in VENUES}
    delays: dict[str, list[float]] = {name: [] for name in VENUES}
    for _ in range(options.turns):
        for name, venue in VENUES.items():
            os.sched_setaffinity(0, CORES)
            rates[name].append(venue("--orders", options.requests)["requests_per_s"])
            os.sched_setaffinity(0, CORES[:1])  # the driver spins, so the venue must stay off its core
            delays[name].append(venue("--orders", options.requests // 20, "--mode", "pingpong")["p50_us"])
    print(f"{'':32}{'requests/s':>12}{'ratio':>8}{'ping-pong p50, µs':>20}{'ratio':>8}")
    first = next(iter(VENUES))
    for name in VENUES:
        faster = median(own / base for own, base in zip(rates[name], rates[first], strict=True))
        slower = median(own / base for own, base in zip(delays[name], delays[first], strict=True))
        print(f"{name:32}{median(rates[name]):12,.0f}{faster:8.2f}{median(delays[name]):20.1f}{slower:8.2f}")


if __name__ == "__main__":
    main()
