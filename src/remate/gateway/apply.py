"""The one way in which a command changes the state, live and in recovery alike."""

from collections.abc import Callable
from typing import Any, Final, cast

from msgspec import Raw
from msgspec.msgpack import Decoder

from remate.engine.refusal import Refusal
from remate.gateway.access.resets import recover_login
from remate.gateway.orders.deals import apply_deal
from remate.gateway.posttrade.steps import apply_claim_step, apply_exercise
from remate.gateway.reconfigure import reconfigure
from remate.gateway.staff.table import run_verb
from remate.gateway.state import State
from remate.gateway.stored import records
from remate.gateway.stored.records import Cancel, Enter, Replace

_split: Final = Decoder(list[Raw]).decode
_decode: Final = Decoder(records.Command).decode


def _cancel_many(state: State, request: records.CancelMany) -> object:
    return state.desk.cancel_many(request)


_ANSWERED: Final[dict[type, Callable[[State, Any], object]]] = {
    records.CancelMany: _cancel_many,
    records.ReportTrade: apply_deal,
    records.ClaimStep: apply_claim_step,
    records.ExerciseNotice: apply_exercise,
    records.StaffCommand: run_verb,
}


def apply_request(state: State, request: Enter | Cancel) -> Refusal | None:
    kind = type(request)
    if kind is Enter:
        refusal = state.desk.enter(cast(Enter, request))
    elif kind is Cancel:
        refusal = state.desk.cancel(cast(Cancel, request))
    else:
        refusal = state.desk.replace(cast(Replace, request))
    if state.keeper.is_stirred:
        state.keeper.attend()
    return refusal


def apply(state: State, command: records.Command) -> object:
    """Returns what the command's sender is to be told, if anything."""
    if isinstance(command, (Enter, Cancel)):
        return apply_request(state, command)
    if isinstance(command, records.ClockMoved):
        state.move_clock(command.time, command.in_slices)
        return None
    answer = _apply_other(state, command)
    if isinstance(command, (records.StaffCommand, records.ClaimStep, records.Configured)):
        state.keeper.follow_corrections()
        state.keeper.attend()
    elif state.keeper.is_stirred:
        state.keeper.attend()
    return answer


def _apply_other(state: State, command: records.Command) -> object:
    answer = _ANSWERED.get(type(command))
    if answer is not None:
        return answer(state, command)
    if isinstance(command, records.TurnedAway):
        state.directory.blotters[command.link].spend(command.client_id)
    elif isinstance(command, records.Configured):
        reconfigure(state, command)
    elif isinstance(command, records.Seeded):
        state.market.day.seed = command.seed
    else:
        _apply_access(state, command)
    return None


def _apply_access(state: State, command: records.Command) -> None:
    directory, access, now = state.directory, state.settings.access, state.tape.now
    if isinstance(command, records.PasswordSet):
        directory.operators[command.operator].set_password(command.password_hash, command.set_by, now, access)
    elif isinstance(command, records.PasswordFailed):
        directory.operators[command.operator].fail(access)
    elif isinstance(command, records.LoginRecovered):
        recover_login(state, command)
    elif isinstance(command, records.LoggedOn):
        directory.operators[command.operator].log_on(now, access)
        if command.link:
            directory.links[command.link].last_logon = now
    elif (
        isinstance(command, records.Disconnected)
        and directory.links[command.link].settings.cancel_on_disconnect
    ):
        state.desk.cancel_on_disconnect(command.link)


def replay(state: State, round_: records.PackedRound, position: int) -> bool:
    """Redoes a journaled round. False if its events differ from those that it had. Raises DecodeError."""
    # Decoded one by one, a command is applied while it is in the processor's cache.
    for command in _split(round_.commands):
        apply(state, _decode(command))
    return conclude(state, round_, position)


def conclude(state: State, round_: records.Round | records.PackedRound, position: int) -> bool:
    """The rest of `replay`, once the commands are applied."""
    for batch in round_.batches:
        link = state.directory.links[batch.link]
        link.restore(batch.epoch, batch.next_in, batch.next_out)
        link.history.note(batch, position)
    state.report_ids = round_.report_ids
    return state.tape.digest == round_.digest
