"""Two markets that begin a day alike: one under the recorded rules, and one under the changed."""

import sqlite3
from datetime import date

import msgspec

from remate.config.errors import ConfigError
from remate.config.reference.listings import tidy_symbol
from remate.engine.refusal import Refusal
from remate.gateway.reconfigure import find_conflict
from remate.gateway.state import State
from remate.gateway.stored import records
from remate.gateway.stored.image import Image
from remate.gateway.stored.snapshot import capture, restore
from remate.record.replay.changes import Changes
from remate.record.replay.comparison import RECORDED, REPLAYED, Comparison
from remate.record.replay.names import Gone, Names
from remate.record.rerun import Rerun
from remate.record.wording import describe_request, staff_terms


class Fork:
    def __init__(self, state: State, day: date, changes: Changes, database: sqlite3.Connection) -> None:
        self._recorded, self._replayed = Rerun(state), Rerun(_copy(state, changes))
        self._changes = changes
        self._names = Names(state, self._replayed.state)
        self.comparison = Comparison(day, self._names, database)
        self.changed = changes.describe(state.settings) if state.market.day.stages else []

    def apply(self, command: records.Command) -> None:
        recorded, replayed = self._recorded, self._replayed
        files = _last_file(recorded), _last_file(replayed)
        try:
            translated: records.Command | Gone = self._translate(command)
        except Gone as gone:
            translated = gone
        was = recorded.apply(command)
        # Later commands rely on what the record kept.
        if was and isinstance(command, records.StaffCommand) and command.verb == "remove":
            translated = Gone("it was refused")
        now = translated if isinstance(translated, Gone) else replayed.apply(translated)
        if _last_file(recorded) != files[RECORDED] and _last_file(replayed) != files[REPLAYED]:
            self._names.pair("file", _last_file(recorded), _last_file(replayed))
        for orders in zip(recorded.accepted, replayed.accepted, strict=False):
            self._names.pair_orders(*orders)
        if was or now:
            self._compare_answers(command, was, now)
        if recorded.facts or replayed.facts:
            self.comparison.take(recorded.facts, replayed.facts)
        for rerun in (recorded, replayed):
            rerun.facts.clear()
            rerun.accepted.clear()

    def _translate(self, command: records.Command) -> records.Command:
        if not isinstance(command, records.Configured):
            return self._names.translate(command)
        changed, state = self._changes.apply(command), self._replayed.state
        if conflict := find_conflict(state, changed.settings, changed.listings):
            raise Gone(conflict)
        lines = self._changes.describe(command.settings)
        self.changed += [line for line in lines if line not in self.changed]
        return changed

    def _compare_answers(
        self, command: records.Command, was: Refusal | None, now: Refusal | Gone | None
    ) -> None:
        totals = self.comparison.totals
        totals[RECORDED]["refusals"] += was is not None
        totals[REPLAYED]["refusals"] += now is not None
        if was is not None and now is not None:
            return
        symbol, asked = getattr(command, "symbol", ""), str(command.__struct_config__.tag)
        if isinstance(command, records.Request):
            asked = f"{command.link} {command.client_id}: {describe_request(command)}"
        elif isinstance(command, records.StaffCommand):
            symbol = tidy_symbol(command.arguments.get("symbol", ""))
            asked = f"{command.operator}: {command.verb} {staff_terms(command)}"
        texts = f"{asked}: {_outcome(was)}", _outcome(now)
        self.comparison.add(self._recorded.state.tape.now, symbol, "refusal", *texts)


def _outcome(answer: Refusal | Gone | None) -> str:
    if answer is None:
        return "taken"
    return f"left out: {answer}" if isinstance(answer, Gone) else f"refused: {answer}"


def _last_file(rerun: Rerun) -> int:
    return rerun.state.market.day.files.numbers


def _copy(state: State, changes: Changes) -> State:
    """The rules go in through an image, so that they stir nothing in the day that is ending."""
    if not state.market.day.stages:
        return State()
    changed = changes.apply(records.Configured(state.settings, state.listings, state.almanac))
    if conflict := find_conflict(state, changed.settings, changed.listings):
        raise ConfigError(f"the changed rules do not fit the market as that day began: {conflict}.")
    image = msgspec.json.decode(msgspec.json.encode(capture(state)), type=Image)
    image.settings, image.almanac = changed.settings, changed.almanac
    return restore(image)
