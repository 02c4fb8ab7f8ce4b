import pytest

from support.kinds import assert_all_valid


@pytest.fixture
def x(launch):
    """Whatever a test makes the exchange send must also pass the stock dictionary."""
    exchange = launch()
    yield exchange
    assert_all_valid(exchange)
