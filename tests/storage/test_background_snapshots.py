import errno
import os
import signal

import pytest
from structlog.testing import capture_logs

from remate.server.storage import store
from remate.server.storage.snapshots import draft_snapshot
from support.disk import image, snapshots, wait_until
from support.peer import BUY


def end_day(x):
    x.store.tend()
    x.alfa.order(BUY, 100, "20.00")
    x.clock("09:00:00", "2026-12-22")
    x.store.tend()


def assert_snapshot_is_as_of_the_fork(x):
    position = x.store.journal.position
    x.alfa.order(BUY, 5, "19.00")
    wait_until(lambda: snapshots(x))
    assert [int(path.stem) for path in snapshots(x)] == [position]
    before = image(x)
    x.kill()
    assert image(x.start()) == before


def test_a_day_s_end_takes_a_snapshot_while_trading_goes_on(x):
    end_day(x)
    assert_snapshot_is_as_of_the_fork(x)


def test_a_journal_that_has_grown_takes_a_snapshot(launch):
    x = launch(journal={"sync": "never", "snapshot_megabytes": 1})
    while x.store.journal.position < 1 << 20:
        x.store.tend()
        assert not list((x.data / "snapshots").iterdir())
        x.alfa.send("1", {112: "x" * 50_000})
    x.store.tend()
    assert_snapshot_is_as_of_the_fork(x)


def fill_the_disk(state):
    raise OSError(errno.ENOSPC, "")


def die(state):
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.parametrize(("fault", "cause"), [(fill_the_disk, "No space"), (die, "Killed")])
def test_a_snapshot_that_fails_is_logged_and_leaves_nothing(x, monkeypatch, fault, cause):
    monkeypatch.setattr(store, "capture", fault)
    with capture_logs() as lines:
        end_day(x)
        wait_until(lambda: x.store.tend() or lines)
    assert cause in lines[0]["cause"]
    assert not list((x.data / "snapshots").iterdir())
    x.alfa.order(BUY, 5, "19.00")


def test_a_writer_that_outlives_its_exchange_leaves_the_next_run_nothing(x):
    draft = draft_snapshot(x.data / "snapshots", x.store.journal.position)
    x.kill()
    x.start()
    with pytest.raises(FileNotFoundError):
        draft.finish(b"late")
    assert not list((x.data / "snapshots").iterdir())
