import pytest

from remate.server.console import live
from support.console import ServedExchange


@pytest.fixture
async def serve(tmp_path, monkeypatch):
    """Starts exchanges with an HTTP port in this process. Nothing that a visitor does may stop one."""
    monkeypatch.setattr(live, "_PAUSE_SECONDS", 0.01)
    monkeypatch.setattr(live, "_SLOW_SECONDS", 0)
    monkeypatch.setattr(live, "_SHARE", 1)
    started = []

    async def serve(**options):
        exchange = ServedExchange(tmp_path / f"served{len(started)}", journal={"sync": "never"}, **options)
        started.append(await exchange.serve())
        return exchange

    yield serve
    for exchange in started:
        await exchange.close()
        assert exchange.rounds.failure is None


@pytest.fixture
async def x(serve):
    return await serve()
