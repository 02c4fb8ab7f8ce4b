import asyncio
import time
from collections import Counter

import pytest

from remate.config.load import load_configuration
from remate.engine.register.rows import seal, unseal
from remate.server import opening
from remate.server.rounds import Rounds
from remate.server.storage import folder, journal, recovery, store
from simulation.world import LISTINGS, SETTINGS, World
from support.market import TestExchange


@pytest.fixture(scope="module")
def simulate(tmp_path_factory):
    files = TestExchange(tmp_path_factory.mktemp("market"), listings=LISTINGS, **SETTINGS).folder
    configuration = load_configuration(files / "exchange.toml")

    def simulate(seed):
        escaped = []
        try:
            with asyncio.Runner() as runner, pytest.MonkeyPatch.context() as patch:
                patch.setattr(opening.secrets, "randbits", lambda _: seed)
                runner.get_loop().set_exception_handler(lambda _, context: escaped.append(context))
                world = runner.run(World(configuration, seed).run())
            assert escaped == []
        except Exception as error:
            error.add_note(f"Seed {seed} failed. Repeat it: pytest tests/simulation -k seeds --seeds {seed}")
            raise
        return world

    return simulate


@pytest.mark.timeout(0)
def test_nothing_acknowledged_is_lost_or_repeated_over_many_seeds(simulate, pytestconfig):
    first, _, last = pytestconfig.getoption("seeds").partition("-")
    seeds, tally, start = range(int(first), int(last or first) + 1), Counter(), time.process_time()
    for count, seed in enumerate(seeds, 1):
        tally += simulate(seed).tally
        if count % 500 == 0 or seed == seeds[-1]:
            print(
                f"\n{count} seeds, {time.process_time() - start:.0f} s of CPU:", dict(sorted(tally.items()))
            )
    if len(seeds) >= 20:
        assert {"stops by crash", "stops by full", "stops by io", "torn writes"} <= set(tally)
        assert {"links stalled", "links dropped", "links half-open"} <= set(tally)
        assert {"auction trades", "continuous trades", "futures trades", "close-out fills"} <= set(tally)
        assert {"resent by members", "resent by the exchange"} <= set(tally)


def test_a_seed_writes_the_same_journal_every_time(simulate):
    assert simulate(1).chain == simulate(1).chain != simulate(2).chain


def releasing_before_the_sync(patch):
    def begin(self, work, begin=Rounds.begin):
        def append(round_, append=self.store.journal.append):
            for outlet, release in self.receivers.items():
                if (
                    not outlet.is_ready and not release.__self__._is_congested
                ):  # others would read the journal
                    release()
            append(round_)

        self.store.journal.append = append
        begin(self, work)

    patch.setattr(Rounds, "begin", begin)


def never_syncing_a_round(patch):
    patch.setattr(store, "Journal", lambda *arguments: journal.Journal(*arguments[:-1], False))


def never_syncing_a_folder(patch):
    for module in (folder, journal):
        patch.setattr(module, "sync_path", lambda path, sync=folder.sync_path: path.suffix and sync(path))


def keeping_a_torn_tail(patch):
    patch.setattr(recovery, "_cut_off", lambda *_: None)


def forgetting_the_last_message_received(patch):
    def recover(folder):
        recovered = recovery.recover(folder)
        if link := recovered.state.directory.links.get("BETA1"):
            link.next_in = max(link.next_in - 1, 1)
        return recovered

    patch.setattr(store, "recover", recover)


def leaving_an_order_out_of_a_snapshot(patch):
    def capture(state, capture=store.capture):
        image = capture(state)
        first, stop = image.instruments[0].book
        for at in range(first, stop):
            image.pages[at] = seal(unseal(image.pages[at])[:-1])
        return image

    patch.setattr(store, "capture", capture)


@pytest.mark.parametrize(
    "plant",
    [
        releasing_before_the_sync,
        never_syncing_a_round,
        never_syncing_a_folder,
        keeping_a_torn_tail,
        forgetting_the_last_message_received,
        leaving_an_order_out_of_a_snapshot,
    ],
)
def test_a_planted_fault_is_caught_and_its_seed_named(simulate, monkeypatch, plant):
    plant(monkeypatch)
    with pytest.raises(AssertionError, match=r"Seed \d+ failed"):
        list(map(simulate, range(24)))
