"""The midpoint book, the closing books, and what the public sees of them."""

from decimal import Decimal

import pytest

from support.kinds import AT_CLOSE, DAY_VWAP, IOC, MIDPOINT, deal, quote
from support.market import AMX
from support.peer import BUY, SELL
from support.trading_day import TUESDAY, Listener
from support.wire import at


def middle(peer, side, quantity, limit=None):
    return peer.order(side, quantity, limit, tags=MIDPOINT)


def test_a_midpoint_trade_is_off_the_tick_and_sets_no_price(x):
    quote(x, "20.00", "20.05")
    buy, _ = middle(x.alfa, BUY, 500), middle(x.beta, SELL, 200)
    assert (x.alfa.fills(buy), x.alfa.last(buy)[58]) == (at((200, "20.025")), "midpoint")
    assert x.gama.snapshot("4789").entries(269) == []


def test_midpoint_orders_wait_for_both_lit_sides_and_never_meet_lit_orders(x):
    buy, _ = middle(x.alfa, BUY, 100), middle(x.beta, SELL, 100)
    x.gama.order(SELL, 100, "19.90")
    assert x.alfa.fills(buy) == []
    x.gama.order(BUY, 100, "19.80")
    assert x.alfa.fills(buy) == at((100, "19.85"))


def test_a_midpoint_limit_is_tried_again_when_the_middle_moves(x):
    quote(x)
    buy, _ = middle(x.alfa, BUY, 100, "19.975"), middle(x.beta, SELL, 100, "19.975")
    x.gama.order(SELL, 100, "20.06")
    assert x.alfa.fills(buy) == []
    x.gama.order(SELL, 100, "20.05")
    assert x.alfa.fills(buy) == at((100, "19.975"))


def test_midpoint_priority_is_member_then_size_then_time(x):
    quote(x)
    buys = [middle(x.beta, BUY, n) for n in (200, 300, 200)] + [middle(x.alfa, BUY, 50)]
    sell = middle(x.alfa, SELL, 600)
    assert [quantity for quantity, _ in x.alfa.fills(sell)] == [50, 300, 200, 50]
    assert [x.beta.last(buy)[14] for buy in buys[:3]] == ["200", "300", "50"]


def test_an_immediate_midpoint_order_does_not_wait(x):
    quote(x)
    middle(x.beta, SELL, 40)
    assert x.alfa.last(x.alfa.order(BUY, 100, None, tags=MIDPOINT | IOC)).pick(150, 14) == ("4", "40")


def test_a_member_trades_no_more_than_its_daily_amount_at_the_midpoint(launch):
    x = launch(orders={"midpoint_daily_amount": 3000})
    quote(x)
    assert x.alfa.try_order(BUY, 151, None, tags=MIDPOINT).code == "midpoint-limit"
    buys = [middle(x.alfa, BUY, 100) for _ in range(2)]
    middle(x.beta, SELL, 100)
    middle(x.gama, SELL, 100)
    assert [x.alfa.last(buy).pick(39, 14) for buy in buys] == [("2", "100"), ("4", "50")]
    x.clock("09:00:00", TUESDAY)
    middle(x.alfa, BUY, 150)


def test_a_replace_counts_only_its_open_part_against_the_daily_amount(launch):
    x = launch(orders={"midpoint_daily_amount": 3000})
    quote(x)
    buy, _ = middle(x.alfa, BUY, 120), middle(x.beta, SELL, 100)
    assert [x.alfa.replace(buy, {38: n}).code for n in (151, 150)] == ["midpoint-limit", None]


def test_midpoint_orders_wait_out_an_auction(x):
    quote(x)
    x.ops.command("call-auction", symbol=AMX)
    buy, _ = middle(x.alfa, BUY, 100), middle(x.beta, SELL, 100)
    assert x.alfa.fills(buy) == []
    x.clock("09:31:00")
    assert x.alfa.fills(buy) == at((100, "20.00"))


def test_left_over_midpoint_orders_meet_at_the_close_and_the_rest_is_cancelled(x):
    x.trade(100, "20.20")
    buy, limited = middle(x.alfa, BUY, 300), middle(x.gama, SELL, 100, "20.21")
    middle(x.beta, SELL, 100)
    x.clock("15:06:00")
    assert x.alfa.fills(buy) == at((100, "20.20"))
    assert [x.alfa.last(buy).pick(150, 14), x.gama.last(limited).pick(150, 14)] == [("4", "100"), ("4", "0")]
    assert x.alfa.last(buy)[58].endswith("(5.047.10)")


@pytest.mark.parametrize(("tags", "price"), [(AT_CLOSE, "20.10"), (DAY_VWAP, "20.0333")])
def test_closing_orders_match_first_in_first_out_in_both_stages(x, tags, price):
    x.trade(200, "20.00")
    x.trade(100, "20.10")
    first, second = (x.alfa.order(BUY, n, None, tags=tags) for n in (100, 500))
    x.beta.order(SELL, 150, None, tags=tags)
    x.beta.order(SELL, 150, None, tags=DAY_VWAP if tags is AT_CLOSE else AT_CLOSE)
    x.clock("15:01:00")
    x.gama.order(SELL, 70, None, tags=tags)
    x.clock("15:06:00")
    assert (x.alfa.fills(first), x.alfa.fills(second)) == (at((100, price)), at((50, price), (70, price)))
    assert x.alfa.last(second).pick(150, 60) == ("4", "20261221-21:06:00.000")
    assert (x.gama.figure("5"), x.gama.figure("9")) == (Decimal("20.10"), Decimal("20.0333"))


@pytest.mark.parametrize("tags", [AT_CLOSE, DAY_VWAP])
def test_a_closing_order_with_a_counterpart_is_frozen(x, tags):
    buys = [x.alfa.order(BUY, 100, None, tags=tags) for _ in range(3)]
    sell = x.beta.order(SELL, 101, None, tags=tags)
    assert [x.alfa.replace(buys[1], {38: 50}).code, x.beta.cancel(sell).code] == ["pre-assigned"] * 2
    assert [x.alfa.cancel(buy).code for buy in buys] == ["pre-assigned", "pre-assigned", None]


@pytest.mark.parametrize("tags", [AT_CLOSE, DAY_VWAP])
def test_the_first_stage_takes_orders_until_twenty_minutes_before_the_close(x, tags):
    times = ("14:39:59", "14:40:00", "15:00:30", "15:01:00")
    answers = [x.clock(time) or x.alfa.try_order(BUY, 100, None, tags=tags).code for time in times]
    assert answers == [None, "phase", "phase", None]


def test_a_day_with_no_trade_has_no_vwap_to_match_at(x):
    orders = [x.alfa.order(side, 100, None, tags=DAY_VWAP) for side in (BUY, SELL)]
    x.clock("15:06:00")
    assert [x.alfa.last(order).pick(150, 14) for order in orders] == [("4", "0")] * 2


@pytest.mark.parametrize("in_auction", [False, True])
def test_hidden_orders_change_nothing_that_the_public_sees(x, in_auction):
    quote(x)
    deal(x.alfa, 500_000, "20.00", tags={9002: "block", 9004: "BETA"}, sides=[BUY])
    if in_auction:
        x.ops.command("call-auction", symbol=AMX)
        x.beta.order(BUY, 50, "20.10")
    listener = Listener(x)
    for tags in (MIDPOINT, AT_CLOSE, DAY_VWAP):
        x.alfa.cancel(x.alfa.replace(x.alfa.order(BUY, 900, None, tags=tags), {38: 800}))
        x.alfa.order(SELL, 900, None, tags=tags)
    assert listener.heard("XfB") == []
    assert [value for (kind, _), value in listener.mirror.picture.items() if kind == "1"] == [
        ("20.10", "100", "1")
    ]


def test_an_iceberg_looks_like_one_order_of_its_shown_size(x):
    listener = Listener(x, kinds="01")
    iceberg = x.alfa.order(SELL, 1000, "20.00", tags={111: 100})
    assert [m.pick(271, 346) for m in listener.heard("X")] == [("100", "1")]
    x.alfa.replace(iceberg, {38: 500})
    x.beta.order(BUY, 100, "20.00")
    assert listener.heard("X") == []
