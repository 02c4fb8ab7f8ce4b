"""The HTTP port."""

import socket

from aiohttp import web

from remate import __version__
from remate.engine.times import show_time
from remate.server.rounds import Rounds


async def start_http(server: socket.socket, rounds: Rounds) -> web.AppRunner:
    async def health(request: web.Request) -> web.Response:
        is_up = not rounds.stopping.is_set()
        facts = {
            "status": "ok" if is_up else "stopping",
            "version": __version__,
            "market_time": show_time(rounds.venue.state.tape.now),
        }
        return web.json_response(facts, status=200 if is_up else 503)

    application = web.Application(client_max_size=64 * 1024)
    application.router.add_get("/health", health)
    runner = web.AppRunner(application, access_log=None, keepalive_timeout=15, shutdown_timeout=0.5)
    await runner.setup()
    await web.SockSite(runner, server).start()
    return runner
