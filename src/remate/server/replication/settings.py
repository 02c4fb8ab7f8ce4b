"""A node's own files, which apply when it takes over as they would at a restart."""

import asyncio

import structlog
from msgspec.structs import replace

from remate.config.settings import Configuration, FirstPassword, Settings
from remate.gateway.access.passwords import hash_password, matches
from remate.gateway.reconfigure import find_conflict
from remate.gateway.state import State

log = structlog.get_logger()


class OwnSettings:
    def __init__(self, configuration: Configuration) -> None:
        self._own = configuration
        self._hashes: dict[str, FirstPassword] = {}
        self._compared: Settings | None = None
        self._checked: dict[str, str] = {}  # the stored hash that each password was last checked against

    async def prepare(self, state: State) -> None:
        """Does Argon2's work while following. At a takeover it could outlast the lease."""
        if state.settings is not self._compared:
            self._compared = state.settings
            if state.directory.links and self._as_journaled(state) != self._own:
                log.warning("this node's files differ from the primary's, and will apply if it takes over")
        for name, first in self._own.passwords.items():
            operator = state.directory.operators.get(name)
            stored = operator.configured_hash if operator else ""
            if not first.hashed and self._checked.get(name) != stored:
                self._hashes[name] = await asyncio.to_thread(_hashed, first.value, stored)
                self._checked[name] = stored

    def to_trade_under(self, state: State) -> Configuration:
        """Files that do not fit the data are set aside, since the market must go on."""
        own = self._own
        conflict = find_conflict(state, own.settings, own.listings)
        if conflict is None:
            return replace(own, passwords=own.passwords | self._hashes)
        log.error("this node's files do not fit the data, so the former settings stay", cause=conflict)
        return replace(self._as_journaled(state), passwords={})

    def _as_journaled(self, state: State) -> Configuration:
        """The settings in force, with the tables that are each node's own affair."""
        own = self._own.settings
        settings = replace(state.settings, network=own.network, journal=own.journal)
        return replace(self._own, settings=settings, listings=state.listings, almanac=state.almanac)


def _hashed(password: str, stored: str) -> FirstPassword:
    return FirstPassword(stored if stored and matches(stored, password) else hash_password(password), True)
