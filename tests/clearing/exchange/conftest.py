import pytest

from remate.config.settings import HOUSE_LINK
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
    books = [each.orders() for each in exchange.state.market.instruments.values() if each.underlying]
    resting = {order: order.left for book in books for order in book if order.owner.link != HOUSE_LINK}
    assert {order: left for order, (_, left) in exchange.state.keeper.resting.counted.items()} == resting
    assert "Not cleared" not in [facts.get("headline") for _, facts in exchange.notes]
