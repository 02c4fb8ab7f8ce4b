"""`/metrics`, worked out when it is asked for. It needs no login, so no label names a member or a link."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import accumulate
from typing import get_args

from aiohttp import web
from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from remate import __version__
from remate.config.settings import Role
from remate.engine.day.flow import session_phase
from remate.engine.day.phases import Phase, public_name
from remate.engine.times import SECOND
from remate.server.rounds import Rounds
from remate.server.watch.meter import Spread

_TEXT_FORMAT = "text/plain; version=0.0.4; charset=utf-8"
_PHASES = dict.fromkeys(map(public_name, Phase), 0)


class Metrics(Collector):
    def __init__(self, rounds: Rounds, count_pages: Callable[[], int]) -> None:
        self._rounds = rounds
        self._state = rounds.venue.state
        self._count_pages = count_pages
        self._registry = CollectorRegistry()
        self._registry.register(self)
        ProcessCollector(registry=self._registry)

    async def answer(self, request: web.Request) -> web.Response:
        return web.Response(body=generate_latest(self._registry), headers={"Content-Type": _TEXT_FORMAT})

    def collect(self) -> Iterable[Metric]:
        return [*self._market(), *self._links(), *self._work()]

    def _market(self) -> Iterator[Metric]:
        market, tape = self._state.market, self._state.tape
        symbols = Counter(instrument.phase for instrument in market.instruments.values())
        phases = _sum(((public_name(phase), count) for phase, count in symbols.items()), _PHASES)
        session = _PHASES | {public_name(session_phase(market)): 1}
        yield CounterMetricFamily("remate_orders", "Orders accepted.", tape.orders)
        yield CounterMetricFamily("remate_trades", "Trades made.", tape.trades)
        yield _gauges("remate_symbols", "Symbols in each phase.", "phase", phases)
        yield _gauges("remate_session_phase", "1 for the session's phase.", "phase", session)
        yield GaugeMetricFamily("remate_market_time_seconds", "The market clock.", tape.now / SECOND)

    def _links(self) -> Iterator[Metric]:
        directory = self._state.directory
        callers, links = directory.callers, directory.links.values()
        received = {link.comp_id: link.received for link in links}
        sent = {link.comp_id: link.sent for link in links}
        backlog = {name: caller.session.outlet.backlog for name, caller in callers.items()}
        unread = {name: caller.session.unread for name, caller in callers.items()}
        refusals = _sum(pair for link in links for pair in link.refusals.items())
        yield _counters("remate_refusals", "Requests refused.", "code", refusals)
        for make, name, meaning, values in (
            (_counters, "remate_messages_received", "FIX messages taken in sequence.", received),
            (_counters, "remate_messages_sent", "FIX messages numbered for sending.", sent),
            (_gauges, "remate_links_connected", "Links logged on.", dict.fromkeys(callers, 1)),
            (_gauges, "remate_inbound_queue_bytes", "Bytes read and not yet acted on.", unread),
            (_gauges, "remate_outbound_queue_batches", "Batches that wait for their socket.", backlog),
        ):
            by_role = ((link.role, values.get(link.comp_id, 0)) for link in links)
            yield make(name, meaning, "role", _sum(by_role, get_args(Role)))

    def _work(self) -> Iterator[Metric]:
        meter, position = self._rounds.meter, self._rounds.store.journal.position
        yield _histogram("remate_latency_seconds", "For each message, its round's length.", meter.latency)
        yield _histogram("remate_journal_sync_seconds", "The time to make a round durable.", meter.sync)
        yield _histogram("remate_round_messages", "The messages that queued for one round.", meter.sizes)
        yield CounterMetricFamily("remate_journal_bytes", "Bytes journaled.", position)
        yield _counters(
            "remate_events", "Logons, wrong passwords, commands and so on.", "event", meter.events
        )
        yield GaugeMetricFamily("remate_console_pages", "Open console pages.", self._count_pages())
        yield _gauges(
            "remate_node_status", "The status that /health gives.", "status", {self._rounds.status: 1}
        )
        yield _gauges("remate_build_info", "The version.", "version", {__version__: 1})


def _sum(pairs: Iterable[tuple[str, int]], always: Iterable[str] = ()) -> dict[str, int]:
    totals = dict.fromkeys(always, 0)
    for key, value in pairs:
        totals[key] = totals.get(key, 0) + value
    return totals


def _counters(name: str, meaning: str, label: str, values: Mapping[str, int]) -> Metric:
    return _fill(CounterMetricFamily(name, meaning, labels=[label]), values)


def _gauges(name: str, meaning: str, label: str, values: Mapping[str, int]) -> Metric:
    return _fill(GaugeMetricFamily(name, meaning, labels=[label]), values)


def _fill(family: CounterMetricFamily | GaugeMetricFamily, values: Mapping[str, int]) -> Metric:
    for key, value in values.items():
        family.add_metric([key], value)
    return family


def _histogram(name: str, meaning: str, spread: Spread) -> Metric:
    bounds = [*(str(bound / spread.unit) for bound in spread.bounds), "+Inf"]
    buckets = list(zip(bounds, accumulate(spread.counts), strict=True))
    return HistogramMetricFamily(name, meaning, buckets, spread.total / spread.unit)
