"""Rebuilds the state from the last snapshot and the journal after it."""

import os
import re
from typing import NamedTuple

import msgspec
import structlog

from remate.gateway.apply import replay
from remate.gateway.state import State
from remate.gateway.stored.records import PackedRound
from remate.gateway.stored.snapshot import restore
from remate.server.storage.folder import DataError, Draft, Folder
from remate.server.storage.frames import FIRST_CHAIN
from remate.server.storage.scan import Frame, Segment, TornTail, list_segments, scan
from remate.server.storage.snapshots import read_latest_snapshot

log = structlog.get_logger()
_decoder = msgspec.msgpack.Decoder(PackedRound)


class Recovered(NamedTuple):
    state: State
    position: int
    chain: bytes
    snapshot_position: int


def recover(folder: Folder) -> Recovered:
    segments = list_segments(folder.journal)
    check_head(folder, segments)
    snapshot = read_latest_snapshot(folder.snapshots)
    state = restore(snapshot.image) if snapshot else State()
    start = snapshot.position if snapshot else 0
    # The snapshot's own segment is checked from its start, which also proves that the two belong together.
    position = max((segment.start for segment in segments if segment.start < start), default=0)
    chain, torn, has_met_snapshot = FIRST_CHAIN, None, False
    try:
        for frame in scan(segments, position):
            if snapshot is None or has_met_snapshot:
                replay_frame(folder, state, frame)
            else:
                has_met_snapshot = frame.end == start and frame.chain == snapshot.chain
            position, chain = frame.end, frame.chain
    except TornTail as tail:
        torn = tail
    if snapshot is not None and not has_met_snapshot:
        raise DataError(
            f"{folder.journal}: the journal is damaged: it lacks the record that {snapshot.path.name} "
            "follows. Restore the journal from a backup, or move the snapshot away if it is foreign."
        )
    if torn is not None:
        _cut_off(torn, position)
    return Recovered(state, position, chain, start)


def check_head(folder: Folder, segments: list[Segment]) -> None:
    """A crash may leave `head` one segment behind, or not yet made. It is never ahead."""
    if not folder.head.exists():
        return
    name = folder.head.read_text("ascii", "replace").strip()
    if not re.fullmatch(r"\d{20}\.log", name):
        raise DataError(
            f"{folder.head}: is damaged. Make sure that no journal file is missing, and delete it."
        )
    if all(segment.path.name != name for segment in segments):
        raise DataError(f"{folder.journal / name}: is missing. Restore it from a backup.")


def replay_frame(folder: Folder, state: State, frame: Frame) -> None:
    where = f"{folder.journal}: the round at position {frame.position}"
    mend = "Start the version of Remate that wrote it, and stop that cleanly before changing versions."
    try:
        is_same = replay(state, _decoder.decode(frame.payload), frame.position)
    except msgspec.DecodeError as error:
        raise DataError(f"{where} cannot be read ({error}). {mend}") from None
    except Exception as error:  # other rules may fail in any way on these commands
        raise DataError(f"{where} cannot be replayed ({error!r}). {mend}") from None
    if not is_same:
        raise DataError(f"{where} does not give the events that it once gave. {mend}")


def _cut_off(torn: TornTail, position: int) -> None:
    tail = torn.path.read_bytes()[torn.offset :]
    kept = torn.path.with_name(f"{position:020d}.torn")
    Draft(kept).finish(tail)
    os.truncate(torn.path, torn.offset)
    log.warning("cut a torn tail off the journal", size=len(tail), kept_in=str(kept))
