import pytest

from support.kinds import FOK, IOC, MARKET, PROTECTED, TO_LIMIT, ask_status
from support.peer import BUY, SELL
from support.trading_day import phase
from support.wire import at


def offer(x, *prices):
    for price in prices:
        x.beta.order(SELL, 100, price)


def test_a_pure_market_order_takes_the_book_up_to_the_range_and_starts_nothing(x):
    offer(x, "20.00", "21.00", "21.01")
    buy = x.alfa.order(BUY, 500, None, tags=MARKET)
    assert x.alfa.fills(buy) == at((100, "20.00"), (100, "21.00"))
    assert x.alfa.last(buy).pick(150, 14, 151, 40, 44) == ("4", "200", "0", "1", None)
    assert (phase(x), x.alfa.depth(BUY)) == ("continuous", [])


@pytest.mark.parametrize(
    ("side", "other", "prices"), [(BUY, SELL, "20.60 20.61"), (SELL, BUY, "19.40 19.39")]
)
def test_the_default_protection_is_three_percent_beyond_the_best_opposite_price(x, side, other, prices):
    last, beyond = prices.split()
    for price in ("20.00", last, beyond):
        x.beta.order(other, 100, price)
    order = x.alfa.order(side, 300, None, tags=PROTECTED)
    assert (order[44], x.alfa.fills(order)) == (last, at((100, "20.00"), (100, last)))
    assert x.alfa.last(order)[150] == "4"


def test_a_stated_protection_price_is_a_limit_and_nothing_rests(x):
    offer(x, "20.00", "20.05", "20.06")
    buy = x.alfa.order(BUY, 300, "20.05", tags=MARKET)
    assert (x.alfa.last(buy).pick(150, 14), x.alfa.depth(BUY)) == (("4", "200"), [])


def test_market_to_limit_takes_one_level_and_rests_there_as_a_limit_order(x):
    offer(x, "20.00", "20.00", "20.01")
    buy = x.alfa.order(BUY, 500, None, tags=TO_LIMIT | {111: 50})
    assert (x.alfa.fills(buy), x.alfa.depth(BUY)) == (at((100, "20.00")) * 2, at((50, "20.00")))
    assert ask_status(x.alfa, buy).pick(40, 44, 151) == ("2", "20.00", "300")
    smaller = x.alfa.replace(buy, {38: 400})
    assert smaller.pick(150, 198, 44) == ("5", buy[198], "20.00")
    assert x.alfa.replace(smaller, {40: 2, 44: "19.99"}).pick(150, 44) == ("5", "19.99")


@pytest.mark.parametrize(("tags", "price", "filled"), [(IOC, "20.00", "100"), ({}, "21.01", "0")])
def test_market_to_limit_never_rests_if_immediate_or_beyond_a_range(x, tags, price, filled):
    offer(x, price)
    buy = x.alfa.order(BUY, 500, None, tags=TO_LIMIT | tags)
    assert (*x.alfa.last(buy).pick(150, 14), phase(x)) == ("4", filled, "continuous")


@pytest.mark.parametrize("tags", [MARKET, PROTECTED, TO_LIMIT])
def test_a_market_order_needs_an_opposite_order(x, tags):
    x.beta.order(BUY, 100, "20.00")
    assert x.alfa.try_order(BUY, 100, None, tags=tags).code == "no-counterpart"


@pytest.mark.parametrize("tags", [MARKET, PROTECTED, TO_LIMIT])
def test_a_fill_or_kill_market_order_counts_hidden_volume(x, tags):
    x.beta.order(SELL, 300, "20.00", tags={111: 100})
    orders = [x.alfa.order(BUY, quantity, None, tags=tags | FOK) for quantity in (301, 300)]
    assert [x.alfa.last(order).pick(39, 14) for order in orders] == [("4", "0"), ("2", "300")]


def test_an_unpriced_order_is_valued_at_the_reference_price(launch):
    x = launch(filters={"max_amount": 2000})
    x.beta.order(SELL, 10, "19.50")
    assert [x.alfa.try_order(BUY, n, None, tags=MARKET).code for n in (101, 100)] == ["amount-filter", None]
