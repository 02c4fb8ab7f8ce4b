"""docker-compose.yml's commands, variables and files, run as local processes on other ports and paths."""

import asyncio
import json
import re
import secrets
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import nats
import yaml

from remate.cli.rehearsal.cluster import Node, nats_server
from remate.cli.rehearsal.processes import Process, free_ports
from remate.client import Client
from support.market import AMX, DAY

ROOT = Path(__file__).parents[2]
COMPOSE = (ROOT / "docker-compose.yml").read_text()
DOCKERFILE = (ROOT / "Dockerfile").read_text()
VARIABLE = re.compile(r"\$\{(\w+):\?[^}]*\}")
SERVERS = ("nats-1", "nats-2", "nats-3")


def test_no_password_has_a_default_and_the_docs_name_each():
    assert "${" not in VARIABLE.sub("", COMPOSE)
    for path in (ROOT / "config").glob("*.*"):
        assert not re.search(r"password(_hash)?\s*[:=]\s*[^$\s]", path.read_text())
    named = re.search(r"for name in ([A-Z ]+);", (ROOT / "docs" / "deployment.md").read_text())[1].split()
    assert {f"REMATE_{name}_PASSWORD" for name in named} == set(VARIABLE.findall(COMPOSE))


def is_healthy(node):
    """By the Dockerfile's own check."""
    _, *arguments = json.loads(re.search(r"HEALTHCHECK .*\\\n +CMD (.*)", DOCKERFILE)[1])
    arguments = [argument.replace("8880", str(node.http_port)) for argument in arguments]
    return subprocess.run([sys.executable, *arguments], capture_output=True).returncode == 0


def start_services(stack, folder, passwords):
    ports = iter(free_ports(9))
    local = {f"{name}:{port}": f"127.0.0.1:{next(ports)}" for name in SERVERS for port in (4222, 6222, 8222)}

    def localize(text, name=""):
        text = re.sub(r"(0\.0\.0\.0|127\.0\.0\.1):", f"{name}:", text)
        text = re.sub(r"nats-\d:\d+", lambda address: local[address[0]], text)
        text = text.replace("/config", str(folder / "config")).replace("/data", str(folder / name))
        return VARIABLE.sub(lambda variable: passwords[variable[1]], text)

    settings = Path(shutil.copytree(ROOT / "config", folder / "config")) / "exchange.toml"
    settings.write_text(re.sub(r"nats-\d:\d+", lambda address: local[address[0]], settings.read_text()))
    nodes = []
    for name, service in yaml.safe_load(COMPOSE)["services"].items():
        _, *words = [localize(word, name) for word in service["command"]]
        environment = {key: localize(value, name) for key, value in service["environment"].items()}
        if name in SERVERS:
            stack.callback(Process([nats_server(), *words], folder / f"{name}.log", environment).kill)
        else:
            assert words == ["serve", "--config", str(settings), "--data", str(folder / name)]
            nodes.append(Node(settings, folder / name, ["--at", f"{DAY}T09:00:00"], environment))
            stack.callback(nodes[-1].kill)
    return nodes, local["nats-2:4222"]


async def test_the_deployment_trades_feeds_and_fails_over(tmp_path):
    passwords = {name: "1" + secrets.token_hex(16) for name in VARIABLE.findall(COMPOSE)}
    with ExitStack() as stack:
        nodes, address = start_services(stack, tmp_path, passwords)
        nodes[0].wait_for(lambda: {node.status for node in nodes} == {"ok", "standby"}, "settle")
        primary, standby = sorted(nodes, key=lambda node: node.status)
        refusals = asyncio.Queue()
        feed = await nats.connect(
            address, user="feed", password=passwords["REMATE_FEED_PASSWORD"], error_cb=refusals.put
        )
        books = await feed.subscribe("remate.md.book.AMX%20B")
        await feed.subscribe("remate.journal.>")
        assert "permissions violation" in str(await refusals.get())

        first, changed = passwords["REMATE_ALFA_PASSWORD"], secrets.token_hex(16)
        with Client("ALFA1", "alfa-op", first, port=primary.fix_port) as alfa:
            alfa.change_password(first, changed)
            order = alfa.order("buy", 100, AMX, "19.90")
        while json.loads((await books.next_msg(10)).data)["bids"] != [["19.90", 100, 1]]:
            pass
        await feed.close()
        primary.kill()
        assert (is_healthy(standby), is_healthy(primary)) == (True, False)
        standby.wait_until("ok")
        with Client("ALFA1", "alfa-op", changed, port=standby.fix_port, numbers=alfa.numbers) as alfa:
            assert [one.client_id for one in alfa.open_orders()] == [order.client_id]
