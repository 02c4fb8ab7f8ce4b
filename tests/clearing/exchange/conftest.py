import pytest

from support.clearing import check_books
from support.futures import LISTINGS


@pytest.fixture
def x(launch):
    exchange = launch(
        listings=LISTINGS,
        access={"password_days": 0},
        links={"ALFA9": {"member": "ALFA", "role": "drop_copy"}},
    )
    yield exchange
    check_books(exchange.state.keeper.clearing.state)
    assert "Not cleared" not in [facts.get("headline") for _, facts in exchange.notes]
