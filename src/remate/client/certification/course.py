"""The steps in order, and one run through them."""

import socket
from collections.abc import Callable, Collection
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from typing import Literal, Protocol

from remate.client.certification import session_steps, trading_steps
from remate.client.certification.examiner import BID, Examiner, Failed, Request
from remate.client.certification.relay import Event, Relay
from remate.client.errors import Refused
from remate.client.login import Login
from remate.client.private.exchange import PrivateExchange


@dataclass(frozen=True)
class Step:
    name: str
    aim: str
    run: Callable[[Examiner], None]
    symbol: str = ""  # each has its own, so that one failure does not cause the next


STEPS = (
    Step("logon", "Logs on", session_steps.logon),
    Step("heartbeats", "Sends Heartbeats, and answers a TestRequest", session_steps.heartbeats),
    Step("order", "Enters and cancels an order", trading_steps.order, "AMX B"),
    Step("partial-fills", "Replaces an order that is filled in part", trading_steps.partial_fills, "ALPEK A"),
    Step("gap-in", "Fetches a report that was lost", session_steps.gap_in, "BOLSA A"),
    Step("gap-out", "Answers a ResendRequest", session_steps.gap_out, "BIMBO A"),
    Step("duplicate", "Counts a repeated fill once", session_steps.duplicate, "GAP B"),
    Step("reconnect", "Recovers a fill after a lost connection", session_steps.reconnect, "GRUMA B"),
    Step("cancel-race", "Keeps a fill that overtook its cancel", trading_steps.cancel_race, "KIMBER A"),
    Step("suspension", "Keeps an order whose cancel was refused", trading_steps.suspension, "LAB B"),
    Step("cancelled-trade", "Takes back a cancelled trade", trading_steps.cancelled_trade, "VOLAR A"),
    Step("logout", "Logs out", session_steps.logout),
)


@dataclass(frozen=True)
class Result:
    step: Step
    verdict: Literal["passed", "failed", "not run"]
    reason: str = ""
    events: tuple[Event, ...] = ()


class Audience(Protocol):
    def welcome(self, login: Login) -> None: ...
    def begin(self, step: Step) -> None: ...
    def instruct(self, request: Request) -> None: ...
    def conclude(self, result: Result) -> None: ...


def run_course(
    listener: socket.socket, chosen: Collection[str], patience: float, password: str, audience: Audience
) -> list[Result]:
    """One result for every step, even after Ctrl-C. With no `password`, a random one is used."""
    listings = {step.symbol: BID for step in STEPS if step.symbol}
    with PrivateExchange(listings=listings) as exchange:
        login = exchange.login()
        if password:
            exchange.client("ALFA2").change_password(login.password, password)
        with closing(Relay(listener, (login.host, login.port))) as relay:
            host, port = listener.getsockname()[:2]
            audience.welcome(replace(login, host=host, port=port, password=password or login.password))
            return _run_steps(Examiner(exchange, relay, audience.instruct, patience), chosen, audience)


def _run_steps(exam: Examiner, chosen: Collection[str], audience: Audience) -> list[Result]:
    results, obstacle = [], ""
    for step in STEPS:
        if obstacle or step.name not in chosen:
            results.append(Result(step, "not run", obstacle or "it was not chosen"))
            continue
        try:
            audience.begin(step)
            result, has_session = _attempt(exam, step)
        except KeyboardInterrupt:
            obstacle = "the run was interrupted"
            results.append(Result(step, "not run", obstacle, tuple(exam.end_step())))
            continue
        obstacle = "" if has_session else "the client was not logged on"
        results.append(result)
        audience.conclude(result)
    return results


def _attempt(exam: Examiner, step: Step) -> tuple[Result, bool]:
    """Also says whether the step had a session to work with."""
    exam.symbol, is_first = step.symbol, step is STEPS[0]
    has_session = exam.logon is not None
    try:
        if not has_session and not is_first:
            exam.await_logon("The session has ended. Log on again.")
            has_session = True
        step.run(exam)
    except Failed as failure:
        exam.relay.release()
        with suppress(Refused):  # the link may be down
            exam.exchange.fault("clear")
        result = Result(step, "failed", str(failure), tuple(exam.end_step()))
        return result, has_session or exam.logon is not None
    return Result(step, "passed", "", tuple(exam.end_step())), True
