"""One run of the exchange, from claiming the data folder to the last snapshot."""

import asyncio
import gc
import os
import resource
import signal
import socket
import ssl
import time
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial
from typing import NamedTuple

import structlog

from remate.config.settings import Configuration, NetworkSettings
from remate.engine.refusal import Refusal
from remate.engine.times import show_time
from remate.gateway.state import State
from remate.server import garbage
from remate.server.clock import Clock
from remate.server.http import start_http
from remate.server.listener import Listener, bind, load_tls
from remate.server.opening import open_store, take_in
from remate.server.recover_login import take_requests
from remate.server.replication.standby import Standby
from remate.server.rounds import Rounds
from remate.server.storage.folder import Folder
from remate.server.watch.logs import logging_to_stderr

log = structlog.get_logger()

_TICK_SECONDS = 0.05
_FAREWELL_TICKS = 10
_STOPPING = Refusal("stopping", "the exchange is stopping; all that it has reported is stored", "5.023")


class Ports(NamedTuple):
    fix: socket.socket
    http: socket.socket
    contingency: socket.socket | None
    tls: ssl.SSLContext | None


class PortNumbers(NamedTuple):
    fix: int
    http: int
    contingency: int | None


OnReady = Callable[[State, PortNumbers], None]


def serve(configuration: Configuration, folder: Folder, clock: Clock, on_ready: OnReady) -> int:
    """Returns the exit status. `on_ready` is called once logons are accepted."""
    network = configuration.settings.network
    with ExitStack() as stack:
        stack.enter_context(logging_to_stderr())
        stack.callback(folder.release)
        tls = load_tls(network)
        gc.disable()  # recovery makes many objects and no garbage
        standby = Standby(configuration, folder) if configuration.settings.journal.nats else None
        store = standby.store if standby else open_store(configuration, folder)
        ports = _bind_all(stack, network, tls)
        _prepare_process()
        _warn_if_behind(clock, store.state.tape.now)
        runner = stack.enter_context(asyncio.Runner(loop_factory=_new_loop))
        make_rounds: Callable[[], Rounds] = partial(Rounds, store, clock)
        if standby:
            if not runner.run(standby.wait_for_turn(ports.http, [ports.fix, ports.contingency])):
                return 0
            store, configuration = standby.store, standby.configuration
            make_rounds = partial(standby.make_rounds, clock)
        failure = runner.run(_trade(configuration, folder, make_rounds, ports, on_ready))
        try:
            store.close(with_snapshot=failure is None)
        except OSError as error:
            log.error("no snapshot was written, so the next start will replay the journal", cause=str(error))
            return 1
        _log_end(failure)
        return 0 if failure is None else 1


def _bind_all(stack: ExitStack, network: NetworkSettings, tls: ssl.SSLContext | None) -> Ports:
    fix = stack.enter_context(bind(network.host, network.fix_port, "--host or --fix-port"))
    http = stack.enter_context(bind(network.host, network.http_port, "--host or --http-port"))
    if network.contingency_port is None:
        return Ports(fix, http, None, tls)
    host, keys = network.contingency_host or network.host, "network.contingency_host or contingency_port"
    return Ports(fix, http, stack.enter_context(bind(host, network.contingency_port, keys)), tls)


def _prepare_process() -> None:
    garbage.spare_the_old()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it came ignored, no snapshot's child could be awaited
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 65_536)), hard))


def _warn_if_behind(clock: Clock, reached: int) -> None:
    if clock.start(time.time_ns() // 1000) < reached:
        outcome = (
            "goes on from there" if clock.is_settable else "stands still until the wall clock gets there"
        )
        log.warning(
            f"the data has reached a later time, and the market clock {outcome}", reached=show_time(reached)
        )


def _new_loop() -> asyncio.AbstractEventLoop:
    try:
        import uvloop
    except ImportError:
        return asyncio.new_event_loop()
    return uvloop.new_event_loop()


async def _trade(
    configuration: Configuration,
    folder: Folder,
    make_rounds: Callable[[], Rounds],
    ports: Ports,
    on_ready: OnReady,
) -> BaseException | None:
    rounds = make_rounds()
    store = rounds.store
    loop = asyncio.get_running_loop()
    for number in (signal.SIGTERM, signal.SIGINT):
        loop.add_signal_handler(number, rounds.stopping.set)
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4), "argon2") as workers:
        rounds.begin(partial(take_in, rounds.venue, configuration, workers=workers))
        if rounds.failure is not None:
            return rounds.failure
        listeners = _make_listeners(ports, rounds, workers)
        accepting = [asyncio.create_task(listener.accept_forever()) for listener in listeners]
        accepting.append(asyncio.create_task(take_requests(folder, rounds)))
        ticking = asyncio.create_task(_tick_forever(rounds, listeners))
        http = await start_http(ports.http, rounds, workers)
        log.info("open", market_time=show_time(store.state.tape.now), journal_bytes=store.journal.position)
        contingency = None if ports.contingency is None else ports.contingency.getsockname()[1]
        on_ready(
            store.state, PortNumbers(ports.fix.getsockname()[1], ports.http.getsockname()[1], contingency)
        )
        if configuration.settings.network.busy_poll:
            _spin(loop, rounds.stopping)
        await rounds.stopping.wait()
        for task in accepting:
            task.cancel()
        await asyncio.gather(*(_see_off(rounds, listener) for listener in listeners))
        ticking.cancel()
        await http.cleanup()
        await rounds.finish()
    return rounds.failure


def _spin(loop: asyncio.AbstractEventLoop, stopping: asyncio.Event) -> None:
    """A loop that always has a callback waiting never sleeps, so no request waits for it to wake."""
    if not stopping.is_set():
        loop.call_soon(_spin, loop, stopping)


def _make_listeners(ports: Ports, rounds: Rounds, workers: Executor) -> list[Listener]:
    has_tls = rounds.venue.state.settings.network.tls_on_fix_port
    listeners = [Listener(ports.fix, ports.tls if has_tls else None, rounds, workers)]
    if ports.contingency is not None:
        assert ports.tls is not None
        listeners.append(Listener(ports.contingency, ports.tls, rounds, workers, is_contingency=True))
    return listeners


async def _tick_forever(rounds: Rounds, listeners: list[Listener]) -> None:
    while True:
        await asyncio.sleep(_TICK_SECONDS)
        for listener in listeners:
            rounds.run(listener.tick)


async def _see_off(rounds: Rounds, listener: Listener) -> None:
    for connection in listener.connections:
        rounds.run(partial(connection.log_out, _STOPPING))
    for _ in range(_FAREWELL_TICKS):
        if rounds.failure is None and listener.connections:
            await asyncio.sleep(_TICK_SECONDS)
    listener.abort_all()


def _log_end(failure: BaseException | None) -> None:
    if failure is None:
        log.info("stopped")
    elif isinstance(failure, OSError):
        log.error("stopped: the journal cannot be written; all that was sent is stored", cause=str(failure))
    else:
        log.error("stopped on an internal error; all that was sent is stored", exc_info=failure)
