import random
from decimal import Decimal

import pytest

from remate.engine.prices import MAX_PRICE, MAX_QUANTITY, PESO
from remate.engine.times import SECOND
from remate.server.storage import journal
from support.disk import image, snapshots
from support.market import AMX
from support.peer import BUY, SELL
from support.wire import stamp

LINKS = ("ALFA1", "ALFA2", "BETA1")
CLOSES = {AMX: 20, "BOLSA A": 40}
# What varies from run to run: the length and checksum, and the test peers' own markers.
UNSTABLE = (9, 10, 112, 164)


def request(dice, peer, step, entered):
    """A random request, now and then with a spent id or a price off the tick."""
    symbol, side = dice.choice(list(CLOSES)), dice.choice([BUY, SELL])
    kind = dice.choices(["D", "G", "F", "H", "AF", "q"], [12, 4, 3, 1, 1, 0.4])[0] if entered else "D"
    own = f"n{step if dice.random() < 0.95 else dice.randrange(step + 1)}"
    if kind in ("AF", "q"):
        return kind, {584: own, 585: 7} if kind == "AF" else {11: own, 530: 7, 60: stamp(peer.now())}
    tags = {11: own, 59: dice.choice([0, 0, 0, 0, 3, 4])}
    if kind != "D":
        tags[41], symbol, side = dice.choice(entered[-8:])
    entered.append((own, symbol, side))
    if kind == "H":
        return kind, {11: tags[41], 55: symbol, 54: side}
    if kind == "F":
        return kind, {41: tags[41], 11: own, 55: symbol, 54: side, 60: stamp(peer.now())}
    price = CLOSES[symbol] + Decimal(dice.choice(["-0.02", "-0.01", "0", "0.01", "0.02", "0.005"]))
    return kind, peer.order_fields(side, dice.randrange(1, 300), price, symbol, tags)


def run_flow(x, seed, pause):
    dice, entered = random.Random(seed), {name: [] for name in LINKS}
    for step in range(300):
        peer = x.link(dice.choice(LINKS))
        peer.feed(peer.encode(*request(dice, peer, step, entered[peer.comp_id])))
        if dice.random() < 0.5:
            continue
        x.commit()
        if dice.random() < 0.03:
            x.venue.advance(x.state.day_end + 9 * 3600 * SECOND)
        if dice.random() < 0.1:
            x.commit()
            for peer in x.peers.values():
                peer.read_all()
            pause()
    x.commit()
    for name in LINKS:
        x.link(name).ask("2", {7: 1, 16: 0})
    said = {
        name: [[f for f in m.fields if f[0] not in UNSTABLE] for m in x.link(name).seen] for name in LINKS
    }
    state = image(x)
    for link in state["links"]:
        del link["firsts"], link["positions"]
    return said, state


@pytest.mark.parametrize("seed", range(4))
def test_kills_and_stops_change_no_report_id_number_or_book(launch, monkeypatch, seed):
    monkeypatch.setattr(journal, "SEGMENT_BYTES", 20_000)
    steady, broken, dice = launch(), launch(), random.Random(seed)

    def hang_up():
        for peer in steady.peers.values():
            peer.close()

    def restart():
        broken.kill(with_snapshot=dice.random() < 0.4)
        broken.start()

    said, state = run_flow(steady, seed, hang_up)
    assert state["tape"]["trades"] > 20
    assert run_flow(broken, seed, restart) == (said, state)
    assert snapshots(broken)


def test_a_snapshot_restores_to_the_same_snapshot_with_values_past_64_bits(launch):
    x = launch(filters={"max_quantity": 0, "max_amount": 0}, ranges={"static_share": 0, "dynamic_high": 0})
    x.trade(MAX_QUANTITY, MAX_PRICE // PESO)
    x.alfa.replace(x.alfa.order(BUY, 100, "20.00"), {38: 50})
    x.alfa.try_order(BUY, 100, "20.001")
    before = image(x)
    x.stop()
    body = snapshots(x)[-1].read_bytes()[44:-32]
    assert image(x.start()) == before
    assert x.state.tape.register.find(1).value == MAX_QUANTITY * MAX_PRICE > 2**64
    x.stop()
    assert snapshots(x)[-1].read_bytes()[44:-32] == body


def test_the_journal_alone_gives_the_times_that_a_snapshot_gave(x):
    x.venue.advance(x.state.tape.now + 60 * SECOND)
    x.stop()
    x.start().trade(100, "20.00")
    before = image(x)
    x.kill()
    snapshots(x)[0].unlink()
    assert image(x.start()) == before


def test_the_two_newest_snapshots_are_kept(x):
    positions = []
    for _ in range(3):
        x.alfa.order(BUY, 100, "20.00")
        positions.append(x.store.journal.position)
        x.stop()
        x.start()
    assert [int(path.stem) for path in snapshots(x)] == positions[1:]
