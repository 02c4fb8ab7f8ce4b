"""The HTTP port in this process, and a visitor who speaks to it as the console's page does."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor

import aiohttp

from remate.server.clock import Clock
from remate.server.http import start_http
from remate.server.listener import bind
from remate.server.rounds import Rounds
from support.market import PASSWORD
from support.memory import MemoryExchange

PATIENCE = 20


class ServedExchange(MemoryExchange):
    """Its FIX peers are in memory, and their work goes through the server's own rounds."""

    rounds = None
    real_time = property(lambda self: time.time_ns() // 1000)

    async def serve(self):
        self.start()
        self.rounds = Rounds(self.store, Clock(self.state.tape.now, 0))
        self.venue, self.visitors, self._workers = self.rounds.venue, [], ThreadPoolExecutor(1)
        server = bind("127.0.0.1", 0, "port")
        self.http_port = server.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.http_port}"
        self._http = await start_http(server, self.rounds, self._workers)
        self.commit()
        return self

    def commit(self):
        if self.rounds is None:
            return super().commit()
        self.rounds.run(lambda: None)
        self.rounds.commit()
        for peer in self._connected:
            peer.terminal.session.outlet.release(peer.is_stalled)
        return None

    def visit(self):
        self.visitors.append(Visitor(self.url))
        return self.visitors[-1]

    async def staff(self, operator="ops-op"):
        visitor = self.visit()
        assert await visitor.log_in(operator) == "ok"
        return visitor

    async def close(self):
        await self._http.cleanup()
        for visitor in self.visitors:
            await visitor.http.close()
        self.rounds.close()
        self._workers.shutdown()
        self.kill()


class Visitor:
    def __init__(self, url):
        self.token = ""
        self.answer = None
        self.origin = {"Origin": url}
        jar, connector = aiohttp.CookieJar(unsafe=True), aiohttp.TCPConnector(limit=0)
        self.http = aiohttp.ClientSession(url, cookie_jar=jar, connector=connector)

    async def post(self, path, body, headers=None):
        """Returns "ok" or the refusal's code, and keeps the answer. A header of None is left out."""
        headers = self.origin | {"X-CSRF-Token": self.token} | (headers or {})
        headers = {name: value for name, value in headers.items() if value is not None}
        content = {"data" if isinstance(body, bytes) else "json": body}
        async with self.http.post(f"/api/{path}", headers=headers, **content) as self.response:
            self.answer = await self.response.json()
        return "ok" if self.response.ok else self.answer["code"]

    async def log_in(self, operator="ops-op", password=PASSWORD, **more):
        outcome = await self.post("login", {"operator": operator, "password": password}, **more)
        self.token = self.answer.get("token", self.token)
        return outcome

    async def command(self, verb, /, **values):
        return await self.post("command", {"verb": verb, "values": values})

    async def watch(self, *panels, **headers):
        protocols = ["remate", self.token] if self.token else ["remate"]
        socket = await self.http.ws_connect("/live", protocols=protocols, headers=self.origin | headers)
        await socket.send_json({"panels": panels})
        return Watcher(socket)

    async def look(self, panel):
        """The panel as it is now: it is asked for only once no page has it."""
        watcher = await self.watch(panel)
        value = await watcher.until(panel)
        await watcher.socket.send_json({"panels": ["board:999"]})
        await watcher.until("board:999")
        await watcher.socket.close()
        return value


class Watcher:
    def __init__(self, socket):
        self.socket = socket
        self.panels = {}

    async def until(self, panel, test=lambda value: True):
        async with asyncio.timeout(PATIENCE):
            while panel not in self.panels or not test(self.panels[panel]):
                self.panels |= await self.socket.receive_json()
        return self.panels[panel]

    async def ending(self):
        async with asyncio.timeout(PATIENCE):
            async for message in self.socket:
                self.panels |= message.json()
        return self.socket.close_code
