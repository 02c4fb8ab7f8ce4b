"""`remate certify`."""

import json
import os
import signal
import textwrap
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path

import click

from remate import __version__
from remate.cli.common.options import check_folder_of
from remate.cli.common.prompts import PASSWORD_VARIABLE
from remate.client import ClientError, Login, Refused
from remate.client.certification.course import STEPS, Result, Step, run_course
from remate.client.certification.examiner import Request
from remate.client.certification.report import is_certified, printable, summarize, write_report
from remate.server.listener import bind

_NAMES = [step.name for step in STEPS]


class _Person:
    def welcome(self, login: Login) -> None:
        password = f"the one in {PASSWORD_VARIABLE}" if os.getenv(PASSWORD_VARIABLE) else login.password
        click.echo(
            "A private exchange is waiting for your FIX 4.4 client. Start it with an empty store.\n"
            f"  Address        {login.host}:{login.port}\n"
            f"  SenderCompID   {login.sender}\n  TargetCompID   {login.target}\n"
            f"  Username(553)  {login.username}\n  Password(554)  {password}"
        )

    def begin(self, step: Step) -> None:
        click.secho(f"\n{STEPS.index(step) + 1}/{len(STEPS)} {step.name}", bold=True)

    def instruct(self, request: Request) -> None:
        click.echo(textwrap.indent(request.text, "  " if request.action == "wait" else "> "))

    def conclude(self, result: Result) -> None:
        verdict = click.style(result.verdict, fg="green" if result.verdict == "passed" else "red")
        click.echo(f"  {verdict}{f': {printable(result.reason)}' if result.reason else ''}")

    def part(self, results: list[Result], report: Path) -> None:
        click.echo(f"\n{summarize(results)} The report is in {report}.")


class _Program:
    def welcome(self, login: Login) -> None:
        self._say("login", **asdict(login) | ({"password": None} if os.getenv(PASSWORD_VARIABLE) else {}))

    def begin(self, step: Step) -> None:
        self._say("step", step=step.name)

    def instruct(self, request: Request) -> None:
        self._say("request", action=request.action, after=request.after, text=request.text, **request.terms)

    def conclude(self, result: Result) -> None:
        self._say("result", step=result.step.name, verdict=result.verdict, reason=result.reason)

    def part(self, results: list[Result], report: Path) -> None:
        self._say("end", certified=is_certified(results), report=str(report))

    def _say(self, event: str, **facts: object) -> None:
        click.echo(json.dumps({"event": event, **facts}))


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="Address to listen on.")
@click.option(
    "--fix-port", type=click.IntRange(0, 65535), default=9881, show_default=True, help="0 picks a free one."
)
@click.option(
    "--report",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    default="certification.md",
    show_default=True,
    help="Where to write the report. It replaces an earlier one.",
)
@click.option(
    "--step", "steps", type=click.Choice(_NAMES), multiple=True, help="Practise only this step; repeatable."
)
@click.option(
    "--timeout",
    type=click.IntRange(1, 86_400),
    default=300,
    show_default=True,
    help="Seconds to wait for each thing that the client must send.",
)
@click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object a line, for a program to follow."
)
def certify(
    host: str, fix_port: int, report: Path, steps: tuple[str, ...], timeout: int, as_json: bool
) -> None:
    """Lead your own FIX client through a test, and report what passed.

    The status is 0 if every step that was chosen passed. The password is random, or REMATE_PASSWORD.
    """
    check_folder_of(report, "--report")
    audience = _Program() if as_json else _Person()
    chosen = {_NAMES[0], *(steps or _NAMES)}  # every other step needs the logon
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with bind(host, fix_port, "--host or --fix-port") as listener:
        listener.setblocking(True)
        try:
            results = run_course(listener, chosen, timeout, os.getenv(PASSWORD_VARIABLE, ""), audience)
        except ClientError as error:
            is_weak = isinstance(error, Refused) and error.code == "weak-password"
            culprit = PASSWORD_VARIABLE if is_weak else "the private exchange failed"
            raise click.ClickException(f"{culprit}: {error}") from None
    report.write_text(write_report(results, __version__, datetime.now(UTC)), "utf-8")
    audience.part(results, report)
    raise SystemExit(any(result.verdict != "passed" for result in results if result.step.name in chosen))
