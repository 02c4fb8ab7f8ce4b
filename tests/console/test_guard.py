import asyncio
import re

import pytest
from aiohttp import WSCloseCode, WSServerHandshakeError

from remate.gateway.stored.records import StaffCommand
from remate.server import http
from remate.server.console import live, page
from remate.server.console.routes import STATIC
from support.staff import journaled

SUSPEND = {"verb": "suspend-session", "values": {"reason": "force-majeure"}}


async def test_every_file_is_served_under_a_policy_that_allows_only_our_own_scripts(x):
    visitor = x.visit().http
    for file in STATIC.rglob("*.*"):
        path = f"/{file.relative_to(STATIC)}".removesuffix("index.html")
        async with visitor.get(path) as answer:
            assert await answer.read() == file.read_bytes()
        policy = answer.headers["Content-Security-Policy"]
        assert "default-src 'none'; script-src 'self';" in policy
        assert "frame-ancestors 'none'" in policy
        async with visitor.get(path, headers={"If-None-Match": answer.headers["ETag"]}) as again:
            assert again.status == 304


def test_no_file_names_another_site():
    text = "".join(file.read_text("utf-8") for file in STATIC.rglob("*.*"))
    assert set(re.findall(r"\w+://[^\s\"']+", text)) == {"http://www.w3.org/2000/svg"}


async def test_the_console_answers_only_to_addresses_and_its_own_names(serve):
    visitor = (await serve(network={"http_names": ["Bolsa.example"]})).visit().http
    hosts = {"localhost:1": 200, "[::1]:1": 200, "192.0.2.1": 200, "bolsa.example": 200}
    hosts |= {"other.example": 421, "localhost.other.example": 421, "[": 421}
    for host, status in hosts.items():
        for path, expected in (("/", status), ("/health", 200), ("/metrics", 200)):
            async with visitor.get(path, headers={"Host": host}) as answer:
                assert answer.status == expected, (host, path)


@pytest.mark.parametrize("origin", [None, "null", "http://other.example", "http://127.0.0.1:1"])
async def test_a_request_from_another_origin_is_refused_though_it_has_the_session(x, origin):
    staff = await x.staff()
    assert await staff.post("command", SUSPEND, {"Origin": origin}) == "origin"
    assert await staff.log_in(headers={"Origin": origin}) == "origin"
    with pytest.raises(WSServerHandshakeError, match="403"):
        await staff.watch("session", Origin=origin or "")
    assert journaled(x, StaffCommand) == []


async def test_a_command_needs_both_the_cookie_and_the_token(x):
    staff, other = await x.staff(), await x.staff()
    for token in (None, "", "ñ", other.token):
        assert await staff.post("command", SUSPEND, {"X-CSRF-Token": token}) == "no-session"
    assert await x.visit().post("command", SUSPEND, {"X-CSRF-Token": staff.token}) == "no-session"
    assert await staff.post("command", SUSPEND) == "ok"


@pytest.mark.parametrize("scheme", ["http", "https"])
async def test_the_cookie_is_hidden_from_scripts_and_other_sites(x, scheme):
    visitor = x.visit()
    await visitor.log_in(headers={"Origin": x.url.replace("http", scheme)})
    (cookie,) = visitor.response.cookies.values()
    assert (cookie["httponly"], cookie["samesite"]) == (True, "Strict")
    assert bool(cookie["secure"]) == (scheme == "https")


async def test_a_body_that_is_not_the_expected_json_is_refused(x):
    staff = await x.staff()
    deep = b'{"more": %b}' % (b"[" * 60_000)
    for body in (b"", b"[]", b"\xff", b'{"verb": "\\ud800"}', b'{"verb": "show", "values": {"a": 1}}', deep):
        for path in ("command", "login", "password"):
            assert await staff.post(path, body) == "bad-request"


@pytest.mark.parametrize(
    ("messages", "code"),
    [
        (["not json"], WSCloseCode.UNSUPPORTED_DATA),
        ([str({"panels": list("abcdefghi")}).replace("'", '"')], WSCloseCode.UNSUPPORTED_DATA),
        ([" " * 3000], WSCloseCode.MESSAGE_TOO_BIG),
        (['{"panels": []}'] * 3 * page.MOST_MESSAGES_A_SECOND, WSCloseCode.POLICY_VIOLATION),
    ],
)
async def test_a_page_that_sends_nonsense_or_too_much_is_closed(x, messages, code):
    watcher = await x.visit().watch()
    for message in messages:
        await watcher.socket.send_str(message)
    assert await watcher.ending() == code


@pytest.mark.parametrize("bound", ["MOST_PUBLIC", "MOST_AN_ADDRESS"])
async def test_pages_are_bounded_and_the_public_cannot_crowd_out_staff(x, monkeypatch, bound):
    monkeypatch.setattr(live, bound, 2)
    monkeypatch.setattr(live, "MOST_A_SESSION", 2)
    kept = []
    for visitor in (x.visit(), await x.staff()):
        kept += [await visitor.watch("session") for _ in range(2)]
        with pytest.raises(WSServerHandshakeError, match="503"):
            await visitor.watch("session")


async def test_idle_connections_do_not_push_out_an_open_page(x, monkeypatch):
    monkeypatch.setattr(http, "MOST_CONNECTIONS", 3)
    watcher = await x.visit().watch("totals")
    idlers = [await asyncio.open_connection("127.0.0.1", x.http_port) for _ in range(6)]
    assert await idlers[0][0].read() == b""
    x.trade(100, "20.00")
    await watcher.until("totals", lambda totals: totals["trades"] == 1)
    for _, writer in idlers:
        writer.close()
