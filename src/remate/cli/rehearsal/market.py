"""A throwaway exchange on three NATS servers, with a primary and a standby."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from remate.cli.rehearsal.cluster import Nats, Node
from remate.config.passwords import random_password

SYMBOLS = ("AMX B", "ALPEK A", "LAB B", "VOLAR A")
MEMBERS = ("ALFA", "BETA")
_CLOCK = ["--at", "2026-12-21T09:00:00"]  # a Monday, in continuous trading


class LocalMarket(NamedTuple):
    """Each member has one operator and one link, as alfa-op and ALFA1. Every symbol closed at 20.00."""

    nats: Nats
    primary: Node
    standby: Node
    password: str


@contextmanager
def local_market() -> Iterator[LocalMarket]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="remate-")))
        nats, password = Nats(folder), random_password()
        stack.callback(nats.kill)
        config, nodes = _write_files(folder, nats.urls), []
        for name, status in (("first", "ok"), ("second", "standby")):
            nodes.append(Node(config, folder / name, _CLOCK, {"REMATE_PASSWORD": password}))
            stack.callback(nodes[-1].kill)
            nodes[-1].wait_until(status)
        yield LocalMarket(nats, nodes[0], nodes[1], password)


def _write_files(folder: Path, urls: list[str]) -> Path:
    rows = "".join(f"{symbol},share,20.00,high\n" for symbol in SYMBOLS)
    (folder / "listings.csv").write_text(f"symbol,kind,close,liquidity\n{rows}")
    text = f"[access]\nchange_first_password = false\n[journal]\nnats = {json.dumps(urls)}\n"
    for member in MEMBERS:
        text += f'[[members]]\nid = "{member}"\n'
        text += f'[[operators]]\nname = "{member.lower()}-op"\nmember = "{member}"\n'
        text += 'password_env = "REMATE_PASSWORD"\n'
        text += f'[[links]]\ncomp_id = "{member}1"\nmember = "{member}"\nmessages_per_second = 0\n'
    config = folder / "exchange.toml"
    config.write_text(text)
    return config
