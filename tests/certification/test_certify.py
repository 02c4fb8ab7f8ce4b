import json
import re
import socket
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from remate.client import Client, Disconnected, LogonRefused
from remate.client.certification.course import STEPS
from support.process import REMATE, run
from support.terminal import EXAMPLES, JSPUREFIX, QUICKFIX, Terminal, needs_npm, until

PASSWORD = "a password of my own"
COMMANDS = {
    "buy": 'buy "{symbol}" {quantity} {price}',
    "cancel": 'cancel "{symbol}"',
    "leave": 'leave "{symbol}" {quantity}',
    "flatten": 'flatten "{symbol}" {price}',
    "logout": "logout",
}


@contextmanager
def certifying(folder, *flags):
    command = [*REMATE, "certify", "--fix-port", 0, "--json", "--timeout", 30, *flags]
    with Terminal(command, folder, REMATE_PASSWORD=PASSWORD) as certify:
        try:
            yield certify, event_of(certify)["port"]
        finally:
            certify.process.terminate()
            certify.wait()


def event_of(certify, kind=r"\w+"):
    return json.loads(certify.expect(rf'^{{"event": "{kind}".*')[0])


def sit(folder, program, *flags):
    """Types each instruction into the client. Returns the status, the failures and the report."""
    variables = {"REMATE_PASSWORD": PASSWORD, "PYTHONPATH": str(EXAMPLES / "quickfix")}
    with (
        certifying(folder, *flags) as (certify, port),
        Terminal([*program, "--port", port, "--heartbeat", 2], folder, **variables) as client,
    ):
        failures = {}
        while (event := event_of(certify))["event"] != "end":
            if event.get("action") in COMMANDS:
                await_report(client, event["after"])
                client.type(COMMANDS[event["action"]].format(**event))
            elif event.get("verdict") == "failed":
                failures[event["step"]] = event["reason"]
        return certify.wait(), failures, (folder / "certification.md").read_text()


def await_report(client, number):
    until(
        lambda: not number or any(line.startswith(f"#{number} ") for line in client.lines), client.lines.copy
    )


def test_a_sound_quickfix_client_is_certified(tmp_path):
    status, failures, report = sit(tmp_path, QUICKFIX)
    assert (status, failures) == (0, {})
    assert "**Certified: 12 passed.**" in report
    assert re.search(r"member +\(lost on purpose\) .*35=D", report)
    assert re.search(r"member .*35=D\|.*43=Y", report)
    assert "554=***" in report
    assert PASSWORD not in report


@needs_npm
def test_a_client_that_marks_every_heartbeat_and_resends_no_order_is_certified(tmp_path):
    status, failures, report = sit(tmp_path, JSPUREFIX)
    assert (status, failures) == (0, {})
    assert re.search(r"member .*35=0\|.*112=.* GMT", report)
    assert not re.search(r"member .*35=D\|.*43=Y", report)


def test_a_careless_client_fails_for_each_of_its_mistakes_and_no_other(tmp_path):
    status, failures, report = sit(tmp_path, [sys.executable, Path(__file__).with_name("careless.py")])
    reasons = {
        "heartbeats": r"TestReqID\(112\) of the Heartbeat was ping",
        "partial-fills": r"OrderQty\(38\) .* was 100, and \d+ was due: it is the new total",
        "suspension": r"OrigClOrdID\(41\) .* a refused request does not change an order's id",
        "cancelled-trade": r"OrderQty\(38\) .* the trade of \d+ was cancelled",
    }
    assert (status, list(failures)) == (1, list(reasons))
    for step, reason in reasons.items():
        assert re.match(reason, failures[step])
    assert "**Not certified: 8 passed, 4 failed.**" in report


def buy_and_listen(client):
    client.order("buy", 1000, "GRUMA B", "20.00")
    client.receive(30)


def test_a_client_that_resets_after_a_drop_fails_and_a_part_of_the_course_certifies_nobody(tmp_path):
    with certifying(tmp_path, "--step", "reconnect") as (certify, port):
        client = Client("ALFA1", "alfa-op", PASSWORD, port=port)
        certify.expect('"action": "buy"')
        with pytest.raises(Disconnected):
            buy_and_listen(client)
        with suppress(Disconnected):  # the course ends with this Logon
            Client("ALFA1", "alfa-op", PASSWORD, port=port, reset=True).logout()
        assert "ResetSeqNumFlag(141)=Y" in event_of(certify, "result")["reason"]
        assert not event_of(certify, "end")["certified"]


def test_a_client_that_never_gets_on_is_told_why(tmp_path):
    with certifying(tmp_path, "--timeout", 2) as (certify, port):
        with pytest.raises(LogonRefused):
            Client("ALFA1", "alfa-op", "not the password", port=port)
        assert "the exchange logged out: credentials" in event_of(certify, "result")["reason"]
        assert certify.wait() == 1
    assert "Not certified: 1 failed, 11 not run." in (tmp_path / "certification.md").read_text()


def test_an_interrupted_run_still_writes_its_report(tmp_path):
    with certifying(tmp_path) as (certify, port), socket.create_connection(("127.0.0.1", port)) as stray:
        stray.sendall(b"8=FIX.4.2\x019=5\x01")
        assert stray.recv(1) == b""
        certify.expect('"action": "logon"')
    report = (tmp_path / "certification.md").read_text()
    assert "| logon | Logs on | not run | the run was interrupted |" in report
    assert "(not FIX 4.4)" in report


def test_a_report_that_cannot_be_written_is_refused_before_the_course(tmp_path):
    done = run("certify", "--report", tmp_path / "none" / "report.md")
    assert (done.returncode, "is not a folder that can be written" in done.stderr) == (2, True)


def test_the_manual_lists_the_steps_in_order():
    page = (EXAMPLES.parent / "docs" / "testing.md").read_text("utf-8")
    steps = page.partition("### The steps")[2].partition("\n#")[0]
    assert re.findall(r"(?m)^\| `([\w-]+)` \|", steps) == [step.name for step in STEPS]
