"""The HTTP port."""

import asyncio
import socket
from collections.abc import Container
from concurrent.futures import Executor
from functools import partial

from aiohttp import web

from remate import __version__
from remate.engine.times import show_time
from remate.server.console.routes import add_console
from remate.server.rounds import Rounds
from remate.server.watch.metrics import Metrics

MOST_CONNECTIONS = 256


async def start_http(server: socket.socket, rounds: Rounds, workers: Executor) -> web.AppRunner:
    async def health(request: web.Request) -> web.Response:
        facts = {
            "status": rounds.status,
            "version": __version__,
            "market_time": show_time(rounds.venue.state.tape.now),
        }
        return web.json_response(facts, status=200 if rounds.status == "ok" else 503)

    application = web.Application(client_max_size=64 * 1024)
    application.router.add_get("/health", health)
    pages = add_console(application, rounds, workers)
    application.router.add_get("/metrics", Metrics(rounds, pages.__len__).answer)
    return await serve_application(server, application, pages)


async def serve_application(
    server: socket.socket, application: web.Application, kept: Container[web.RequestHandler] = ()
) -> web.AppRunner:
    """The connections in `kept` have a bound of their own."""

    async def stop_listening(application: web.Application) -> None:
        listening.close()

    application.on_shutdown.append(stop_listening)
    runner = web.AppRunner(application, access_log=None, keepalive_timeout=15, shutdown_timeout=0.5)
    await runner.setup()
    assert runner.server is not None
    admit = partial(_admit, runner.server, kept)
    listening = await asyncio.get_running_loop().create_server(admit, sock=server)
    return runner


def _admit(server: web.Server, kept: Container[web.RequestHandler]) -> web.RequestHandler:
    """The oldest connections make room, so that idle ones cannot use up the files that FIX needs."""
    others = [handler for handler in server.connections if handler not in kept]
    for handler in others[: 1 - MOST_CONNECTIONS]:
        if handler.transport is not None:
            handler.transport.abort()
    return server()
