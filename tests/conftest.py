import pytest
from hypothesis import settings

from support.disk import image
from support.memory import MemoryExchange
from support.process import ProcessExchange

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--seeds", default="0-23", help="The simulation's seeds: one, or a range as 0-9999.")
    parser.addoption("--full", action="store_true", help="Run the endurance tests at their full sizes.")


def _launcher(kind, folder, defaults):
    started = []

    def launch(**options):
        started.append(kind(folder / f"{kind.__name__}{len(started)}", **defaults | options))
        return started[-1].start()

    yield launch
    for exchange in started:
        exchange.kill()


@pytest.fixture
def launch(tmp_path):
    """Starts exchanges in this process. Its keywords are those of `TestExchange`."""
    yield from _launcher(MemoryExchange, tmp_path, {"journal": {"sync": "never"}})


@pytest.fixture
def spawn(tmp_path):
    """Starts exchanges as processes."""
    yield from _launcher(ProcessExchange, tmp_path, {})


@pytest.fixture
def x(launch):
    return launch()


@pytest.fixture(params=["kill", "stop"])
def restart(request):
    """Recovers from the journal or from a snapshot. Unless the files changed, the state must be the same."""

    def restart(x, **settings):
        before = image(x)
        if settings:
            x.configure(journal={"sync": "never"}, **settings)
        getattr(x, request.param)()
        x.start()
        assert settings or image(x) == before

    return restart
