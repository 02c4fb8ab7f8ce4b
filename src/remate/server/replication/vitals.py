"""What a node answers on `/health` and `/metrics` until it is the primary."""

import time
from collections.abc import Callable, Iterator

from aiohttp import web
from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from remate import __version__


class Vitals(Collector):
    def __init__(self, journal_bytes: Callable[[], int]) -> None:
        self.status = "starting"
        self.caught_up = time.monotonic()  # when it last took in the stream's newest entry
        self._journal_bytes = journal_bytes
        self._registry = CollectorRegistry()
        self._registry.register(self)
        ProcessCollector(registry=self._registry)

    def application(self) -> web.Application:
        application = web.Application()
        application.router.add_get("/health", self._health)
        application.router.add_get("/metrics", self._metrics)
        return application

    def collect(self) -> Iterator[Metric]:
        lag = time.monotonic() - self.caught_up
        yield _flag("remate_node_status", "The status that /health gives.", "status", self.status)
        yield GaugeMetricFamily("remate_standby_lag_seconds", "Time since it took in the newest entry.", lag)
        yield CounterMetricFamily("remate_journal_bytes", "Bytes journaled.", self._journal_bytes())
        yield _flag("remate_build_info", "The version.", "version", __version__)

    async def _health(self, request: web.Request) -> web.Response:
        facts = {"status": self.status, "version": __version__, "journal_bytes": self._journal_bytes()}
        return web.json_response(facts, status=503)

    async def _metrics(self, request: web.Request) -> web.Response:
        return web.Response(text=generate_latest(self._registry).decode())


def _flag(name: str, meaning: str, label: str, value: str) -> Metric:
    family = GaugeMetricFamily(name, meaning, labels=[label])
    family.add_metric([value], 1)
    return family
