"""`remate demo` as a process. One run serves many checks, since a start takes seconds."""

import os
import re
import signal
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

from remate.client import Client
from remate.config.sandbox import read_sandbox_passwords
from support.process import REMATE, run
from support.terminal import Terminal, until

AMX = "AMX B"


@contextmanager
def demo(folder, *flags):
    command = [*REMATE, "demo", "--fix-port", 0, "--http-port", 0, "--at", "2026-12-21T09:00:00", *flags]
    with Terminal(command, folder) as terminal:
        terminal.port = int(terminal.expect(r"FIX 4\.4 +127\.0\.0\.1:(\d+)")[1])
        terminal.expect(r"console: http://127\.0\.0\.1:\d+/$")
        yield terminal


def log_on(folder, terminal, member):
    operator = f"{member.lower()}-op"
    password = read_sandbox_passwords(folder / "remate-data")[operator]
    return Client(f"{member}-CLI", operator, password, port=terminal.port, heartbeat=0)


def is_quoted(client):
    book = client.book(AMX)
    return len(book.bids) > 3 and len(book.offers) > 3


def await_trades(staff):
    def count():
        return staff.command("show", what="trades", member="NOISE")["total"]

    before = count()
    until(lambda: count() > before)


def children_of(terminal):
    pid = terminal.process.pid
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return [int(child) for child in children if b"simulation" in Path(f"/proc/{child}/cmdline").read_bytes()]


def test_the_market_lives_through_all_that_can_happen_to_it(tmp_path):
    with demo(tmp_path, "--pace", 100) as market:
        alfa, beta, staff = (log_on(tmp_path, market, member) for member in ("ALFA", "BETA", "OPS"))
        until(lambda: is_quoted(alfa))
        first = alfa.order("sell", 100, AMX, "19.50")
        volume = alfa.book(AMX).volume
        until(lambda: alfa.book(AMX).volume > volume)
        assert beta.order("buy", 60, AMX, "19.50").filled == 60
        assert alfa.status(first).left == 40
        assert beta.order("buy", 100, AMX, "19.60").filled == 100

        staff.command("suspend", symbol=AMX, reason="relevant-event")
        staff.command("fault", link="MAKER1-SIM", kind="drop")
        await_trades(staff)
        staff.command("resume", symbol=AMX)
        staff.command("set-clock", to="2026-12-22T00:01:00")
        until(lambda: staff.command("show", what="orders", member="MAKER1", symbol=AMX)["total"] == 6)
        await_trades(staff)

        market.process.send_signal(signal.SIGINT)
        assert market.wait() == 0
        assert not any("Traceback" in line for line in market.lines)
    with demo(tmp_path, "--pace", 100) as market:
        await_trades(log_on(tmp_path, market, "OPS"))
        [members] = children_of(market)
        os.kill(members, signal.SIGKILL)
        assert market.wait() == 1
        market.expect("the simulated members' process ended")


def test_each_scenario_plays_in_a_live_market_and_the_members_end_with_the_exchange(tmp_path):
    with demo(tmp_path, "--scenario", "fat-finger", "--pause", 0, "--pace", 10) as market:
        market.expect("The exchange refuses it. price-filter")
        trade = market.expect(r"Staff cancel trade (\d+)")[1]
        market.expect("fat-finger is over")
        staff = log_on(tmp_path, market, "OPS")
        [claim] = staff.command("show", what="claims")["claims"]
        assert (claim["member"], claim["trades"], claim["progress"]) == ("RASH", trade, "cancelled")

        def play(name):
            done = run("demo", "--scenario", name, "--pause", 0, "--fix-port", market.port, cwd=tmp_path)
            return done.stdout + done.stderr

        assert "scenario flash-crash is over" in play("flash-crash")
        notices = " ".join(notice["text"] for notice in staff.command("show", what="notices")["notices"])
        assert re.search("static-range.*circuit-breaker.*resumes through auctions", notices)
        session = staff.command("show")
        assert abs(Decimal(session["index"]) / Decimal(session["index_previous_close"]) - 1) < 0.02

        assert re.search(r"pesos: clearing fund \(908 I\)\n.* concluded", play("default"))
        [case] = staff.command("show", what="cases")["cases"]
        assert (case["defaulter"], case["shortfall"]) == ("RASH", "0.00")

        assert re.search(r"(?s)BOL MR27 has expired.*BOL MR28 is listed.*5,000 shares", play("expiry"))
        assert staff.command("show", what="positions", symbol="BOL MR27")["total"] == 0

        staff.command("suspend-session", reason="force-majeure")
        assert "cannot go on: it needs continuous trading" in play("fat-finger")
        market.process.kill()
        market.wait()  # which fails if the members' process lives on
