"""Every version must open the data folders that earlier ones wrote. If these fail, mend the code."""

import json
import shutil
from pathlib import Path

import msgspec
import pytest

from remate.gateway.stored.records import Round
from remate.gateway.stored.snapshot import capture
from remate.server.storage.folder import FORMAT, Folder
from remate.server.storage.recovery import recover
from simulation.engine import SESSION_KINDS, content
from support.disk import frames, segments, snapshots
from support.memory import MemoryExchange
from support.wire import cut


@pytest.fixture(params=range(1, FORMAT + 1), ids="format-{}".format)
def old(request, tmp_path):
    x = MemoryExchange(tmp_path / "old")
    shutil.copytree(Path(__file__).with_name(f"format-{request.param}"), x.folder, dirs_exist_ok=True)
    x.recorded = json.loads((x.folder / "state.json").read_bytes())
    yield x
    x.kill()


def assert_holds(found, recorded, where="state"):
    """All that was recorded is there. A later version may have added fields, by name or at a record's end."""
    if isinstance(recorded, dict):
        for key, value in recorded.items():
            assert_holds(found[key], value, f"{where}.{key}")
    elif isinstance(recorded, list):
        is_record = len({type(value) for value in recorded}) > 1
        for index, pair in enumerate(
            zip(found[: len(recorded)] if is_record else found, recorded, strict=True)
        ):
            assert_holds(*pair, f"{where}[{index}]")
    else:
        assert found == recorded, where


@pytest.mark.parametrize("has_snapshot", [True, False], ids=["snapshot and tail", "journal alone"])
def test_an_old_folder_gives_the_state_that_it_had(old, has_snapshot):
    (snapshot,) = snapshots(old)
    assert int(snapshot.stem) < segments(old)[0].stat().st_size
    if not has_snapshot:
        snapshot.unlink()
    state = recover(Folder(old.data)).state
    assert_holds(json.loads(msgspec.json.encode(capture(state))), old.recorded)


def test_an_exchange_on_an_old_folder_resends_trades_and_goes_on_to_the_next_day(old):
    rounds = [msgspec.msgpack.decode(frame.payload, type=Round) for frame in frames(old)]
    sent = cut(bytearray().join(b.data for round_ in rounds for b in round_.batches if b.link == "ALFA1"))
    old.start()
    for link in old.recorded["links"]:
        if (name := link["settings"]["comp_id"]) in ("ALFA1", "BETA1", "OPS1"):
            old.peers[name] = old.connect(name, link["next_in"])
            assert old.peers[name].logon().pick(35, 34) == ("A", str(link["next_out"]))
    resent = [message for message in old.alfa.ask("2", {7: 1, 16: 0}) if message[35] != "4"]
    assert list(map(content, resent)) == [content(m) for m in sent if m[35] not in SESSION_KINDS]
    old.clock("09:00:00", "2026-12-28")
    old.stop()
    last = old.start().state.tape.trades
    assert int(old.trade(100, "40.00", "BOLSA A")[527]) == last + 1 > old.recorded["tape"]["trades"]
