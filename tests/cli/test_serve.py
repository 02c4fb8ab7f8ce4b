"""A newcomer's first commands, as processes."""

import json
import re
import shlex
import stat
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

import pytest

from remate import __version__
from remate.cli.common.greeting import greet
from remate.config.settings import NetworkSettings, Settings
from remate.server.run import PortNumbers
from support.market import DAY
from support.process import ProcessExchange, run


@contextmanager
def serving(folder, *flags):
    exchange = ProcessExchange(folder)
    exchange.flags = lambda: flags
    try:
        yield exchange.start()
    finally:
        exchange.kill()


@pytest.mark.parametrize("data", ["remate-data", "my data"])
def test_the_sandbox_trades_as_its_greeting_says(remate, tmp_path, data):
    with serving(tmp_path, *([] if data == "remate-data" else ["--data", data])) as sandbox:
        commands = []
        while not commands or not commands[-1].startswith("book"):
            line = sandbox.process.stdout.readline()
            assert line, sandbox.log()
            commands += re.findall(r"^  remate (.*)", line)
        sell, buy, book = (remate(command).stdout for command in commands)
        assert "open" in sell
        assert "60 at 19.50" in buy
        assert book.split()[-3:] == ["19.50", "40", "1"]
        assert "--member is ALFA, BETA" in remate(f"{commands[-1]} --member ZETA", 2).stderr
        passwords = tmp_path / data / "sandbox-passwords.toml"
        assert stat.S_IMODE(passwords.stat().st_mode) == 0o600
        with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{sandbox.http_port}/health") as answer:
            assert (answer.status, json.load(answer)["status"]) == (200, "ok")
        assert sandbox.stop() == 0
        assert not [
            secret for secret in re.findall('"(.+)"', passwords.read_text()) if secret in sandbox.log()
        ]


def test_the_sandboxs_passwords_go_to_no_named_host(remate, tmp_path):
    with serving(tmp_path) as sandbox:
        assert "REMATE_PASSWORD" in remate(f"book --host 127.0.0.1 --fix-port {sandbox.port}", 2).stderr


def test_what_init_writes_is_served_and_traded_on(remate, tmp_path):
    output = remate("init market").stdout
    first = dict(re.findall(r"^  (\S+-op) +(\S+)$", output, re.MULTILINE))
    with serving(tmp_path, *shlex.split(output.splitlines()[-1])[2:], "--at", f"{DAY}T09:00:00") as exchange:
        for member in ("ALFA", "BETA", "OPS"):
            new, flags = f"a new password for {member}", f"--member {member} --fix-port {exchange.port}"
            env = {"REMATE_PASSWORD": first[f"{member.lower()}-op"], "REMATE_NEW_PASSWORD": new}
            remate(f"password {flags}", env=env)
            line = "book AMX B" if member == "OPS" else "order buy 1 AMX B 19.50"
            assert "19.50" in remate(f"{line} {flags}", env={"REMATE_PASSWORD": new}).stdout
        shown = remate(f"admin show --fix-port {exchange.port}", env={"REMATE_PASSWORD": new}).stdout
        assert "continuous" in shown
        assert exchange.stop() == 0


def test_the_greeting_says_why_orders_are_refused_at_night(spawn):
    exchange = spawn(at="2026-12-18T23:00:00")  # a Friday
    exchange.process.terminate()
    assert exchange.process.stdout.read().splitlines() == [
        "It is 2026-12-18T23:00:00 in Mexico City, and the phase is closed.",
        f"Orders are refused until the opening auction, at {DAY}T08:00:00.",
        f"To try trading now, serve another --data folder with --at {DAY}T08:30:00.",
    ]


def test_the_greeting_sets_an_ipv6_address_apart_from_its_port(x, capsys):
    x.state.settings = Settings(network=NetworkSettings(host="::1", contingency_host="::2"))
    greet(x.data, False, x.state, PortNumbers(9880, 8880, 9881))
    assert re.findall(r"\S*:[89]88\d", capsys.readouterr().out) == [
        "[::1]:9880",
        "http://[::1]:8880",
        "[::2]:9881",
    ]


def test_the_version_says_whether_it_is_compiled():
    assert re.fullmatch(
        rf"remate {re.escape(__version__)} \((compiled|interpreted)\)\n", run("--version").stdout
    )


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--fix-port 70000", "--fix-port"),
        ("--at tomorrow", "--at"),
        ("--speed nan", "--speed"),
        ("--config missing.toml", "missing.toml"),
        ("--config bad.toml", "comp_idd"),
        ("--data bad.toml", "bad.toml"),
    ],
)
def test_a_bad_flag_or_file_gives_status_2_and_no_traceback(tmp_path, flags, cause):
    (tmp_path / "bad.toml").write_text('[exchange]\ncomp_idd = "BMV"\n')
    result = run("serve", "--fix-port", 0, "--http-port", 0, *flags.split(), cwd=tmp_path)
    assert result.returncode == 2
    assert cause in result.stderr
    assert "Traceback" not in result.stderr
