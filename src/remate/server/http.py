"""The HTTP port."""

import asyncio
import socket
from functools import partial

from aiohttp import web

from remate import __version__
from remate.engine.times import show_time
from remate.server.rounds import Rounds

MOST_CONNECTIONS = 256


async def start_http(server: socket.socket, rounds: Rounds) -> web.AppRunner:
    async def health(request: web.Request) -> web.Response:
        facts = {
            "status": rounds.status,
            "version": __version__,
            "market_time": show_time(rounds.venue.state.tape.now),
        }
        return web.json_response(facts, status=200 if rounds.status == "ok" else 503)

    application = web.Application(client_max_size=64 * 1024)
    application.router.add_get("/health", health)
    return await serve_application(server, application)


async def serve_application(server: socket.socket, application: web.Application) -> web.AppRunner:
    async def stop_listening(application: web.Application) -> None:
        listening.close()

    application.on_shutdown.append(stop_listening)
    runner = web.AppRunner(application, access_log=None, keepalive_timeout=15, shutdown_timeout=0.5)
    await runner.setup()
    assert runner.server is not None
    listening = await asyncio.get_running_loop().create_server(partial(_admit, runner.server), sock=server)
    return runner


def _admit(server: web.Server) -> web.RequestHandler:
    """The oldest connections make room, so that idle ones cannot use up the files that FIX needs."""
    for handler in server.connections[: 1 - MOST_CONNECTIONS]:
        if handler.transport is not None:
            handler.transport.abort()
    return server()
