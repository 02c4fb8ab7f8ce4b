"""The pytest plugin and the private exchange, as a member firm uses them."""

import re
import subprocess
import sys
import tomllib
from datetime import time, timedelta
from importlib.metadata import entry_points
from pathlib import Path

import pytest

import remate.client
from remate.client import Disconnected, PrivateExchange, Unreachable
from support.market import AMX
from support.process import SocketPeer

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "testing.md").read_text("utf-8")
[PLUGIN] = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["entry-points"][
    "pytest11"
].values()


def run_pytest(folder, source):
    (folder / "test_trading.py").write_text(source, "utf-8")
    # Only a source tree that is not installed has to name the plugin.
    flags = [] if entry_points(group="pytest11", value=PLUGIN) else ["-p", PLUGIN]
    command = [
        sys.executable,
        "-m",
        "pytest",
        "--strict-markers",
        "-o",
        "filterwarnings=error",
        "-p",
        "no:asyncio",
        *flags,
    ]
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True).stdout


def test_the_example_in_the_manual_passes_as_a_users_own_file(tmp_path):
    assert " 4 passed in " in run_pytest(tmp_path, re.search(r"(?s)```python\n(.*?)```", PAGE)[1])


def test_the_plugin_imports_nothing_until_used_and_shows_the_log_of_a_failure(tmp_path):
    source = f"""import sys
def test_unused():
    assert [name for name in sorted(sys.modules) if name.startswith("remate.")] == ["{PLUGIN}"]
def test_fails(remate_exchange):
    assert remate_exchange.client().open_orders()
"""
    output = run_pytest(tmp_path, source)
    assert " 1 failed, 1 passed in " in output
    assert re.search(r"(?s)exchange log.*ALFA1", output)


def test_the_manual_names_all_that_is_public():
    kinds = (remate.client.Client, PrivateExchange)
    names = [*remate.client.__all__, *(name for kind in kinds for name in vars(kind) if name[0] != "_")]
    assert [name for name in names if not re.search(rf"`(with )?{name}\b", PAGE)] == []


def test_an_own_engine_logs_on_and_the_market_outlives_a_crash_but_not_the_block(tmp_path):
    options = {"links": {"MINE1": {"member": "MINE"}}, "settings": {"timetable": {"close": time(14)}}}
    with PrivateExchange(listings={"PE&OLES *": "900"}, folder=tmp_path, **options) as exchange:
        login, start = exchange.login("MINE1"), exchange.now
        engine = SocketPeer(login.port, login.sender)
        assert engine.logon({553: login.username, 554: login.password})[35] == "A"
        engine.close()
        assert login.password not in repr(login)
        order = exchange.client().order("buy", 5, "PE&OLES *", 900)
        exchange.advance(milliseconds=600)
        exchange.advance(milliseconds=600)
        exchange.restart()
        assert (exchange.now - start, exchange.login("MINE1")) == (timedelta(seconds=1.2), login)
        assert exchange.client().open_orders() == [order]
        exchange.set_clock("14:30")
        assert exchange.client().status(order).status == "expired"
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(Unreachable):
        exchange.client()


def test_a_bad_setting_is_named_and_leaves_nothing_behind(tmp_path):
    with pytest.raises(Unreachable, match=r"(?s)did not start.*price_percnt"):
        PrivateExchange(settings={"filters": {"price_percnt": 1}}, folder=tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_the_client_comes_through_each_fault_over_a_socket():
    with PrivateExchange(links={"ALFA1": {"cancel_on_disconnect": True}}) as exchange:
        me, orders = exchange.client(), []
        for kind, names in {"skip": {}, "repeat": {}, "delay": {"milliseconds": 20}, "clear": {}}.items():
            exchange.fault(kind, **names)
            orders.append(me.order("buy", 1, AMX, 20))
        assert (me.open_orders(), me.sync()) == (orders, [])
        exchange.fault("drop")
        with pytest.raises(Disconnected):
            me.receive(10)
        assert [(m[37], m[150]) for m in exchange.client().sync()] == [(o.id, "4") for o in orders]
