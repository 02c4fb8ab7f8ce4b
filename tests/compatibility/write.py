"""Writes the present format's fixture: PYTHONPATH=tests python -m compatibility.write

A released format's fixture is never written again.
"""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

import msgspec

from compatibility.story import MARKET, live_a_day
from remate.engine.events import TradeKind
from remate.engine.orders.order import Duration
from remate.engine.orders.style import Style
from remate.engine.orders.terms import PLAIN
from remate.gateway.stored.facts import Fact, TradeFact
from remate.gateway.stored.records import Command, Enter, Round
from remate.server.storage.folder import FORMAT
from support.disk import files, frames, image
from support.memory import MemoryExchange

TARGET = Path(__file__).with_name(f"format-{FORMAT}")


def left_out(rounds):
    items = [item for round_ in rounds for item in (*round_.commands, *round_.facts)]
    orders = [item for item in items if isinstance(item, Enter)]
    found = {type(item) for item in items} | {item.kind for item in items if isinstance(item, TradeFact)}
    found |= {order.duration for order in orders} | {(order.terms or PLAIN).style for order in orders}
    return {*get_args(Command), *get_args(Fact), *TradeKind, *Duration, *Style} - {Style.REPORTED} - found


def write(x):
    """The snapshot is of the second day, with a night behind it. The third is only in the journal."""
    live_a_day(x.start(), "2026-12-21")
    live_a_day(x, "2026-12-22")
    x.stop()
    live_a_day(x.start(), "2026-12-23")
    rounds = [msgspec.msgpack.decode(frame.payload, type=Round) for frame in frames(x)]
    assert not left_out(rounds), f"add these to story.py: {left_out(rounds)}"
    shutil.rmtree(TARGET, ignore_errors=True)
    shutil.copytree(x.data, TARGET / "data", ignore=shutil.ignore_patterns("lock"))
    assert not any(bytes(x.folder.parent) in content for content in files(x).values())
    for name in ("exchange.toml", "listings.csv"):
        shutil.copy(x.folder / name, TARGET)
    (TARGET / "state.json").write_bytes(msgspec.json.encode(image(x)) + b"\n")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        write(MemoryExchange(Path(folder, "exchange"), **MARKET))
