"""Checks a data folder against itself: checksums, the chain, a replay, and the snapshots."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import zip_longest
from typing import Literal

import msgspec

from remate.gateway.apply import conclude
from remate.gateway.state import State
from remate.gateway.stored.facts import StaffFact
from remate.gateway.stored.records import Batch, Round, StaffCommand, StaffRefused
from remate.gateway.stored.snapshot import capture, restore
from remate.record.archive import Archive, read_snapshot
from remate.record.reading import stamp
from remate.record.rerun import Rerun
from remate.server.storage.folder import DataError
from remate.server.storage.scan import Frame
from remate.server.storage.snapshots import Snapshot

Depth = Literal["all", "snapshot", "none"]

_REPORT = re.compile(rb"\x0135=([89])\x01(?:[^\x01]*\x01)*?52=[^\x01]*(\x01.*?\x01)10=\d{3}\x01", re.DOTALL)
# Answers to questions, which are not commands, draw on the same numbers.
_RUNNING_ID = re.compile(rb"\x0117=\d+(?=\x01)")
_SHOWN = 400


class Tally(msgspec.Struct):
    records: int = 0
    replayed: int = 0  # records
    commands: int = 0
    facts: int = 0
    reports: int = 0
    snapshots: int = 0
    snapshots_compared: int = 0
    sought_at: int = 0  # where the record with the chain that was asked for ends


class _Differs(Exception):
    pass


def verify(archive: Archive, depth: Depth, sought: bytes | None) -> Tally:
    """Raises DataError at the first fault. With the depth "snapshot", the replay starts at the newest."""
    tally, snapshots = Tally(), {int(path.stem): path for path in archive.snapshots}
    from_start = depth == "all" or (depth == "snapshot" and not snapshots)
    rerun = Rerun(State(), sends_reports=True) if from_start else None
    for frame, round_ in archive.read(Round):
        tally.records += 1
        if rerun is not None:
            try:
                _check_round(rerun, round_, frame.position, tally)
            except Exception as error:  # a changed command may fail in any way
                fault = error if isinstance(error, _Differs) else f"it cannot be replayed ({error!r})"
                where = f"{archive.locate(frame.position)}, number {tally.records}"
                when = f"at {stamp(rerun.state.tape.now)} on the market clock"
                raise DataError(f"{where}, {when}, is the first that differs: {fault}.") from None
        if frame.chain == sought:
            tally.sought_at = frame.end
        if frame.end in snapshots and (snapshot := read_snapshot(snapshots.pop(frame.end))):
            _check_snapshot(snapshot, frame, rerun, tally)
            if depth == "snapshot" and not snapshots:
                rerun = Rerun(restore(snapshot.image), sends_reports=True)
            del snapshot  # an image is as large as the state
    for path in snapshots.values():
        causes = "it is foreign or the journal is cut short"
        raise DataError(f"{path}: follows no record of the journal, so {causes}.")
    if sought is not None and not tally.sought_at:
        raise DataError(f"{archive.path}: no record has the chain {sought.hex()}.")
    return tally


def _check_round(rerun: Rerun, round_: Round, position: int, tally: Tally) -> None:
    state, facts = rerun.state, [fact for fact in round_.facts if not isinstance(fact, StaffFact)]
    outcomes = iter(fact for fact in round_.facts if isinstance(fact, StaffFact))
    for command in round_.commands:
        refusal = rerun.apply(command)
        if isinstance(command, StaffCommand):
            outcome = StaffFact(state.tape.now, command.operator, command.verb, str(refusal or ""))
            _compare("a staff command's outcome", [next(outcomes, None)], [outcome])
        elif isinstance(command, StaffRefused):
            next(outcomes, None)
    _compare("a staff command's outcome", list(outcomes), [])
    _compare("a fact", facts, rerun.facts)
    tally.reports += _check_reports(round_.batches, [batch for _, batch in state.post.collect()])
    if not conclude(state, round_, position):
        raise _Differs(f"its digest is {round_.digest}, and the replay's is {state.tape.digest}")
    rerun.facts.clear()
    rerun.accepted.clear()
    tally.replayed += 1
    tally.commands += len(round_.commands)
    tally.facts += len(round_.facts)


def _check_reports(recorded: list[Batch], replayed: list[Batch]) -> int:
    """The record also has refusals of messages that never became commands, which no replay can give."""
    (taken, refused), (taken_again, refused_again) = _sort_reports(recorded), _sort_reports(replayed)
    for link in sorted(taken.keys() | taken_again.keys()):
        _compare(f"a report to {link}", taken[link], taken_again[link])
    for link, refusals in refused_again.items():
        rest = iter(refused[link])
        _compare(f"a refusal to {link}", [], [refusal for refusal in refusals if refusal not in rest])
    return sum(len(reports) for reports in (*taken_again.values(), *refused_again.values()))


def _sort_reports(batches: Iterable[Batch]) -> tuple[dict[str, list[bytes]], dict[str, list[bytes]]]:
    """The bodies of the reports and of the refusals, by link. Status reports are left out."""
    taken: dict[str, list[bytes]] = defaultdict(list)
    refused: dict[str, list[bytes]] = defaultdict(list)
    for batch in batches:
        for kind, body in _REPORT.findall(batch.data):
            if b"\x01150=I\x01" not in body:
                is_refusal = kind == b"9" or b"\x01150=8\x01" in body
                (refused if is_refusal else taken)[batch.link].append(_RUNNING_ID.sub(b"", body))
    return taken, refused


def _compare(what: str, recorded: Sequence[object], replayed: Sequence[object]) -> None:
    if recorded != replayed:
        was, now = next(pair for pair in zip_longest(recorded, replayed) if pair[0] != pair[1])
        raise _Differs(f"of {what}, the record has {_show(was)}, and the replay gives {_show(now)}")


def _show(thing: object) -> str:
    if isinstance(thing, bytes):
        return thing.decode("latin-1").replace("\x01", "|")[:_SHOWN]
    return "none" if thing is None else repr(thing)[:_SHOWN]


def _check_snapshot(snapshot: Snapshot, frame: Frame, rerun: Rerun | None, tally: Tally) -> None:
    if snapshot.chain != frame.chain:
        raise DataError(f"{snapshot.path}: has another chain than the record that it follows.")
    tally.snapshots += 1
    if rerun is None:
        return
    saved, rebuilt = snapshot.image, capture(rerun.state)
    # Time in which nothing falls due is not journaled, and a snapshot may hold it.
    rebuilt.tape.now = max(rebuilt.tape.now, saved.tape.now)
    encode = partial(msgspec.to_builtins, str_keys=True, order="deterministic", builtin_types=(bytes,))
    parts = [
        name
        for name in saved.__struct_fields__
        if encode(getattr(saved, name)) != encode(getattr(rebuilt, name))
    ]
    if parts:
        raise DataError(f"{snapshot.path}: differs from the replayed state in its {', '.join(parts)}.")
    tally.snapshots_compared += 1
