"""Recovers a staff login on the authority of the data folder, whether or not an exchange is running on it.

A running exchange is handed a request file in the folder. Whoever deletes that file first has it: the
exchange, to act on it, or the asker, to withdraw it.
"""

import asyncio
import os
import secrets
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import msgspec
import structlog

from remate.config.errors import ConfigError
from remate.config.settings import JournalSettings
from remate.gateway.access.bars import log_out_barred
from remate.gateway.access.resets import check_recovery
from remate.gateway.stored.records import ClockMoved, LoginRecovered
from remate.gateway.venue import Venue
from remate.server.rounds import Rounds
from remate.server.storage.folder import DataError, Draft, Folder, InUse
from remate.server.storage.store import Store
from remate.server.watch.logs import logging_to_stderr

log = structlog.get_logger()

PATIENCE_SECONDS = 10.0
_LOOK_SECONDS = 0.25


def recover_login(folder: Folder, request: LoginRecovered) -> None:
    """Returns once the recovery is in the journal; raises ConfigError if it is not."""
    try:
        _check_folder(folder)
        try:
            folder.claim()
        except InUse:
            fault = _hand_over(folder, request)
        else:
            fault = _write_to_journal(folder, request)
    except OSError as error:
        raise DataError(f"{error.filename or folder.path}: {error.strerror}.") from None
    finally:
        folder.release()
    if fault:
        raise ConfigError(f"{folder.path}: {fault}.")


async def take_requests(folder: Folder, rounds: Rounds) -> None:
    """The running exchange's side."""
    while True:
        await asyncio.sleep(_LOOK_SECONDS)
        try:
            for path in list(folder.path.glob("login-*.request")):
                content = path.read_bytes()
                path.unlink()
                request = msgspec.json.decode(content, type=LoginRecovered)
                rounds.run(partial(_take, rounds, request, path.with_suffix(".answer")))
        except (OSError, msgspec.DecodeError) as error:
            log.warning("a request to recover a login cannot be read", cause=str(error))


def _check_folder(folder: Folder) -> None:
    if not folder.has_data:
        raise DataError(f"{folder.path}: holds no exchange. Give the --data folder that `remate serve` uses.")
    # Another user, root included, would leave files there that the exchange cannot read.
    if folder.journal.stat().st_uid != os.geteuid():
        raise DataError(f"{folder.path}: is another user's. Run this as the user who runs the exchange.")


def _apply(venue: Venue, request: LoginRecovered) -> str:
    fault = check_recovery(venue.state.directory, request)
    if not fault:
        venue.submit(request)
        venue.post.note("login recovered", operator=request.operator, link=request.link)
        log_out_barred(venue.state.directory)
    return fault


def _write_to_journal(folder: Folder, request: LoginRecovered) -> str:
    with logging_to_stderr():
        store = Store(folder, JournalSettings())
    try:
        venue = Venue(store.state, False, lambda lane: None)
        venue.post.utc = time.time_ns() // 1000
        venue.submit(ClockMoved(store.state.tape.now))  # a snapshot may hold a later time than the journal
        fault = _apply(venue, request)
        if not fault and (round_ := venue.close_round(store.journal.position)):
            store.journal.append(round_)
        return fault
    finally:
        store.close(with_snapshot=False)


def _hand_over(folder: Folder, request: LoginRecovered) -> str:
    path = folder.path / f"login-{secrets.token_hex(8)}.request"
    answer, deadline = path.with_suffix(".answer"), time.monotonic() + PATIENCE_SECONDS
    Draft(path).finish(msgspec.json.encode(request))
    outcome = "the exchange took the request and gave no answer, so it may have acted on it; run this again"
    try:
        while not answer.exists() and time.monotonic() < deadline:
            time.sleep(0.02)
    finally:
        with suppress(FileNotFoundError):
            path.unlink()
            outcome = "the process that holds it did not take the request, and nothing changed; try again"
    with suppress(FileNotFoundError):
        outcome = answer.read_text("utf-8")
        answer.unlink()
    return outcome


def _take(rounds: Rounds, request: LoginRecovered, answer: Path) -> None:
    rounds.run_in_next(partial(_answer, answer, _apply(rounds.venue, request)))


def _answer(path: Path, fault: str) -> None:
    try:
        Draft(path).finish(fault.encode())
    except OSError as error:
        log.warning("a request to recover a login cannot be answered", cause=str(error))
