"""Puts the console on the HTTP port."""

import asyncio
from collections.abc import AsyncIterator, Collection
from concurrent.futures import Executor
from functools import partial
from hashlib import sha256
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler

from remate.server.console.api import Api
from remate.server.console.guard import HEADERS, check_host, check_origin
from remate.server.console.live import Live
from remate.server.console.sessions import Sessions
from remate.server.rounds import Rounds

STATIC = Path(__file__).with_name("static")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def add_console(
    application: web.Application, rounds: Rounds, workers: Executor
) -> Collection[web.RequestHandler]:
    """Returns a live view of the open pages' connections."""
    state = rounds.venue.state
    sessions = Sessions(state.directory)
    api, live = Api(rounds, workers, sessions), Live(rounds, sessions)

    def add(method: str, path: str, handler: Handler) -> None:
        async def guarded(request: web.Request) -> web.StreamResponse:
            check_host(request, state.settings.network)
            if method == "POST":
                check_origin(request)
            return await handler(request)

        application.router.add_route(method, path, guarded)

    for file in STATIC.rglob("*"):
        if file.suffix in _TYPES:
            path = file.relative_to(STATIC).as_posix().removesuffix("index.html")
            add("GET", f"/{path}", partial(_send_file, file.read_bytes(), _TYPES[file.suffix]))
    add("GET", "/live", live.serve_page)
    add("GET", "/api/session", api.show_session)
    add("POST", "/api/login", api.log_in)
    add("POST", "/api/logout", api.log_out)
    add("POST", "/api/password", api.change_password)
    add("POST", "/api/command", api.give_command)
    application.on_response_prepare.append(_add_headers)
    application.on_shutdown.append(partial(_drop_pages, live))
    application.cleanup_ctx.append(partial(_publishing, live))
    return live.pages.keys()


async def _send_file(body: bytes, kind: str, request: web.Request) -> web.Response:
    headers = {"ETag": f'"{sha256(body).hexdigest()[:16]}"', "Cache-Control": "no-cache"}
    if request.headers.get("If-None-Match") == headers["ETag"]:
        return web.Response(status=304, headers=headers)
    return web.Response(body=body, content_type=kind, charset="utf-8", headers=headers)


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")


async def _drop_pages(live: Live, application: web.Application) -> None:
    live.drop_pages()


async def _publishing(live: Live, application: web.Application) -> AsyncIterator[None]:
    tasks = [asyncio.create_task(work) for work in (live.publish_forever(), live.watch_for_stalls())]
    yield
    for task in tasks:
        task.cancel()
