import random

import pytest

from support.market import AMX
from support.mirror import Mirror
from support.peer import BUY, SELL, new_id

EVERYTHING = "01245789B"


def burst(peer, dice, ids):
    """A round of several requests, some of them refused."""
    messages = []
    for _ in range(dice.randint(1, 12)):
        side = dice.choice([BUY, SELL])
        price = (2000 + dice.randint(-8, 2) * (1 if side == BUY else -1)) / 100
        fields = peer.order_fields(
            side, dice.choice([10, 100, 300]), f"{price:.2f}", tags={59: dice.choice("0003")}
        )
        kind = dice.choice("DDDDFG") if ids[side] else "D"
        messages.append(
            peer.encode(kind, fields | ({} if kind == "D" else {41: dice.choice(ids[side][-9:])}))
        )
        ids[side].append(fields[11])
    if dice.random() < 0.03:
        messages.append(peer.encode("q", {11: new_id(), 530: 7, 60: fields[60]}))
    peer.write(b"".join(messages))


@pytest.mark.parametrize("seed", range(6))
def test_summed_increments_equal_a_fresh_snapshot(x, seed):
    dice, ids = random.Random(seed), {BUY: [], SELL: []}
    mirrors = [Mirror(x.gama, EVERYTHING, AMX), Mirror(x.gama, "01", AMX, 1), Mirror(x.ops, "1", AMX, 3)]
    for step in range(80):
        burst(x.alfa, dice, ids)
        if step == 30:
            mirrors += [Mirror(x.beta, EVERYTHING, AMX), Mirror(x.beta, "019", AMX, 2, [(265, 0)])]
        for mirror in mirrors:
            mirror.check()
    x.alfa.sync()
    bought = [m.pick(527, 32, 31) for m in x.alfa.seen if m.pick(150, 54) == ("F", BUY)]
    assert len(bought) > 20
    assert [(trade[278], trade[271], trade[270]) for trade in mirrors[0].trades] == bought


def test_a_subscription_made_in_mid_round_misses_and_repeats_nothing(x):
    early = Mirror(x.gama, "0", AMX)
    x.alfa.feed(x.alfa.encode("D", x.alfa.order_fields(BUY, 100, "20.00")))
    late = Mirror(x.beta, "0", AMX)
    x.alfa.order(BUY, 50, "20.00")
    early.check()
    late.check()
    assert late.picture == {("0", "20.00"): ("20.00", "150", "2")}


def test_a_large_change_comes_in_several_messages(x):
    mirror = Mirror(x.gama, "0", AMX)
    orders = [x.alfa.order_fields(BUY, 1, f"{17 + cents / 100:.2f}") for cents in range(250)]
    x.alfa.write(b"".join(x.alfa.encode("D", order) for order in orders))
    assert [m[268] for m in x.gama.sync()] == ["100", "100", "50"]
    mirror.check()


def test_unsubscribing_or_logging_out_ends_the_increments(x):
    first, _, stays = Mirror(x.gama, "0", AMX), Mirror(x.beta, "0", AMX), Mirror(x.ops, "0", AMX)
    assert x.gama.ask("V", {262: first.request_id, 263: 2}) == []
    x.beta.logout()
    x.alfa.order(BUY, 100, "20.00")
    assert (x.gama.sync(), x.beta.sync()) == ([], [])
    stays.check()
