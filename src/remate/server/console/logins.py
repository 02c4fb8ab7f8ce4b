"""Judges a login or a change of password, with the errand, journal and lockout of a FIX Logon."""

from remate.engine.refusal import Refusal
from remate.gateway.access.bars import check_operator
from remate.gateway.access.credentials import (
    BAD_CREDENTIALS,
    LOCKED,
    PasswordChange,
    PasswordCheck,
    check_new_password,
)
from remate.gateway.access.logon import is_allowed
from remate.gateway.stored.records import LoggedOn
from remate.gateway.venue import Venue
from remate.server.console.sessions import Session, Sessions

_WRONG = Refusal("credentials", "the operator and the password do not go together", "5.024")
_NOT_PRESENT = Refusal("credentials", "that is not the present password", "5.025")


class Login(PasswordCheck):
    outcome: Session | Refusal

    def __init__(self, venue: Venue, sessions: Sessions, name: str, password: str, address: str) -> None:
        super().__init__(venue, venue.state.directory.operators[name], password)
        self._sessions = sessions
        self._address = address

    def conclude(self, refusal: Refusal | None) -> None:
        if refusal is not None:
            self.outcome = _WRONG if refusal is BAD_CREDENTIALS else refusal
            return
        self.venue.submit(LoggedOn("", self.operator.name, self._address))
        self.venue.post.note("console login", operator=self.operator.name, peer=self._address)
        self.outcome = self._sessions.begin(self.operator)


class Change(PasswordChange):
    outcome: Session | Refusal

    def __init__(self, venue: Venue, session: Session, old: str, new: str) -> None:
        super().__init__(venue, session.operator, old, new)
        self._session = session

    def conclude(self, refusal: Refusal | None) -> None:
        if refusal is not None:
            self.outcome = _NOT_PRESENT if refusal is BAD_CREDENTIALS else refusal
            return
        self.store_new()
        self._session.password_hash = self.operator.password_hash
        self.outcome = self._session


def begin_login(venue: Venue, sessions: Sessions, name: str, password: str, address: str) -> Login | Refusal:
    """Members' operators are turned away before any password is tried, so that nobody can lock them here."""
    directory = venue.state.directory
    operator = directory.operators.get(name)
    links = [link for link in directory.listed_links() if link.role == "admin"]
    if links and not any(is_allowed(address, link.settings.allowed_addresses) for link in links):
        refusal: Refusal | None = Refusal("address", f"no admin link allows the address {address}", "5.024")
    elif operator is None or operator.settings.member is not None or not password:
        refusal = _WRONG
    else:
        refusal = check_operator(directory, operator) or (LOCKED if operator.is_locked else None)
    if refusal is None:
        return Login(venue, sessions, name, password, address)
    venue.post.note("console login refused", peer=address, cause=refusal.code)
    return refusal


def begin_change(venue: Venue, session: Session, old: str, new: str) -> Change | Refusal:
    if new == old:
        return Refusal("weak-password", "the new password must differ from the old one", "5.025")
    return check_new_password(new, venue.state.settings.access) or Change(venue, session, old, new)
