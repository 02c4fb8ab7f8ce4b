"""What open console pages cost in throughput.

Run `python benchmarks/console.py`. It puts the load of `remate bench` on fresh private exchanges, with no
pages and with twenty in turn. Another process holds the pages' WebSockets and reads all that they are sent:
eight boards, ten symbols and two of staff's pages. The status is 1 if the median cost is over the bound.
"""

import argparse
import asyncio
import multiprocessing
import statistics
import sys
import time
from contextlib import contextmanager, nullcontext

import aiohttp

from remate.cli.main import describe_build
from remate.client.load.driver import Pace
from remate.client.load.run import private_target, run_load

BOUND = 0.10
EVERY_PAGE = ["session", "listings"]
PUBLIC = [
    *[["board:0", "totals", "index", "notices"]] * 8,
    *[[f"symbol:LOAD{n} A", f"chart:LOAD{n} A", "notices"] for n in range(1, 11)],
]
STAFF = [["parties", "links"], ["parties", "clearing", "case:0"]]


async def hold_pages(url, login, ready, updates):
    async def open_page(panels, *token):
        socket = await http.ws_connect("/live", protocols=["remate", *token])
        await socket.send_json({"panels": EVERY_PAGE + panels})
        await socket.receive_json()
        return socket

    async def read(socket):
        async for _ in socket:
            updates.value += 1

    jar = aiohttp.CookieJar(unsafe=True)
    async with aiohttp.ClientSession(url, headers={"Origin": url}, cookie_jar=jar) as http:
        answer = await http.post("/api/login", json={"operator": login.username, "password": login.password})
        token = (await answer.json())["token"]
        opening = [*map(open_page, PUBLIC), *(open_page(panels, token) for panels in STAFF)]
        sockets = await asyncio.gather(*opening)
        ready.set()
        await asyncio.wait(
            [asyncio.create_task(read(each)) for each in sockets], return_when="FIRST_COMPLETED"
        )


def watch(*arguments):
    asyncio.run(hold_pages(*arguments))


@contextmanager
def open_pages(exchange, updates):
    ready = multiprocessing.Event()
    process = multiprocessing.Process(
        target=watch, args=(exchange.http_url, exchange.login("OPS1"), ready, updates)
    )
    process.start()
    try:
        if not ready.wait(30):
            sys.exit("The pages did not open.")
        yield
        if not process.is_alive():
            sys.exit("A page was closed during the run.")
    finally:
        process.kill()


def measure(options, has_pages):
    updates, counts = multiprocessing.RawValue("q"), []

    def note_progress(*_):
        counts.append((time.monotonic(), updates.value))

    with (
        private_target(8, 40, 1, options.sync, None) as target,
        open_pages(target.private, updates) if has_pages else nullcontext(),
    ):
        result = run_load(target, options.requests, Pace(None), 1, 10, note_progress)
    if result.problems:
        sys.exit("\n".join(result.problems))
    pages = len(PUBLIC + STAFF) * has_pages
    (start, first), (end, last) = counts[0], counts[-1]
    refresh = (last - first) / (pages or 1) / (end - start or 1)
    line = f"{pages:2} pages: {result.per_second:7,} requests a second, {refresh:.1f} updates a page a second"
    print(line, *result.warnings, sep="\n    ")
    return result.per_second


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=300_000)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--sync", choices=["always", "never"], default="always")
    options = parser.parse_args()
    print(f"Remate, {describe_build()}, sync {options.sync}")
    pairs = [(measure(options, False), measure(options, True)) for _ in range(options.runs)]
    without, with_pages = (statistics.median(rates) for rates in zip(*pairs, strict=True))
    cost = 1 - with_pages / without
    print(
        f"Medians: {without:,.0f} and {with_pages:,.0f}. The pages cost {cost:.1%}; the bound is {BOUND:.0%}."
    )
    return cost > BOUND


if __name__ == "__main__":
    sys.exit(main())
