"""Brings the state to the start of a day, and takes a fork of it through that day's commands."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import NamedTuple

from remate.config.errors import ConfigError
from remate.engine.times import NEVER
from remate.gateway.apply import apply
from remate.gateway.state import State
from remate.gateway.stored.records import ClockMoved, Command, Configured, Enter, ReportTrade
from remate.gateway.stored.snapshot import restore
from remate.record.archive import Archive, Page, read_snapshot
from remate.record.reading import Timeline, day_of
from remate.record.replay.changes import Changes
from remate.record.replay.comparison import TABLE, Comparison
from remate.record.replay.fork import Fork
from remate.record.reports.query import Query
from remate.record.scratch import scratch
from remate.server.storage.folder import DataError


class Replay(NamedTuple):
    day: date
    changed: list[str]
    cut_at: int  # the market time at which the journal ends, if that is within the day
    comparison: Comparison


@contextmanager
def replay_day(archive: Archive, day: date | None, changes: Changes) -> Iterator[Replay]:
    """With no day, the last on which an order came."""
    day = day or _last_trading_day(archive)
    period = Query(day, day)
    state, position = _starting_point(archive, period.start)
    with scratch(TABLE) as database:
        fork, cut_at = None, 0
        for time, command in _commands(archive, state, position):
            if time < period.start:
                apply(state, command)
                continue
            if fork is None:
                if state.market.day.stages:
                    state.move_clock(_parting_time(state, changes, period.start))
                elif time >= period.end:
                    break
                fork = Fork(state, day, changes, database)
            if time >= period.end:
                fork.apply(ClockMoved(period.end))
                break
            fork.apply(command)
        else:
            cut_at = state.tape.now
        if fork is None:
            raise ConfigError(f"{archive.path}: the journal does not cover {day}.")
        fork.comparison.finish()
        yield Replay(day, fork.changed, cut_at, fork.comparison)


def latest_state(archive: Archive) -> State:
    state, position = _starting_point(archive, NEVER)
    for _, command in _commands(archive, state, position):
        apply(state, command)
    return state


def _parting_time(state: State, changes: Changes, midnight: int) -> int:
    """Just before the day is planned; but a market that is always open first closes the day before."""
    recorded = Configured(state.settings, state.listings, state.almanac)
    timetable = state.settings.timetable
    stays_open = timetable.always_open and changes.apply(recorded).settings.timetable == timetable
    return midnight if stays_open else midnight - 1


def _commands(archive: Archive, state: State, position: int) -> Iterator[tuple[int, Command]]:
    """The caller applies each to the state, which must then agree with the record."""
    timeline = Timeline(state.tape.now)
    for frame, page in archive.read(Page, position):
        for time, command, _ in timeline.commands(page):
            yield time, command
        if state.tape.digest != page.digest:
            raise DataError(
                f"{archive.locate(frame.position)} does not give the events that it once gave. "
                "Run `remate verify`, or replay with the version of Remate that wrote it."
            )


def _starting_point(archive: Archive, time: int) -> tuple[State, int]:
    for path in reversed(archive.snapshots):
        snapshot = read_snapshot(path)
        if snapshot is not None and snapshot.image.tape.now < time:
            return restore(snapshot.image), snapshot.position
    return State(), 0


def _last_trading_day(archive: Archive) -> date:
    timeline, last = Timeline(), 0
    for page in archive.pages():
        for time, command, _ in timeline.commands(page):
            last = time if isinstance(command, Enter | ReportTrade) else last
    if not last:
        raise ConfigError(f"{archive.path}: the journal has no order to replay.")
    return day_of(last)
