import errno
import shutil
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from click.testing import CliRunner

from remate.cli.main import main
from remate.config.sandbox import PASSWORDS_FILE
from remate.server.storage import backup as backups
from remate.server.storage import journal
from support.disk import assert_refused, files, flip, image, segments, snapshots
from support.peer import BUY


def remate(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


@pytest.fixture
def x(launch, monkeypatch):
    """It is running, with several segments, a snapshot and rounds after that."""
    monkeypatch.setattr(journal, "SEGMENT_BYTES", 3000)
    x = launch()
    x.trade(100, "20.00")
    x.stop()
    x.start().trade(200, "20.10")
    x.alfa.order(BUY, 100, "19.00")
    return x


@pytest.fixture
def copy(tmp_path):
    return tmp_path / "copy"


def restored(x, copy):
    x.kill()
    shutil.rmtree(x.data)
    remate("restore", copy, "--data", x.data)
    return x.start()


def test_a_backup_restores_the_state_and_the_messages_as_of_its_moment(x, copy):
    state, sent, before = image(x), [m[17] for m in x.alfa.seen if m[17]], files(x)
    assert "with order 5 and trade 2" in remate("backup", copy, "--data", x.data)
    assert files(x) == before
    number = x.alfa.seq
    x.trade(300, "20.20")
    assert "is sound" in remate("restore", copy, "--check")
    assert image(restored(x, copy)) == state
    alfa = x.connect("ALFA1", number)
    alfa.logon()
    assert [m[17] for m in alfa.ask("2", {7: 1, 16: 0}) if m[17]] == sent


def test_backups_taken_under_load_hold_all_that_was_acknowledged_before_them(spawn, tmp_path):
    x = spawn(journal={"snapshot_megabytes": 1})
    alfa, acknowledged, is_done = x.alfa, [0], False

    def trade():
        while not is_done:
            alfa.write(b"".join(alfa.encode("D", alfa.order_fields(BUY, 1, "20")) for _ in range(50)))
            acknowledged.append(int(alfa.sync()[-1][37]))

    with ThreadPoolExecutor(1) as member:
        trading, due = member.submit(trade), 0
        try:
            while due < 4000 and not trading.done():
                due, copy = acknowledged[-1], tmp_path / "copy"
                shutil.rmtree(copy, ignore_errors=True)
                assert backups.back_up(backups.Folder(x.data), backups.Folder(copy)).orders >= due
        finally:
            is_done = True
    trading.result()
    assert restored(x, copy).beta.depth(BUY)[0][0] >= due


def test_a_round_that_is_half_written_is_left_out(x, copy):
    state = image(x)
    x.alfa.write(x.alfa.encode("D", x.alfa.order_fields(BUY, 100, "19.50")))
    segments(x)[-1].write_bytes(segments(x)[-1].read_bytes()[:-20])
    remate("backup", copy, "--data", x.data)
    assert image(restored(x, copy)) == state


def test_a_snapshot_that_is_replaced_as_the_backup_begins_gives_way_to_the_newer(x, copy, monkeypatch):
    stale = [[snapshots(x)[0].with_name(f"{1:020d}.snapshot")]]
    real = backups.list_snapshots
    monkeypatch.setattr(backups, "list_snapshots", lambda folder: stale.pop() if stale else real(folder))
    remate("backup", copy, "--data", x.data)
    assert [path.name for path in (copy / "snapshots").iterdir()] == [snapshots(x)[0].name]


def test_the_sandboxs_passwords_go_along_and_only_the_owner_can_read_anything(x, copy):
    (x.data / PASSWORDS_FILE).write_text("secret")
    remate("backup", copy, "--data", x.data)
    assert (restored(x, copy).data / PASSWORDS_FILE).read_text() == "secret"
    paths = [copy, x.data, *copy.rglob("*"), *x.data.rglob("*")]
    assert {stat.S_IMODE(path.stat().st_mode) for path in paths} == {0o600, 0o700}


@pytest.mark.parametrize("which", [segments, snapshots])
def test_damage_anywhere_in_the_data_is_named_and_leaves_no_backup(x, copy, which):
    path = which(x)[0]
    path.write_bytes(flip(path.read_bytes(), 100))
    assert f"{path}: the " in remate("backup", copy, "--data", x.data, status=2)
    assert list(copy.iterdir()) == []


def test_data_that_lacks_its_newest_segment_is_not_backed_up(x, copy):
    path = segments(x)[-1]
    path.unlink()
    assert f"{path}: is missing" in remate("backup", copy, "--data", x.data, status=2)


def test_a_full_disk_leaves_no_backup(x, copy, monkeypatch):
    def fail(path):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(backups, "sync_path", fail)
    assert f"{copy}: No space left" in remate("backup", copy, "--data", x.data, status=2)
    assert list(copy.iterdir()) == []


@pytest.mark.parametrize(
    ("pattern", "harm", "words"),
    [
        ("journal/*", lambda path: path.write_bytes(path.read_bytes()[:-1]), "is not as it was"),
        ("journal/*", lambda path: path.unlink(), "is missing"),
        ("snapshots/*", lambda path: path.write_bytes(flip(path.read_bytes(), 9)), "is not as it was"),
        ("backup.json", lambda path: path.unlink(), "is missing, so this is no backup"),
        ("backup.json", lambda path: path.write_text("{"), "is damaged"),
    ],
)
def test_a_backup_that_has_changed_is_refused(x, copy, tmp_path, pattern, harm, words):
    remate("backup", copy, "--data", x.data)
    path = max(copy.glob(pattern))
    harm(path)
    for how in (["--check"], ["--data", tmp_path / "new"]):
        assert f"{path}: {words}" in remate("restore", copy, *how, status=2)
    assert list(tmp_path.glob("new/*")) == []


def test_nothing_is_written_over_and_a_backup_is_never_served(x, copy):
    assert "holds no exchange" in remate("backup", copy, "--data", x.folder, status=2)
    remate("backup", copy, "--data", x.data)
    before = files(x)
    assert "is not empty" in remate("backup", copy, "--data", x.data, status=2)
    assert "is not empty" in remate("restore", copy, "--data", x.data, status=2)
    assert "either --data or --check" in remate("restore", copy, status=2)
    assert files(x) == before
    for command in (["verify"], ["report", "trades"], ["backup", copy.with_name("other")]):
        assert "is a backup" in remate(*command, "--data", copy, status=2)
    x.kill()
    x.data = copy
    assert_refused(x, "is a backup", "remate restore")
