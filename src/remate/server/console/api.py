"""The requests by which staff log in and give commands."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import TypeVar

import msgspec
from aiohttp import web
from msgspec import Struct

from remate.engine.refusal import Refusal
from remate.gateway.staff.commands import give_command
from remate.gateway.staff.table import GROUPS
from remate.gateway.staff.verb import Answer
from remate.server.console.durable import in_round, run_errand
from remate.server.console.guard import refuse
from remate.server.console.guesses import MOST_A_MINUTE, Guesses
from remate.server.console.logins import Change, Login, begin_change, begin_login
from remate.server.console.sessions import NO_SESSION, Session, Sessions
from remate.server.rounds import Rounds

T = TypeVar("T")

# FIX Logons use the same threads, and must not queue behind a crowd.
_MOST_CHECKS = 8
_TOO_FAST = Refusal("rate-limit", f"an address may try {MOST_A_MINUTE} passwords a minute; wait", "5.027")
_BUSY = Refusal("busy", "too many passwords are being checked; try again", "5.027")


class _Credentials(Struct):
    operator: str
    password: str


class _Passwords(Struct):
    old: str
    new: str


class _Command(Struct):
    verb: str
    values: dict[str, str] = {}


def cookie_name(request: web.Request) -> str:
    """Two exchanges on one host would otherwise overwrite each other's."""
    return f"remate-{request.get_extra_info('sockname', ('', 0))[1]}"


class Api:
    def __init__(self, rounds: Rounds, workers: Executor, sessions: Sessions) -> None:
        self._rounds = rounds
        self._workers = workers
        self._sessions = sessions
        self._guesses = Guesses()
        self._checks = 0

    async def log_in(self, request: web.Request) -> web.Response:
        given, address = await _read(request, _Credentials), request.remote or ""
        venue = self._rounds.venue
        begin = partial(begin_login, venue, self._sessions, given.operator, given.password, address)
        session = await self._check_password(address, begin)
        response = web.json_response(_describe(session) | {"token": session.token})
        is_secure = request.headers["Origin"].startswith("https:")
        response.set_cookie(
            cookie_name(request), session.cookie, httponly=True, samesite="Strict", secure=is_secure
        )
        return response

    async def log_out(self, request: web.Request) -> web.Response:
        self._sessions.end(self._session_of(request), NO_SESSION)
        response = web.json_response({})
        response.del_cookie(cookie_name(request))
        return response

    async def show_session(self, request: web.Request) -> web.Response:
        return web.json_response(_describe(self._session_of(request)))

    async def change_password(self, request: web.Request) -> web.Response:
        given = await _read(request, _Passwords)
        begin = partial(begin_change, self._rounds.venue, self._session_of(request), given.old, given.new)
        return web.json_response(_describe(await self._check_password(request.remote or "", begin)))

    async def give_command(self, request: web.Request) -> web.Response:
        command = await _read(request, _Command)
        operator, venue = self._session_of(request).operator, self._rounds.venue
        lines = [f"{name}={value}" for name, value in command.values.items()]
        answers: list[Answer | Refusal] = []
        give = partial(give_command, venue, operator, command.verb, lines, answers.append)
        errand = await in_round(self._rounds, give)
        if errand is not None:
            await run_errand(self._rounds, self._workers, errand)
        self._sessions.sweep()
        if isinstance(answers[0], Refusal):
            raise refuse(web.HTTPUnprocessableEntity, answers[0])
        return web.json_response(answers[0])

    def _session_of(self, request: web.Request) -> Session:
        cookie = request.cookies.get(cookie_name(request), "")
        session = self._sessions.find(cookie, request.headers.get("X-CSRF-Token", ""))
        if session is None:
            raise refuse(web.HTTPUnauthorized, NO_SESSION)
        return session

    async def _check_password(self, address: str, begin: Callable[[], Login | Change | Refusal]) -> Session:
        if self._checks >= _MOST_CHECKS:
            raise refuse(web.HTTPTooManyRequests, _BUSY)
        if not self._guesses.admit(address):
            raise refuse(web.HTTPTooManyRequests, _TOO_FAST)
        self._checks += 1
        try:
            check = await in_round(self._rounds, begin)
            if not isinstance(check, Refusal):
                await run_errand(self._rounds, self._workers, check)
        finally:
            self._checks -= 1
        outcome = check if isinstance(check, Refusal) else check.outcome
        if isinstance(outcome, Refusal):
            raise refuse(web.HTTPForbidden, outcome)
        self._guesses.forgive(address)
        return outcome


async def _read(request: web.Request, shape: type[T]) -> T:
    try:
        return msgspec.json.decode(await request.read(), type=shape)
    except (ValueError, msgspec.DecodeError, RecursionError) as error:
        refusal = Refusal("bad-request", f"the body is not the JSON that is expected: {error}", "5.074")
        raise refuse(web.HTTPBadRequest, refusal) from None


def _describe(session: Session) -> dict[str, object]:
    operator = session.operator
    verbs = [
        {key: value for key, value in vars(verb).items() if key != "run"}
        | {"group": group, "names": [vars(name) for name in verb.names]}
        for group, members in GROUPS.items()
        for verb in members
    ]
    return {"operator": operator.name, "must_change": operator.must_change, "verbs": verbs}
