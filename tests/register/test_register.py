import random
from datetime import date

import pytest

from remate.engine.book.average import Average
from remate.engine.events import Trade, TradeKind
from remate.engine.orders.order import Duration, Order, Side, Status
from remate.engine.orders.style import Style
from remate.engine.orders.terms import ShortSale, Terms
from remate.engine.prices import MAX_PRICE, MAX_QUANTITY
from remate.engine.register.orders import Register
from remate.engine.register.rows import may_hold
from remate.engine.register.search import Search
from remate.engine.register.trades import Trades

STATED = ("id", "folio", "owner", "client_id", "account", "symbol", "side", "quantity", "limit", "price")
STATED += ("duration", "terms", "status", "filled", "value", "undone", "hidden", "last_day", "is_plain")


def fields(order):
    return order and [getattr(order, name) for name in STATED]


def admit(register, order_id, dice):
    terms = dice.choice([None, None, Terms(Style.MIDPOINT, short=ShortSale(True)), Terms(show=5)])
    quantity, price = dice.choice([(100, 200_000), (MAX_QUANTITY, MAX_PRICE)])
    duration = dice.choice(list(Duration)) if terms else Duration.DAY
    stated = (f"ñ{order_id % 1000}", "A", "AMX B", dice.choice(list(Side)), quantity, price, duration, terms)
    order = Order(dice.choice(register.owners), *stated)
    order.id, order.folio = order_id, order_id + 7
    order.last_day = date(2027, 1, 4) if duration is Duration.MULTI_DAY else None
    register.admit(order)
    return order


def finish(register, order, dice):
    order.fill(dice.choice([0, 1, order.quantity]), order.price)
    if order.status is Status.OPEN:
        order.status = dice.choice([Status.CANCELLED, Status.EXPIRED])
    register.retire(order)


def busy_register(dice, count):
    register = Register()
    register.enrol("ALFA", "ALFA1")
    register.enrol("BETA", "BETA1")
    orders = [admit(register, order_id, dice) for order_id in range(1, count + 1)]
    for order in dice.sample(orders, count * 9 // 10):
        finish(register, order, dice)
    return register, orders


def test_every_order_is_found_as_it_was_left():
    register, orders = busy_register(random.Random(1), 3000)
    assert [fields(register.find(order.id)) for order in orders] == list(map(fields, orders))
    assert [register.find(order_id) for order_id in (-1500, 0, 3001, 10**6)] == [None] * 4
    for owner in register.owners:
        assert set(owner.open) == {order for order in orders if order.owner is owner and order.left}
    search = Search(register, "ñ7")
    assert [order.id for order in orders if search.names(order.owner, order.id)] == [7, 1007, 2007]
    assert all(Search(register, order.client_id).names(order.owner, order.id) for order in orders)


def test_a_search_by_client_id_unpacks_no_page_for_an_account_or_a_symbol_of_that_name():
    register, _ = busy_register(random.Random(1), 3000)
    for owner in register.owners:
        for text in ("A", "AMX B"):
            assert not any(may_hold(page, owner, text) for page in register.pages())


def test_an_order_that_finishes_twice_stops_the_exchange():
    register, orders = busy_register(random.Random(1), 100)
    with pytest.raises(AssertionError):
        register.retire(next(order for order in orders if not order.left))


def test_trades_are_found_by_number_and_by_side_on_any_page():
    dice, register = random.Random(4), Register()
    owners = [register.enrol(member, f"{member}1") for member in ("ALFA", "BETA", "GAMA")]
    trades, plain = Trades("AMX B", owners), []
    for number in range(2, 400, 2):
        sides = (dice.randrange(9), dice.randrange(9), dice.choice(owners), dice.choice(owners))
        plain.append(Trade("AMX B", TradeKind.CONTINUOUS, *sides, 100, 200_000))
        plain[-1].number = number
        trades.add(plain[-1])
    assert [trade.number for trade in map(trades.find, range(-1, 402)) if trade] == list(range(2, 400, 2))
    wanted = (owners[1], 4)
    numbers = [t.number for t in plain if wanted in ((t.buyer, t.buy_id), (t.seller, t.sell_id))]
    assert len(numbers) > 5
    for after in range(-1, 402):
        found = trades.with_side(lambda *side: side == wanted, after)
        assert [trade.number for trade in found] == [number for number in numbers if number > after]


def test_a_day_s_finished_orders_stay_until_its_trades_have_settled():
    dice = random.Random(2)
    register, orders = busy_register(dice, 3000)
    resting = [order for order in orders if order.left]
    register.start_day(last_trade=10, oldest_unsettled=10)
    for order in resting[1:]:
        finish(register, order, dice)
    register.start_day(last_trade=20, oldest_unsettled=10)
    assert all(register.find(order.id) for order in orders)
    register.start_day(last_trade=20, oldest_unsettled=11)
    assert [fields(register.find(order.id)) for order in resting] == list(map(fields, resting))
    assert len(register.full_pages) <= 6
    register.start_day(last_trade=20, oldest_unsettled=21)
    assert register.full_pages == []
    assert [shelf is not None for shelf in register.shelves] == [True, False, False]
    assert register.find(resting[0].id) is resting[0]


def test_the_average_of_packed_trades_agrees_with_a_plain_sum():
    dice, owner = random.Random(3), Register().enrol("ALFA", "ALFA1")
    trades, plain, now = Trades("AMX B", [owner]), [], 0
    average = Average(trades)
    for number in range(1, 1500):
        now += dice.choice([0, 1, 1, 30])
        kind = TradeKind.AUCTION if dice.random() < 0.02 else TradeKind.CONTINUOUS
        trade = Trade("AMX B", kind, 1, 2, owner, owner, 100, dice.randrange(1, 1000))
        trade.number, trade.time, trade.sets_price = 2 * number, now, dice.random() < 0.8
        trades.add(trade)
        average.add(trade)
        plain = [trade] if kind is TradeKind.AUCTION else plain + [trade] * trade.sets_price
        if dice.random() < 0.05:
            trades = Trades("AMX B", [owner], trades.pages())
            average = Average(trades)
        if dice.random() < 0.5:
            average.move_on(now - 100)
            prices = [each.price for each in plain if each.time >= now - 100]
            assert (average.total, average.count) == (sum(prices), len(prices))
    assert [trade.number for trade in trades] == list(range(2, 3000, 2))
