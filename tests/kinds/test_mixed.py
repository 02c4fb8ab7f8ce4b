"""What must hold after every step of a seeded run, judged from members' reports and public data."""

import os
import random
from collections import Counter
from decimal import Decimal

import pytest

from support.disk import image
from support.mirror import Mirror
from support.mixer import MARKET, SYMBOLS, TRADERS, Mixer
from support.peer import BUY

SEEDS = range(int(os.environ.get("REMATE_TEST_SEEDS", "3")))
STEPS = 400
# What varies from run to run: the length and checksum, and the test peers' own markers.
UNSTABLE = (9, 10, 112, 164)


def sign(report):
    return 1 if report[54] == BUY else -1


def is_unpegged(report):
    """Whether it rests in the lit book at its own price."""
    return report[40] in "2K" and not report[548]


def is_pegged(report):
    return report[18] in ("R", "R 6", "P")


def step_ticks(price, ticks):
    for _ in range(abs(ticks)):
        is_small = price < 1 if ticks > 0 else price <= 1
        price += Decimal("0.001" if is_small else "0.01") * (1 if ticks > 0 else -1)
    return price


class Ledger:
    def __init__(self, x):
        self._x, self._read, self._filled = x, Counter(), Counter()
        self._undone, self.open, self.traded = Counter(), {}, 0

    def check(self):
        before, sides, fills = dict(self.open), {}, []
        for name in TRADERS:
            peer = self._x.link(name)
            peer.read_all()
            for report in peer.seen[self._read[name] :]:
                if report[35] == "8" and report[150] != "8":
                    self._take(report)
                    fills += [report] * (report[150] == "F")
            self._read[name] = len(peer.seen)
        for fill in fills:
            sides.setdefault(fill.pick(527, 55, 32, 31), []).append(sign(fill))
            assert not fill[44] or (Decimal(fill[44]) - Decimal(fill[31])) * sign(fill) >= 0, fill
            self._check_priority(fill, before)
        assert all(sorted(pair) == [-1, 1] for pair in sides.values()), "bought must equal sold"
        self.traded += len(sides)

    def _take(self, report):
        (self._undone if report[150] == "H" else self._filled)[report[37]] += int(report[32] or 0)
        entered, filled, left = map(int, report.pick(38, 14, 151))
        filled += self._undone[report[37]]
        assert filled == self._filled[report[37]], report
        assert report[150] in "0H" or report[37] in self.open, report
        cancelled = entered - filled if report[39] in "4C" else 0
        assert filled + left + cancelled == entered, report
        self.open[report[37]] = report
        if not left:
            del self.open[report[37]]

    def _check_priority(self, fill, before):
        """No order that waited throughout had a better price, or the same price and an earlier folio."""
        if fill[851] != "1" and not (fill.code or "").startswith("auction"):
            return
        price = Decimal(fill[839] or fill[44])
        for order_id, rival in self.open.items():
            has_waited = order_id in before and before[order_id][198] == rival[198] and order_id != fill[37]
            if has_waited and is_unpegged(rival) and (rival[55], sign(rival)) == (fill[55], sign(fill)):
                lead = (Decimal(rival[44]) - price) * sign(fill)
                assert lead < 0 or (lead == 0 and (rival[111] or int(rival[198]) > int(fill[198]))), (
                    fill,
                    rival,
                )


def check_depth(orders, prices, picture):
    """Each level counts its lit orders, and shows no more of an iceberg than it may."""
    levels = {}
    for order in orders:
        if is_unpegged(order) or is_pegged(order):
            levels.setdefault(("0" if sign(order) > 0 else "1", prices[order[37]]), []).append(order)
    shown = {(kind, Decimal(price)): value for (kind, price), value in picture.items() if kind in "01"}
    assert shown.keys() == levels.keys()
    for key, level in levels.items():
        least = sum(1 if order[111] else int(order[151]) for order in level)
        most = sum(min(int(order[111] or order[151]), int(order[151])) for order in level)
        assert least <= int(shown[key][1]) <= most
        assert int(shown[key][2]) == len(level)


def check_continuous(orders, prices, facts):
    def best(way, fits):
        ranks = [prices[order[37]] * way for order in orders if sign(order) == way and fits(order)]
        return max(ranks) * way if ranks else None

    tops = {way: best(way, lambda order: is_unpegged(order) or is_pegged(order)) for way in (1, -1)}
    assert None in tops.values() or tops[1] < tops[-1], "the book is crossed"
    for peg in filter(is_pegged, orders):
        way = sign(peg)
        anchor = best(-way if peg[211] else way, is_unpegged)
        bounds = [peg[44], anchor and step_ticks(anchor, int(peg[211] or 0))]
        bounds += [tops[-way] and step_ticks(tops[-way], -way)]
        bounds += [facts.get(f"{kind}_{'high' if way > 0 else 'low'}") for kind in ("static", "dynamic")]
        assert prices[peg[37]] * way == min(Decimal(bound) * way for bound in bounds if bound), (peg, bounds)


@pytest.mark.parametrize("seed", SEEDS)
def test_quantities_limits_priority_pegs_and_public_data_hold_at_every_step(launch, seed):
    x = launch(**MARKET)
    mixer, ledger = Mixer(x, seed), Ledger(x)
    mirrors = {symbol: Mirror(x.link("GAMA2"), "01245789AB", symbol) for symbol in SYMBOLS}
    ledger.check()
    for _ in range(STEPS):
        mixer.step()
        ledger.check()
        for symbol, mirror in mirrors.items():
            mirror.check()
            held = x.state.market.instruments[symbol].orders()
            orders = [order for order in ledger.open.values() if order[55] == symbol]
            assert {str(order.id): str(order.left) for order in held} == {m[37]: m[151] for m in orders}
            prices = {str(order.id): Decimal(order.price) / 10_000 for order in held}
            check_depth(orders, prices, mirror.picture)
            facts = x.ops.command("show", what="symbols", symbol=symbol)
            if facts["phase"] == "continuous":
                check_continuous(orders, prices, facts)
    published = Counter(entry[279] for mirror in mirrors.values() for entry in mirror.trades)
    assert published["0"] == ledger.traded > 10
    assert published["2"] * 2 == sum(m[150] == "H" for name in TRADERS for m in x.link(name).seen) > 0


@pytest.mark.parametrize("seed", SEEDS)
def test_a_twin_that_is_killed_or_snapshotted_anywhere_sends_the_same_messages(launch, seed):
    def transcript(is_restarted):
        x, dice = launch(**MARKET), random.Random(seed)
        mixer = Mixer(x, seed + 1000)
        for _ in range(STEPS):
            mixer.step()
            is_paused, with_snapshot = dice.random() < 0.05, dice.random() < 0.7
            for peer in x.peers.values():
                peer.read_all()
                if is_paused and not is_restarted:
                    peer.close()
            if is_paused and is_restarted:
                x.kill(with_snapshot)
                x.start()
        said = [[f for f in m.fields if f[0] not in UNSTABLE] for p in x.peers.values() for m in p.seen]
        return [*said, *image(x)["instruments"]]

    for restarted, steady in zip(transcript(is_restarted=True), transcript(is_restarted=False), strict=True):
        assert restarted == steady
