"""Seeded runs that mix orders, clock moves and staff commands."""

import random
from decimal import Decimal

import pytest

from remate.engine.times import SECOND, show_time
from support.disk import image
from support.market import AMX, DAY
from support.mirror import Mirror
from support.peer import BUY, SELL
from support.trading_day import BOLSA

SYMBOLS = (AMX, BOLSA, "AMX A")
MARKET = {
    "at": f"{DAY}T07:45:00",
    "listings": "symbol,kind,close,liquidity,index_shares\n"
    "AMX B,share,20,high,1000\nBOLSA A,cpo,1.00,,5000\nAMX A,share,20,,\n",
    "auctions": {"random_end_seconds": 20, "random_seed": 7, "scheme_seconds": 600},
}
TRADERS = ("ALFA1", "BETA1")
PHASES = {
    *("closed", "cancel-only", "opening-auction", "continuous", "volatility-auction"),
    *("resumption-auction", "auction", "suspended", "after-close"),
}
# What varies from run to run: the length and checksum, and the test peers' own markers.
UNSTABLE = (9, 10, 112, 164)


def show(x, symbol):
    return x.ops.command("show", what="symbols", symbol=symbol)


def command(x, dice):
    symbol, scheme = dice.choice(SYMBOLS), dice.choice(["auction", "continuous"])
    soon = show_time(x.state.tape.now + dice.randrange(60, 3600) * SECOND)
    verb, names = dice.choice(
        [
            ("suspend", {"symbol": symbol, "reason": dice.choice(["review", "financial-information"])}),
            *[("resume", {"symbol": name, "scheme": scheme}) for name in SYMBOLS],
            ("suspend-session", {"reason": "force-majeure"}),
            *[("resume-session", {"scheme": scheme})] * 4,
            ("call-auction", {"symbol": symbol}),
            ("set-scheme", {"symbol": symbol, "scheme": dice.choice([scheme, "continuous"])}),
            ("set-range", {"symbol": symbol, "static": dice.choice([2, 30]), "dynamic": 3, "until": soon}),
            ("cancel-orders", {"symbol": symbol, "member": "ALFA"}),
            ("set-hours", {"kind": "cpo", dice.choice(["open", "close"]): soon[11:16]}),
            ("defer-start", {"to": soon[11:16]}),
        ]
    )
    x.ops.try_command(verb, **names)


def move_clock(x, dice):
    now = x.state.tape.now
    if dice.random() < 0.3 or x.ops.command("show")["phase"] == "closed":
        now = max(now, x.state.next_due)
    else:
        now += dice.choice([1, 30, 120, 300, 7200]) * SECOND
    x.ops.command("set-clock", to=show_time(now + SECOND))


def request(x, dice, step, entered):
    """Sends one request, and returns how many continuous trades it made, all inside the ranges."""
    peer, symbol = x.link(dice.choice(TRADERS)), dice.choice(SYMBOLS)
    own, tags = entered.setdefault(peer.comp_id, []), {11: f"n{step}"}
    former = own.pop(dice.randrange(len(own))) if own and dice.random() < 0.25 else None
    facts, read = show(x, former[55] if former else symbol), len(peer.seen)
    price = Decimal(facts["reference"]) * Decimal(1 + dice.gauss(0, dice.choice([0.01, 0.01, 0.01, 0.08])))
    price = round(price, 3 if price < 1 else 2)
    if former is None:
        tags[59] = dice.choice([0, 0, 0, 0, 3, 4])
        answer = peer.try_order(dice.choice([BUY, SELL]), dice.randrange(50, 400), price, symbol, tags)
    else:
        answer = (
            peer.cancel(former, tags) if dice.random() < 0.5 else peer.replace(former, tags | {44: price})
        )
    own[:] = [*own, answer][-6:] if answer[150] in ("0", "5") else own
    taken = [Decimal(m[31]) for m in peer.seen[read:] if m[851] == "2"]
    for price in taken:
        assert facts["phase"] == "continuous"
        for kind in ("static", "dynamic"):
            assert Decimal(facts[f"{kind}_low"]) <= price <= Decimal(facts[f"{kind}_high"])
    return len(taken)


def run(x, seed, steps):
    """Yields the number of continuous trades after each step."""
    dice, entered, trades = random.Random(seed), {}, 0
    for step in range(steps):
        draw = dice.random()
        if draw < 0.2 or x.ops.command("show")["phase"] == "closed":
            move_clock(x, dice)
        elif draw < 0.3:
            command(x, dice)
        else:
            trades += request(x, dice, step, entered)
        yield trades


@pytest.mark.parametrize("seed", range(3))
def test_no_continuous_trade_is_outside_a_range_and_no_continuous_book_is_crossed(launch, seed):
    x = launch(**MARKET)
    mirrors = {symbol: Mirror(x.link("GAMA2"), "012345789AB", symbol) for symbol in (*SYMBOLS, "IPC")}
    counts = []
    for trades in run(x, seed, 600):
        counts.append(trades)
        symbol = SYMBOLS[len(counts) % 3]
        mirrors["IPC"].check()
        mirrors[symbol].check()
        bids, asks = ([Decimal(p) for kind, p in mirrors[symbol].picture if kind == side] for side in "01")
        if bids and asks and show(x, symbol)["phase"] == "continuous":
            assert max(bids) < min(asks)
    assert counts[-1] > 5


@pytest.mark.parametrize("with_snapshot", [False, True])
def test_a_restart_in_any_phase_changes_no_message(launch, with_snapshot):
    def transcript(x, pause):
        paused_in = set()
        for step, _ in enumerate(run(x, 1, 400)):
            phases = {row["phase"] for row in x.ops.command("show", what="symbols")["symbols"]}
            if step % 40 == 0 or not phases <= paused_in:
                paused_in |= phases
                for peer in x.peers.values():
                    peer.read_all()
                pause(x)
        assert paused_in == PHASES
        said = [[f for f in m.fields if f[0] not in UNSTABLE] for p in x.peers.values() for m in p.seen]
        state = image(x)
        del state["day"]["seed"]  # drawn for each data folder, and unused beside random_seed
        for link in state["links"]:
            del link["firsts"], link["positions"]
        return {"said": said} | state

    def hang_up(x):
        for peer in x.peers.values():
            peer.close()

    def restart(x):
        x.kill(with_snapshot)
        x.start()

    assert transcript(launch(**MARKET), restart) == transcript(launch(**MARKET), hang_up)
