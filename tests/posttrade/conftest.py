import pytest

from support.after import LINKS, LISTINGS
from support.kinds import assert_all_valid


@pytest.fixture
def start(launch):
    """Whatever a test makes the exchange send must also pass the stock dictionary."""
    started = []

    def start(**options):
        started.append(launch(**{"listings": LISTINGS, "links": LINKS} | options))
        return started[-1]

    yield start
    for exchange in started:
        assert_all_valid(exchange)


@pytest.fixture
def x(start):
    return start()
