"""What `remate serve` and `remate demo` print once they take logons."""

import shlex
from datetime import timedelta
from pathlib import Path

import click

from remate.config.sandbox import PASSWORDS_FILE, SANDBOX_DATA
from remate.config.settings import NetworkSettings
from remate.engine.day.flow import session_phase
from remate.engine.day.phases import Phase, public_name
from remate.engine.day.standing import Stage
from remate.engine.day.timetable import hours_on
from remate.engine.market import Market
from remate.engine.prices import show_price
from remate.engine.times import show_time
from remate.gateway.state import State
from remate.server.run import PortNumbers

_DAYS_AHEAD = 60


def greet(data: Path, is_sandbox: bool, state: State, ports: PortNumbers) -> None:
    network = state.settings.network
    host, tls = network.host, " (TLS)" if network.tls_certificate and network.tls_on_fix_port else ""
    click.echo(f"Remate is running with {len(state.market.instruments)} symbols. Its data is in {data}.")
    click.echo(f"  FIX 4.4  {address(host, ports.fix)}{tls}, TargetCompID {state.settings.exchange.comp_id}")
    click.echo(f"  Console  http://{address(host, ports.http)}/")
    if ports.contingency is not None:
        where = address(network.contingency_host or host, ports.contingency)
        click.echo(f"  FIX 4.4  {where} (TLS), for contingency: only operators that staff enable")
    click.echo(_describe_phase(state.market))
    if is_sandbox:
        click.echo(_introduce_sandbox(state, data, ports.fix))


def address(host: str, port: int) -> str:
    """Without brackets, the port would read as part of an IPv6 address."""
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def _describe_phase(market: Market) -> str:
    phase = session_phase(market)
    text = f"It is {show_time(market.tape.now)} in Mexico City, and the phase is {public_name(phase)}."
    if phase is Phase.SESSION_SUSPENDED:
        return f"{text}\nOrders are refused until the session resumes; `remate admin show` gives the cause."
    days = (hours_on(market, market.day.today + timedelta(n), "share") for n in range(_DAYS_AHEAD))
    hours = next((hours for hours in days if hours and hours[Stage.OPEN] > market.tape.now), None)
    if hours is None or phase in (Phase.CONTINUOUS, Phase.OPENING_AUCTION):
        return text
    return (
        f"{text}\nOrders are refused until the opening auction, at {show_time(hours[Stage.CANCEL_ONLY])}.\n"
        f"To try trading now, serve another --data folder with --at {show_time(hours[Stage.OPENING])}."
    )


def _introduce_sandbox(state: State, data: Path, fix_port: int) -> str:
    host = state.settings.network.host
    flags = "" if data == SANDBOX_DATA else f" --data {shlex.quote(str(data))}"
    flags += "" if host in (NetworkSettings().host, "0.0.0.0") else f" --host {host}"
    flags += "" if fix_port == NetworkSettings().fix_port else f" --fix-port {fix_port}"
    close = next(listing.close for listing in state.listings if listing.symbol == "AMX B")
    return (
        "This is the sandbox: real symbols, illustrative prices, fictional members.\n"
        "Log on with SenderCompID ALFA1, Username(553) alfa-op and its Password(554) from\n"
        f"{data / PASSWORDS_FILE}. Or trade from another terminal:\n"
        f'  remate order sell 100 "AMX B" {show_price(close)} --member ALFA{flags}\n'
        f'  remate order buy 60 "AMX B" {show_price(close)} --member BETA{flags}\n'
        f'  remate book "AMX B"{flags}'
    )
