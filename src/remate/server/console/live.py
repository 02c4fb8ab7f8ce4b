"""Works out each watched panel once for all pages, a few times a second, and only from durable rounds."""

import asyncio
import time
from functools import partial

import msgspec
import structlog
from aiohttp import web

from remate.engine.refusal import Refusal
from remate.server.console.api import cookie_name
from remate.server.console.durable import in_round
from remate.server.console.guard import check_origin, refuse
from remate.server.console.guesses import source_of
from remate.server.console.page import Page
from remate.server.console.panels.table import Panels, is_slow
from remate.server.console.sessions import Session, Sessions
from remate.server.rounds import Rounds

log = structlog.get_logger()

MOST_PUBLIC = 128
MOST_AN_ADDRESS = 64
MOST_A_SESSION = 32
_PAUSE_SECONDS = 0.25
_SLOW_SECONDS = 1.0
_SLICE_SECONDS = 0.001
# The pause grows so that the panels take no more than this share of the loop.
_SHARE = 0.02
_FULL = Refusal("too-many-pages", "too many pages are open; close one", "5.074")
_STALLED = Refusal("stalled", "the journal is not being stored, so nothing new can be shown", "5.075")


class Live:
    def __init__(self, rounds: Rounds, sessions: Sessions) -> None:
        self.pages: dict[web.RequestHandler, Page] = {}
        self._rounds = rounds
        self._sessions = sessions
        self._panels = Panels(rounds.venue.state, rounds.meter)
        self._frames: dict[str, bytes] = {}  # each is `"name":value`
        self._slow_due = 0.0

    async def serve_page(self, request: web.Request) -> web.WebSocketResponse:
        """A browser can set no header of its own on a WebSocket, so the token comes as a second protocol."""
        check_origin(request)
        token = request.headers.get("Sec-WebSocket-Protocol", "").partition(",")[2].strip()
        session = self._sessions.find(request.cookies.get(cookie_name(request), ""), token)
        source = source_of(request.remote or "")
        if self._rounds.status == "stalled":
            raise refuse(web.HTTPServiceUnavailable, _STALLED)
        if self._is_full(session, source):
            raise refuse(web.HTTPServiceUnavailable, _FULL)
        page = self.pages[request.protocol] = Page(self._sessions, session, source)
        try:
            return await page.serve(request, self._frames, has_lost_session=bool(token) and session is None)
        finally:
            del self.pages[request.protocol]

    async def publish_forever(self) -> None:
        while True:
            self._sessions.sweep()
            self._panels.sample()
            cost = await self._refresh()
            for page in self.pages.values():
                page.has_news.set()
            await asyncio.sleep(max(_PAUSE_SECONDS, cost / _SHARE))

    async def watch_for_stalls(self) -> None:
        """A page that stayed connected would pass its last figures off as live."""
        while True:
            await asyncio.sleep(_PAUSE_SECONDS)
            if self._rounds.status == "stalled":
                self.drop_pages()

    def drop_pages(self) -> None:
        for connection in list(self.pages):
            if connection.transport is not None:
                connection.transport.abort()

    def _is_full(self, session: Session | None, source: str) -> bool:
        """The public cannot crowd out staff."""
        sources = [page.source for page in self.pages.values() if page.session is session]
        if session is not None:
            return len(sources) >= MOST_A_SESSION
        return len(sources) >= MOST_PUBLIC or sources.count(source) >= MOST_AN_ADDRESS

    async def _refresh(self) -> float:
        """Returns the processor time that it took."""
        watched, frames = {name for page in self.pages.values() for name in page.panels}, self._frames
        for name in frames.keys() - watched:
            del frames[name]
        if time.monotonic() >= self._slow_due:
            self._slow_due = time.monotonic() + _SLOW_SECONDS
        else:
            watched -= {name for name in frames if is_slow(name)}
        due, cost = list(watched), 0.0
        while due:
            read, took = await in_round(self._rounds, partial(self._read_some, due))
            # An unchanged frame stays the same object, by which a page knows that it has sent it.
            frames |= {name: frame for name, frame in read.items() if frame != frames.get(name)}
            cost += took
        return cost

    def _read_some(self, due: list[str]) -> tuple[dict[str, bytes], float]:
        read, start = {}, time.thread_time()
        while due and time.thread_time() - start < _SLICE_SECONDS:
            name = due.pop()
            try:
                read[name] = msgspec.json.encode({name: self._panels.read(name)})[1:-1]
            except Exception:  # a panel changes nothing, so a fault in one must not stop trading
                log.exception("a panel of the console failed", panel=name)
        return read, time.thread_time() - start
