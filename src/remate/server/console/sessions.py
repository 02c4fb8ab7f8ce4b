"""Who is logged in to the console. Sessions are kept in memory, and end with the run."""

import secrets
import time
from collections.abc import Callable

from remate.engine.refusal import Refusal
from remate.gateway.access.bars import check_operator
from remate.gateway.access.operator import Operator
from remate.gateway.directory import Directory

MOST_AN_OPERATOR = 8
IDLE_SECONDS = 30 * 60
LONGEST_SECONDS = 12 * 60 * 60

NO_SESSION = Refusal("no-session", "you are not logged in", "5.024")
_EXPIRED = Refusal("expired", "the session has expired; log in again", "5.024")
_DISPLACED = Refusal("displaced", f"an operator has at most {MOST_AN_OPERATOR} sessions", "5.024")
_NEW_PASSWORD = Refusal("password-reset", "this operator has a new password", "5.027")


class Session:
    """A browser sends a cookie to every port of a host, so a request needs the page's token as well."""

    def __init__(self, operator: Operator, now: float) -> None:
        self.cookie = secrets.token_urlsafe(32)
        self.token = secrets.token_urlsafe(32)
        self.operator = operator
        self.password_hash = operator.password_hash
        self.begun = self.last_seen = now
        self.ended: Refusal | None = None


class Sessions:
    def __init__(self, directory: Directory, clock: Callable[[], float] = time.monotonic) -> None:
        self._directory = directory
        self._clock = clock
        self._by_cookie: dict[str, Session] = {}

    def begin(self, operator: Operator) -> Session:
        own = [session for session in self._by_cookie.values() if session.operator is operator]
        for oldest in own[: 1 - MOST_AN_OPERATOR]:
            self.end(oldest, _DISPLACED)
        session = Session(operator, self._clock())
        self._by_cookie[session.cookie] = session
        return session

    def find(self, cookie: str, token: str) -> Session | None:
        session = self._by_cookie.get(cookie)
        if session is None or not (token.isascii() and secrets.compare_digest(token, session.token)):
            return None
        return session if self.touch(session) else None

    def touch(self, session: Session) -> bool:
        """Notes that it is in use. False if it has ended."""
        self._judge(session)
        session.last_seen = self._clock()
        return session.ended is None

    def end(self, session: Session, why: Refusal) -> None:
        session.ended = why
        self._by_cookie.pop(session.cookie, None)

    def sweep(self) -> None:
        """So that lifting a lock brings back no session that was idle all through it."""
        for session in list(self._by_cookie.values()):
            self._judge(session)

    def _judge(self, session: Session) -> None:
        """As over FIX, a lock for wrong passwords ends no session, or any stranger could end one."""
        now, operator = self._clock(), session.operator
        why = session.ended or check_operator(self._directory, operator)
        if why is None and operator.password_hash != session.password_hash:
            why = _NEW_PASSWORD
        if why is None and now >= min(session.last_seen + IDLE_SECONDS, session.begun + LONGEST_SECONDS):
            why = _EXPIRED
        if why is not None:
            self.end(session, why)
