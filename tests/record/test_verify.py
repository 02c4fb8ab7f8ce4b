import msgspec
import pytest
from msgspec.structs import replace

from remate.gateway.stored.facts import TradeFact
from remate.gateway.stored.records import Enter, Round
from remate.record.archive import read_snapshot
from remate.server.storage import journal
from remate.server.storage.frames import FIRST_CHAIN, next_chain
from remate.server.storage.snapshots import draft_snapshot, write_snapshot
from support import kinds
from support.disk import flip, frames, make_record, segments, snapshots
from support.mixer import MARKET, Mixer
from support.peer import BUY, SELL


def rewrite(x, change):
    """Changes the round of the first trade, and mends every checksum and the chain. Returns its position."""
    chain, records, position = FIRST_CHAIN, [], None
    for frame in frames(x):
        round_ = msgspec.msgpack.decode(frame.payload, type=Round)
        if position is None and any(isinstance(fact, TradeFact) for fact in round_.facts):
            position = frame.position
            change(round_)
        payload = msgspec.msgpack.encode(round_)
        chain = next_chain(chain, payload)
        records.append(make_record(payload, chain))
    segments(x)[0].write_bytes(b"".join(records))
    return position


def change_order(**changes):
    def change(round_):
        round_.commands = [replace(c, **changes) if isinstance(c, Enter) else c for c in round_.commands]

    return change


def change_report(round_):
    round_.batches[0].data = round_.batches[0].data.replace(b"\x0131=20.0", b"\x0131=29.0")


@pytest.mark.parametrize("seed", range(3))
def test_nothing_differs_in_a_mixed_run_with_questions_refusals_and_restarts(launch, read, seed):
    x = launch(**MARKET, links={"BETA1": {"cancel_on_disconnect": True}, "BETA2": {"role": "drop_copy"}})
    mixer = Mixer(x, seed)
    for step in range(300):
        mixer.step()
        if step % 40 == 0:
            kinds.ask_status(x.alfa, x.alfa.try_order(BUY, 1, "20", "NO SUCH"))
            x.ops.try_command("cancel-trade", trade=x.state.tape.trades, reason="system-failure")
            x.ops.try_command("nonsense")
        if step % 90 == 89:
            x.venue.advance(x.state.tape.now + 1000)
            x.commit()
            x.kill(with_snapshot=step > 100)
            x.start()
    assert "2 sound, 2 compared" in read(x, "verify")
    assert "2 sound, 0 compared" in read(x, "verify --replay snapshot")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda round_: setattr(round_.facts[0], "buyer", "GAMA"), "of a fact, the record has"),
        (lambda round_: round_.facts.clear(), "the record has none"),
        (lambda round_: setattr(round_, "digest", 7), "its digest is 7"),
        (change_report, "31=29.00"),
        (change_order(account="another"), "of a report to BETA1"),
        (change_order(symbol="NO SUCH"), "cannot be replayed"),
    ],
)
def test_a_rewritten_record_is_named_though_its_chain_was_mended(x, read, change, words):
    x.trade(100, "20")
    x.trade(100, "20")
    position = rewrite(x, change)
    said = read(x, "verify", 1)
    assert f"(position {position})" in said
    assert words in said
    assert "nothing differs" in read(x, "verify --replay none")


def test_damage_is_found_in_a_segment_that_recovery_no_longer_reads(x, read, monkeypatch):
    monkeypatch.setattr(journal, "SEGMENT_BYTES", 3000)
    for _ in range(5):
        x.trade(100, "20")
    x.stop()
    first = segments(x)[0]
    first.write_bytes(flip(first.read_bytes(), 100))
    x.start()
    assert f"{first}: the journal is damaged: the record at byte 0" in read(x, "verify", 1)


def test_the_loss_of_the_newest_segment_is_found(x, read, monkeypatch):
    monkeypatch.setattr(journal, "SEGMENT_BYTES", 3000)
    x.trade(100, "20")
    segments(x)[-1].unlink()
    assert "is missing" in read(x, "verify", 1)


def test_a_snapshot_that_is_changed_damaged_or_ahead_of_the_journal_is_named(x, read):
    x.alfa.order(SELL, 100, "20")
    x.stop()
    x.start().stop()
    path, newer = snapshots(x)
    older = read_snapshot(path)
    older.image.instruments[0].standing.close += 100
    write_snapshot(draft_snapshot(path.parent, older.position), older.position, older.chain, older.image)
    assert f"{path}: differs from the replayed state in its instruments" in read(x, "verify", 1)
    path.write_bytes(flip(path.read_bytes(), 100))
    assert f"{path}: the snapshot is damaged" in read(x, "verify", 1)
    path.unlink()
    segments(x)[0].write_bytes(segments(x)[0].read_bytes()[: older.position])
    assert f"{newer}: follows no record" in read(x, "verify", 1)
