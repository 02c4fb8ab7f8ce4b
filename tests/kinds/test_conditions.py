"""Icebergs, timed and multi-day orders, self-trade prevention and cancel on disconnect."""

import pytest

from support.kinds import ACTIVE, AT_CLOSE, FOK, LONGEST, MIDPOINT, PASSIVE, ask_status, through, until
from support.market import AMX
from support.peer import BUY, SELL
from support.trading_day import TUESDAY
from support.wire import at


def test_each_refill_of_an_iceberg_goes_to_the_back_of_its_level(x):
    iceberg, plain = x.alfa.order(SELL, 250, "20.00", tags={111: 100}), x.gama.order(SELL, 50, "20.00")
    buy = x.beta.order(BUY, 280, "20.00")
    assert [quantity for quantity, _ in x.beta.fills(buy)] == [100, 50, 100, 30]
    assert (x.gama.last(plain)[39], x.alfa.last(iceberg)[151]) == ("2", "20")
    assert x.beta.depth(SELL) == at((20, "20.00"))


def test_an_incoming_iceberg_takes_with_its_whole_size(x):
    x.beta.order(SELL, 700, "20.00")
    buy = x.alfa.order(BUY, 1000, "20.00", tags={111: 50})
    assert (x.alfa.fills(buy), x.alfa.depth(BUY)) == (at((700, "20.00")), at((50, "20.00")))


def test_a_smaller_iceberg_loses_hidden_volume_first(x):
    iceberg = x.alfa.order(SELL, 1000, "20.00", tags={111: 100})
    for quantity, shown in ((150, 100), (60, 60)):
        smaller = x.alfa.replace(iceberg, {38: quantity})
        assert (smaller[198], x.beta.depth(SELL)) == (iceberg[198], at((shown, "20.00")))
        iceberg = smaller


def test_an_iceberg_takes_part_in_an_auction_with_its_whole_size(x):
    iceberg = x.alfa.order(SELL, 1000, "20.00", tags={111: 100})
    x.ops.command("call-auction", symbol=AMX)
    x.gama.order(SELL, 30, "20.00")
    x.beta.order(BUY, 700, "20.00")
    x.clock("09:31:00")
    assert (x.alfa.fills(iceberg), x.beta.depth(SELL)) == (at((700, "20.00")), at((130, "20.00")))


@pytest.mark.parametrize("tags", [{}, PASSIVE, MIDPOINT, {111: 10}])
def test_a_timed_order_expires_at_its_time(x, tags):
    order = x.alfa.order(BUY, 100, "19.90", tags=tags | until("09:10:00"))
    x.clock("09:09:59")
    assert x.alfa.last(order)[150] == "0"
    x.clock("09:20:00")
    assert x.alfa.last(order).pick(150, 39, 60) == ("C", "C", "20261221-15:10:00.000")


def test_a_timed_order_lives_through_an_auction_and_trades_in_it(x):
    buy = x.alfa.order(BUY, 300, "20.00", tags=until("09:01:00"))
    x.ops.command("call-auction", symbol=AMX, seconds=120)
    x.beta.order(SELL, 100, "20.00")
    x.clock("09:05:00")
    assert [m.pick(150, 60) for m in x.alfa.reports(buy)[1:]] == [(k, "20261221-15:02:00.000") for k in "FC"]


def test_an_auction_does_not_prolong_a_midpoint_order_which_takes_no_part(x, restart):
    lit, hidden = (x.alfa.order(BUY, 100, "20.00", tags=until("09:01:00") | tags) for tags in ({}, MIDPOINT))
    x.ops.command("call-auction", symbol=AMX, seconds=120)
    x.clock("09:01:30")
    assert (x.alfa.last(hidden).pick(150, 60), x.alfa.last(lit)[150]) == (("C", "20261221-15:01:00.000"), "0")
    restart(x)
    x.alfa.sync()
    x.clock("09:05:00")
    assert x.alfa.last(lit).pick(150, 60) == ("C", "20261221-15:02:00.000")


@pytest.mark.parametrize(
    ("verb", "names"),
    [("suspend", {"symbol": AMX, "reason": "technology"}), ("suspend-session", {"reason": "force-majeure"})],
)
def test_a_timed_order_expires_during_a_suspension(x, verb, names):
    buy = x.alfa.order(BUY, 100, "20.00", tags=until("09:01:00"))
    x.ops.command(verb, **names)
    x.clock("09:01:00")
    assert x.alfa.last(buy)[150] == "C"


@pytest.mark.parametrize(("change", "end"), [(until("09:20:00"), "15:20"), ({59: 0, 126: None}, "21:00")])
def test_a_new_validity_takes_a_new_folio_and_the_old_end_is_void(x, change, end):
    buy = x.alfa.order(BUY, 100, "20.00", tags=until("09:10:00"))
    assert x.alfa.replace(buy, change)[198] != buy[198]
    x.clock("15:00:00")
    assert x.alfa.last(buy).pick(150, 60) == ("C", f"20261221-{end}:00.000")


@pytest.mark.parametrize("change", [{44: "19.51"}, {44: "19.49"}, {38: 50, 44: "19.51"}])
def test_a_new_price_takes_a_new_folio(x, change):
    order = x.alfa.order(BUY, 100, "19.50")
    assert (order[198], x.alfa.replace(order, change).pick(150, 198)) == ("1", ("5", "2"))


def test_a_multi_day_order_keeps_its_place_overnight(x):
    old = x.alfa.order(BUY, 100, "20.00", tags=through(TUESDAY))
    x.clock("08:10:00", TUESDAY)
    x.gama.order(BUY, 100, "20.00")
    x.beta.order(SELL, 60, "20.00")
    x.clock("15:00:00", TUESDAY)
    assert [m.pick(150, 14, 198) for m in x.alfa.reports(old)[1:]] == [(k, "60", old[198]) for k in "FC"]


@pytest.mark.parametrize(
    ("tags", "stated", "last"),
    [(LONGEST, "20270120", "20270120"), (through("2026-12-27"), "20261227", "20261224")],
)
def test_a_multi_day_order_ends_with_the_last_session_that_it_covers(x, tags, stated, last):
    buy = x.alfa.order(BUY, 100, "19.00", tags=tags)
    x.clock("09:00:00", "2027-01-21")
    assert x.alfa.last(buy).pick(150, 432, 60) == ("C", stated, f"{last}-21:00:00.000")


def test_a_multi_day_order_can_be_cancelled_before_the_opening(x):
    buy = x.alfa.order(BUY, 100, "19.00", tags=LONGEST)
    x.clock("07:55:00", TUESDAY)
    assert (x.alfa.replace(buy, {38: 50}).code, x.alfa.cancel(buy)[150]) == ("phase", "4")


@pytest.mark.parametrize(
    ("mode", "resting", "incoming"), [(None, "0", "4"), (1, "0", "4"), (2, "4", "2"), (3, "4", "4")]
)
@pytest.mark.parametrize("tags", [{}, ACTIVE])
def test_the_incoming_order_says_which_of_a_self_trade_goes(x, tags, mode, resting, incoming):
    own = x.link("ALFA2").order(SELL, 100, "20.00", tags={2362: "desk", 2964: 3})
    x.beta.order(SELL, 100, "20.00", tags={2362: "desk"})
    buy = x.alfa.order(BUY, 100, "20.00", tags=tags | {2362: "desk", 2964: mode})
    reports = x.link("ALFA2").last(own), x.alfa.last(buy)
    assert [m[39] for m in reports] == [resting, incoming]
    assert {m.code for m in reports if m[39] == "4"} == {"self-trade"}


@pytest.mark.parametrize(("first", "second"), [(None, None), ("a", None), (None, "a"), ("a", "b")])
def test_without_one_id_on_both_a_member_crosses_with_itself(x, first, second):
    x.alfa.order(SELL, 100, "20.00", tags={2362: first})
    assert x.alfa.last(x.alfa.order(BUY, 100, "20.00", tags={2362: second})).code == "cross"


@pytest.mark.parametrize(("mode", "filled"), [(1, "0"), (2, "200")])
def test_fill_or_kill_does_not_count_on_what_prevention_would_stop(x, mode, filled):
    x.beta.order(SELL, 200, "20.00", tags={111: 100})
    x.alfa.order(SELL, 100, "20.00", tags={2362: "a"})
    buy = x.alfa.order(BUY, 200, "20.00", tags=FOK | {2362: "a", 2964: mode})
    assert x.alfa.last(buy)[14] == filled


def test_an_auction_prevents_no_self_trade(x):
    x.ops.command("call-auction", symbol=AMX)
    orders = [x.alfa.order(side, 100, "20.00", tags={2362: "a"}) for side in (BUY, SELL)]
    x.clock("09:31:00")
    assert [x.alfa.last(order)[39] for order in orders] == ["2", "2"]


@pytest.mark.parametrize("is_crash", [False, True])
def test_cancel_on_disconnect_takes_every_type_but_leaves_what_has_a_counterpart(launch, is_crash):
    x = launch(links={"ALFA1": {"cancel_on_disconnect": True}})
    orders = [x.alfa.order(BUY, 100, "19.90", tags=tags) for tags in (LONGEST, PASSIVE, MIDPOINT)]
    orders += [x.alfa.order(BUY, 100, None, tags=AT_CLOSE) for _ in range(2)]
    other = x.beta.order(SELL, 100, None, tags=AT_CLOSE)
    if is_crash:
        x.kill()
        x.start()
    else:
        x.beta.close()
        x.alfa.close()
    assert [ask_status(x.alfa, order)[39] for order in orders] == ["4", "4", "4", "0", "4"]
    assert ask_status(x.beta, other)[39] == "0"
