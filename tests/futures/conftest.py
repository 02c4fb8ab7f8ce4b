from functools import partial

import pytest

from support.futures import LISTINGS
from support.kinds import assert_all_valid


@pytest.fixture
def launch(launch):
    return partial(launch, listings=LISTINGS, access={"password_days": 0})


@pytest.fixture
def x(launch):
    """All that it sends must pass the stock dictionary."""
    exchange = launch()
    yield exchange
    assert_all_valid(exchange)


@pytest.fixture
def restart(restart):
    """The links log on again at once, so that they miss no report."""

    def restart_and_log_on(x, **settings):
        restart(x, **settings)
        for comp_id in x.peers:
            x.link(comp_id)

    return restart_and_log_on
