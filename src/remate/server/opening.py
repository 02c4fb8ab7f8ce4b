"""The start of a run: recovers the state, and brings it in line with the configuration."""

import secrets
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from remate.config.errors import ConfigError
from remate.config.settings import Configuration, FirstPassword
from remate.gateway.access.operator import Operator
from remate.gateway.access.passwords import hash_password, matches
from remate.gateway.reconfigure import find_conflict
from remate.gateway.stored.records import ClockMoved, Configured, Disconnected, PasswordSet, Seeded
from remate.gateway.venue import Venue
from remate.server.storage.folder import DataError, Folder
from remate.server.storage.store import Store


@contextmanager
def explaining_faults(folder: Folder) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise DataError(
            f"{error.filename or folder.path}: {error.strerror}. "
            "The data folder must be one that this user can read and write, on a disk with room."
        ) from None


def open_store(configuration: Configuration, folder: Folder) -> Store:
    with explaining_faults(folder):
        folder.claim()
        store = Store(folder, configuration.settings.journal)
    conflict = find_conflict(store.state, configuration.settings, configuration.listings)
    if conflict is not None:
        store.close(with_snapshot=False)
        raise ConfigError(f"the settings do not fit the data in {folder.path}: {conflict}.")
    return store


def take_in(venue: Venue, configuration: Configuration, now: int, workers: Executor) -> None:
    """The time that passed since the last run goes by under the old settings, and then the new apply."""
    # Always journaled: the last snapshot may hold a later time than the journal does.
    venue.submit(ClockMoved(now))
    state = venue.state
    directory = state.directory
    # No link is connected now, whatever ended the last run.
    for comp_id, link in directory.links.items():
        if link.settings.cancel_on_disconnect and directory.blotters[comp_id].open_count:
            venue.submit(Disconnected(comp_id))
    if configuration.settings.auctions.random_end_seconds and not state.market.day.seed:
        venue.submit(Seeded(secrets.randbits(60) + 1))
    wanted = Configured(configuration.settings, configuration.listings, configuration.almanac)
    if wanted != Configured(state.settings, state.listings, state.almanac):
        venue.submit(wanted)
    operators = [directory.operators[name] for name in configuration.passwords]
    hashes = workers.map(_hash_if_changed, operators, configuration.passwords.values())
    for operator, password_hash in zip(operators, hashes, strict=True):
        if password_hash is not None:
            venue.submit(PasswordSet(operator.name, password_hash, "settings"))


def _hash_if_changed(operator: Operator, first: FirstPassword) -> str | None:
    if first.hashed:
        return None if first.value == operator.configured_hash else first.value
    return None if matches(operator.configured_hash, first.value) else hash_password(first.value)
