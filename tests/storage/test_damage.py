import shutil
from hashlib import sha256

import msgspec
import pytest
from msgspec.structs import replace

from remate.gateway.stored.records import LoggedOn, Round
from remate.server.storage import journal
from remate.server.storage.folder import DataError, Folder
from remate.server.storage.frames import next_chain
from support.disk import assert_refused, flip, frames, image, make_record, segments, snapshots
from support.peer import BUY


@pytest.fixture
def rolled(x, monkeypatch):
    """A running exchange whose journal has several segments."""
    monkeypatch.setattr(journal, "SEGMENT_BYTES", 2000)
    for _ in range(20):
        x.alfa.order(BUY, 100, "20.00")
    assert len(segments(x)) > 4
    return x


def rewrite_last(x, change):
    """Changes the last round, with right checksums and a right link."""
    x.alfa.order(BUY, 100, "20.00")
    x.kill()
    (path,), (*_, before, last) = segments(x), frames(x)
    payload = msgspec.msgpack.encode(change(msgspec.msgpack.decode(last.payload, type=Round)))
    record = make_record(payload, next_chain(before.chain, payload))
    path.write_bytes(path.read_bytes()[: last.position] + record)
    return last.position


def test_recovery_and_resends_read_across_segments(rolled):
    sent = [m.pick(34, 11, 17) for m in rolled.alfa.seen if m[35] == "8"]
    before = image(rolled)
    rolled.kill()
    assert image(rolled.start()) == before
    again = rolled.alfa.ask("2", {7: 1, 16: 0})
    assert [m.pick(34, 11, 17) for m in again if m[35] == "8"] == sent


@pytest.mark.parametrize("is_made", [False, True])
def test_a_crash_in_the_middle_of_a_roll_over_loses_nothing(rolled, is_made):
    before, position = image(rolled), rolled.store.journal.position
    rolled.kill()
    new = rolled.data / "journal" / f"{position:020d}.log"
    new.touch()
    if is_made:
        (rolled.data / "head").write_text(new.name)
    assert image(rolled.start()) == before


@pytest.mark.parametrize("index", [0, 2, -1])
def test_a_flipped_byte_is_refused_by_file_and_offset(rolled, index):
    rolled.kill()
    path = segments(rolled)[index]
    path.write_bytes(flip(path.read_bytes(), 50))
    assert_refused(rolled, path, "the record at byte 0 fails its checksum")


@pytest.mark.parametrize("index", [0, 2, -1])
def test_a_removed_segment_is_refused(rolled, index):
    rolled.kill()
    paths = segments(rolled)
    paths[index].unlink()
    assert_refused(rolled, paths[1 if index == 2 else index], "is missing")


def test_a_removed_journal_is_not_taken_for_a_new_exchange(x):
    x.kill()
    shutil.rmtree(x.data / "journal")
    assert_refused(x, "00000000000000000000.log", "is missing")


def test_a_shortened_segment_is_refused(rolled):
    rolled.kill()
    path = segments(rolled)[1]
    path.write_bytes(path.read_bytes()[:-1])
    assert_refused(rolled, path, "does not end where")


def test_swapped_segments_of_one_size_are_refused(x, monkeypatch):
    alfa = x.alfa
    monkeypatch.setattr(journal, "SEGMENT_BYTES", 1)
    for name in "ab":
        alfa.send("1", {112: name})
    x.kill()
    one, other = segments(x)[-2:]
    first, second = one.read_bytes(), other.read_bytes()
    assert len(first) == len(second)
    one.write_bytes(second)
    other.write_bytes(first)
    assert_refused(x, one, "breaks the hash chain")


@pytest.mark.parametrize("is_linked", [False, True])
def test_a_forged_record_with_right_checksums_breaks_the_chain(x, is_linked):
    x.alfa.order(BUY, 100, "20.00")
    x.kill()
    (path,), (*_, before, order, _) = segments(x), frames(x)
    payload, data = order.payload.replace(b"38=100", b"38=900"), path.read_bytes()
    record = make_record(payload, next_chain(before.chain, payload) if is_linked else order.chain)
    path.write_bytes(data[: order.position] + record + data[order.end :])
    assert_refused(x, path, f"byte {order.end if is_linked else order.position} breaks the hash chain")


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda round_: replace(round_, digest=round_.digest + 1), "does not give the events"),
        (lambda round_: replace(round_, commands=[["a later command"]]), "cannot be read"),
        (lambda round_: replace(round_, commands=[LoggedOn("ALFA1", "nobody", "")]), "cannot be replayed"),
    ],
)
def test_a_round_that_replays_differently_is_refused(x, change, fault):
    assert_refused(x, f"position {rewrite_last(x, change)}", fault, "the version of Remate that wrote it")


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("format", b"2\n", "is format 2"),
        ("format", b"\xff", "damaged"),
        ("format", b"9" * 5000, "damaged"),
        ("head", b"\xff", "damaged"),
    ],
    ids=["later", "junk", "huge", "head"],
)
def test_a_marker_that_cannot_be_read_is_refused(x, name, text, fault):
    x.kill()
    (x.data / name).write_bytes(text)
    assert_refused(x, x.data / name, fault)


def test_a_damaged_snapshot_is_refused_and_moving_it_away_mends_it(x):
    x.alfa.order(BUY, 100, "20.00")
    before = image(x)
    x.stop()
    (path,) = snapshots(x)
    data = path.read_bytes()
    for damaged in (*(flip(data, place) for place in (0, 5, 20, 500, len(data) - 1)), data[:-1], b""):
        path.write_bytes(damaged)
        assert_refused(x, path, "fails its checksum")
    path.unlink()
    assert image(x.start()) == before


def test_another_exchange_s_snapshot_is_refused(launch):
    ours, theirs = launch(), launch(at="2026-12-21T10:00:00")
    ours.kill()
    theirs.stop()
    (path,) = snapshots(theirs)
    assert int(path.stem) == frames(ours)[-1].end
    shutil.copy(path, ours.data / "snapshots")
    assert_refused(ours, "lacks the record", path.name, "foreign")


def test_a_renamed_snapshot_is_refused(x):
    x.stop()
    path = snapshots(x)[0].rename(x.data / "snapshots" / f"{10**9:020d}.snapshot")
    assert_refused(x, path, "under another name")


def test_a_snapshot_with_a_later_version_s_field_is_refused(x):
    x.stop()
    (path,) = snapshots(x)
    whole = path.read_bytes()
    end = 52 + int.from_bytes(whole[44:52], "little")
    text = whole[52 : end - 1] + b',"later":1}'
    content = whole[:44] + len(text).to_bytes(8, "little") + text + whole[end:-32]
    path.write_bytes(content + sha256(content).digest())
    assert_refused(x, path, "a later Remate")


@pytest.mark.parametrize("into_the_record", [0, 50])
def test_a_journal_shorter_than_its_snapshot_is_refused(x, into_the_record):
    x.alfa.order(BUY, 100, "20.00")
    x.stop()
    (path,) = segments(x)
    path.write_bytes(path.read_bytes()[: frames(x)[-1].position + into_the_record])
    assert_refused(x, "lacks the record", snapshots(x)[0].name)


def test_damage_that_recovery_does_not_read_is_never_resent(rolled):
    rolled.stop()
    path = segments(rolled)[1]
    path.write_bytes(flip(path.read_bytes(), 50))
    with pytest.raises(DataError, match=f"{path.name}.*fails its checksum"):
        rolled.start().alfa.ask("2", {7: 1, 16: 0})


def test_a_journal_cut_under_a_running_exchange_fails_the_resend_by_name(x):
    x.alfa.order(BUY, 100, "20.00")
    (path,) = segments(x)
    path.write_bytes(path.read_bytes()[: frames(x)[-1].position])
    with pytest.raises(DataError, match="ends before"):
        x.store.journal.read_batches(0, x.store.journal.position)


def test_a_data_folder_that_is_a_file_is_refused(x):
    x.kill()
    x.data = x.folder / "listings.csv"
    assert_refused(x, x.data, "can read and write")


def test_a_folder_is_free_once_its_exchange_has_ended(x):
    folder = Folder(x.data)
    with pytest.raises(DataError, match="is in use by process"):
        folder.claim()
    x.kill()
    folder.claim()
    folder.release()
