"""One open page's WebSocket. It is sent the newest of what it watches, so nothing queues for a slow one."""

import asyncio
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated

import msgspec
from aiohttp import WSCloseCode, WSMsgType, web
from msgspec import Meta, Struct

from remate.engine.refusal import Refusal
from remate.server.console.panels.table import is_public
from remate.server.console.sessions import NO_SESSION, Session, Sessions

SESSION_ENDED = 4001
MOST_MESSAGES_A_SECOND = 20
_LARGEST_MESSAGE = 2048
_HEARTBEAT_SECONDS = 20


class _Watch(Struct, forbid_unknown_fields=True):
    """All that a page ever sends."""

    panels: Annotated[list[Annotated[str, Meta(max_length=100)]], Meta(max_length=8)]


class Page:
    def __init__(self, sessions: Sessions, session: Session | None, source: str) -> None:
        self.session = session
        self.source = source
        self.has_news = asyncio.Event()
        self._sessions = sessions
        self._asked: list[str] = []
        self._sent: dict[str, bytes] = {}
        self._socket = web.WebSocketResponse(
            timeout=0.2,
            heartbeat=_HEARTBEAT_SECONDS,
            autoping=False,  # so that pings count towards the rate
            protocols=["remate"],
            compress=False,  # it would be paid for once a page
            max_msg_size=_LARGEST_MESSAGE,
        )

    @property
    def panels(self) -> list[str]:
        is_staff = self.session is not None and not self.session.operator.must_change
        return [name for name in self._asked if is_staff or is_public(name)]

    async def serve(
        self, request: web.Request, frames: Mapping[str, bytes], has_lost_session: bool
    ) -> web.WebSocketResponse:
        await self._socket.prepare(request)
        writing = asyncio.create_task(self._write(request, frames, has_lost_session))
        try:
            await self._read()
        finally:
            writing.cancel()
        return self._socket

    async def _read(self) -> None:
        second, count = 0, 0
        async for message in self._socket:
            now = int(time.monotonic())
            second, count = now, count + 1 if now == second else 1
            if count > MOST_MESSAGES_A_SECOND:
                await self._socket.close(code=WSCloseCode.POLICY_VIOLATION, message=b"too many messages")
            elif message.type is WSMsgType.PING:
                await self._socket.pong(message.data)
            elif message.type in (WSMsgType.TEXT, WSMsgType.BINARY):
                await self._watch(message.data)

    async def _watch(self, data: str | bytes) -> None:
        try:
            self._asked = msgspec.json.decode(data, type=_Watch).panels
        except (ValueError, msgspec.DecodeError):
            await self._socket.close(code=WSCloseCode.UNSUPPORTED_DATA, message=b'send {"panels": [...]}')
        self._sent.clear()  # the page may have dropped any of them since it last asked
        self.has_news.set()

    async def _write(self, request: web.Request, frames: Mapping[str, bytes], has_lost_session: bool) -> None:
        why: Refusal | None = NO_SESSION if has_lost_session else None
        with suppress(ConnectionError, TimeoutError):
            while why is None:
                await self.has_news.wait()
                self.has_news.clear()
                if self.session is None or self._sessions.touch(self.session):
                    await self._send(frames)
                else:
                    why = self.session.ended
            await self._socket.close(code=SESSION_ENDED, message=why.sentence.encode(), drain=False)
            return
        if request.transport is not None:
            request.transport.abort()

    async def _send(self, frames: Mapping[str, bytes]) -> None:
        news = {
            name: frame
            for name in self.panels
            if (frame := frames.get(name)) is not None and frame is not self._sent.get(name)
        }
        if news:
            self._sent |= news
            async with asyncio.timeout(_HEARTBEAT_SECONDS):
                await self._socket.send_frame(b"{%b}" % b",".join(news.values()), WSMsgType.TEXT)
