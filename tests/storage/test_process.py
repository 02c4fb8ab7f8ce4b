import os
import resource
from contextlib import suppress
from decimal import Decimal

from support.disk import files, flip, segments, snapshots, wait_until
from support.peer import BUY
from support.process import run
from support.wire import at


def serve(x):
    return run("serve", *x.flags(), "--fix-port", 0, "--http-port", 0, cwd=x.folder)


def pour(peer, count):
    peer.write(b"".join(peer.encode("D", peer.order_fields(BUY, 1, "20.00")) for _ in range(count)))


def acknowledged(peer):
    return {m.pick(11, 37) for m in peer.seen if m[150] == "0"}


def resting(x):
    peer = x.connect("ALFA1")
    assert peer.logon({141: "Y"})[35] == "A"
    return {m.pick(11, 37) for m in peer.ask("AF", {584: "all", 585: 7})}


def test_kill_9_under_load_loses_no_acknowledged_order(spawn):
    x = spawn()
    alfa = x.alfa
    pour(alfa, 2000)
    while len(alfa.seen) < 200:
        alfa.read()
    x.process.kill()
    alfa.read_all()
    x.wait_for_exit()
    assert len(acknowledged(alfa)) >= 199
    assert acknowledged(alfa) <= resting(x.start())


def test_a_failed_write_stops_the_exchange_with_all_that_it_acknowledged_stored(spawn):
    x = spawn()
    alfa, limit = x.alfa, segments(x)[0].stat().st_size + 5000
    resource.prlimit(x.process.pid, resource.RLIMIT_FSIZE, (limit, limit))
    with suppress(ConnectionError):
        while not alfa.is_closed:
            pour(alfa, 1)
            alfa.read()
    assert x.wait_for_exit() == 1
    assert "the journal cannot be written" in x.log()
    assert "Traceback" not in x.log()
    assert snapshots(x) == []
    assert len(acknowledged(alfa)) > 5
    assert resting(x.start()) == acknowledged(alfa)


def test_kill_9_during_a_snapshot_loses_nothing(spawn):
    x = spawn()
    x.trade(100, "20.50")
    # Opening a pipe that nobody reads holds the writer in the middle of its work.
    pipe = x.data / "journal" / "pipe"
    os.mkfifo(pipe)
    (path,) = segments(x)
    held = path.rename(path.with_name("held"))
    pipe.rename(path)
    x.clock("09:00:00", "2026-12-22")
    x.alfa.order(BUY, 5, "19.00")
    x.kill()
    path.rename(pipe)
    held.rename(path)
    try:
        assert list((x.data / "snapshots").glob("*.draft"))
        assert x.start().beta.depth(BUY) == at((5, "19.00"))
        assert x.beta.figure("5") == Decimal("20.50")
        finished = snapshots(x)  # on a busy machine the writer may come too late to meet the pipe
    finally:
        os.close(os.open(pipe, os.O_RDWR))
    assert list((x.data / "snapshots").iterdir()) == finished


def test_a_held_or_damaged_folder_is_refused_with_status_2_and_left_alone(spawn):
    x = spawn()
    x.alfa.order(BUY, 100, "20.00")
    second = serve(x)
    assert (second.returncode, second.stderr.count("\n")) == (2, 1)
    assert f"in use by process {x.process.pid}" in second.stderr
    x.alfa.logout()
    assert x.stop() == 0
    (path,) = segments(x)
    assert [int(snapshot.stem) for snapshot in snapshots(x)] == [path.stat().st_size]
    path.write_bytes(flip(path.read_bytes(), 100))
    before, damaged = files(x), serve(x)
    assert (damaged.returncode, damaged.stderr.count("\n")) == (2, 1)
    assert f"{path.name}: the journal is damaged" in damaged.stderr
    assert files(x) == before


def test_the_wall_clock_cannot_be_set_and_waits_for_data_that_is_ahead_of_it(spawn):
    x = spawn(at="2099-01-05T09:00:00")
    x.kill()
    x.flags = lambda: ["--config", "exchange.toml"]
    outcome, answer = x.start().ops.try_command("set-clock", to="2099-02-02T09:00:00")
    assert (outcome, answer["code"]) == ("refused", "clock")
    assert x.alfa.order(BUY, 100, "20.00")[60].startswith("20990105-15:00:00")
    wait_until(lambda: "stands still until the wall clock gets there" in x.log())
