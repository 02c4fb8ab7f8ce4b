from decimal import Decimal

import pytest

from support.market import AMX, DAY
from support.peer import BUY, SELL, new_id
from support.quickfix import assert_valid
from support.trading_day import EVERY_KIND, Listener, cross, phase, static_limits
from support.wire import at, stamp


@pytest.fixture
def opening(launch):
    return launch(at=f"{DAY}T08:10:00")


def open_next_day(x):
    x.clock("08:00:00", "2026-12-22")


def break_dynamic_range(x):
    x.alfa.cancel(x.alfa.order(BUY, 1, "21.01"))


def resume(x):
    x.ops.command("suspend", symbol=AMX, reason="review")
    x.ops.command("resume", symbol=AMX)


@pytest.mark.parametrize(
    ("cause", "name", "end", "after"),
    [
        (open_next_day, "opening-auction", "2026-12-22T08:30:00", "continuous"),
        (break_dynamic_range, "volatility-auction", f"{DAY}T09:02:00", "continuous"),
        (resume, "resumption-auction", f"{DAY}T09:02:00", "continuous"),
        (
            lambda x: x.ops.command("call-auction", symbol=AMX, seconds=300),
            "auction",
            f"{DAY}T09:05:00",
            "continuous",
        ),
        (
            lambda x: x.ops.command("set-scheme", symbol=AMX, scheme="auction"),
            "auction",
            f"{DAY}T09:30:00",
            "auction",
        ),
    ],
    ids=["opening", "volatility", "resumption", "staff", "scheme"],
)
def test_an_auction_is_called_and_trades_at_its_end_at_one_price_beyond_any_range(x, cause, name, end, after):
    listener = Listener(x)
    cause(x)
    call = listener.heard("f")[-1]
    assert call.pick(625, 31) == (name, "20.00")
    assert f"{AMX} (share) from a base price of 20.00, until {end}" in call[58]
    sell, buy = x.alfa.order(SELL, 300, "25.00"), x.beta.order(BUY, 200, "26.00")
    assert x.alfa.fills(sell) == []
    x.ops.command("set-clock", to=end)
    assert x.alfa.fills(sell) == x.beta.fills(buy) == at((200, "25.00"))
    assert [m[625] for m in listener.heard("f")] == [after]
    assert [(trade[270], trade[271], trade[58]) for trade in listener.mirror.trades] == [
        ("25.00", "200", "auction")
    ]
    assert x.gama.depth(SELL) == at((100, "25.00"))


def test_the_indicative_price_volume_and_imbalance_are_published_as_they_change(opening):
    x, listener = opening, Listener(opening, kinds="A")
    x.alfa.order(SELL, 300, "20.10")
    x.beta.order(BUY, 100, "20.20")
    x.beta.order(BUY, 1, "19.00")
    x.beta.order(BUY, 200, "20.20")
    x.beta.order(BUY, 50, "20.20")
    assert x.gama.snapshot("A").entries(269) == [{269: "A", 270: "20.20", 271: "50", 277: "P", 110: "300"}]
    x.clock("08:30:00")
    assert [m.pick(279, 270, 110, 271, 277) for m in listener.heard("X")] == [
        ("0", "20.10", "100", "200", "Q"),
        ("1", "20.10", "300", "0", None),
        ("1", "20.20", "300", "50", "P"),
        ("2", "20.20", None, "0", None),
    ]


def test_fills_go_by_price_then_time(opening):
    x = opening
    buys = [x.beta.order(BUY, 100, price) for price in ("20.00", "20.00", "20.10", "20.00")]
    x.alfa.order(SELL, 250, "20.00")
    x.clock("08:30:00")
    assert [x.beta.fills(buy) for buy in buys] == [
        at((100, "20.00")),
        at((50, "20.00")),
        at((100, "20.00")),
        [],
    ]


@pytest.mark.parametrize(("each", "reference"), [(50, "20.50"), (49, "20.00")])
def test_an_auction_sets_the_price_by_its_whole_volume(opening, each, reference):
    cross(opening, each, "20.50")
    cross(opening, each, "20.50")
    opening.clock("08:30:00")
    assert (opening.gama.status()[31], opening.gama.figure("9")) == (reference, Decimal("20.50"))


def test_a_pre_assigned_order_is_frozen_until_it_is_outbid(opening):
    x = opening
    _, buy = cross(x, 100, "20.00")
    for answer in (x.beta.cancel(buy), x.beta.replace(buy, {38: 50}), x.beta.replace(buy, {44: "20.10"})):
        assert (answer[35], answer[39], answer.code) == ("9", "0", "pre-assigned")
    x.gama.order(BUY, 100, "20.01")
    assert x.beta.cancel(buy)[150] == "4"


def test_only_the_order_that_broke_the_static_range_may_shrink_to_its_pre_assigned_part(x):
    buy = x.beta.order(BUY, 500, "24.00")
    x.ops.command("resume", symbol=AMX)
    sell = x.alfa.order(SELL, 200, "24.00")
    refused = [x.beta.cancel(buy), x.beta.replace(buy, {38: 199}), x.alfa.replace(sell, {38: 200})]
    assert [answer.code for answer in refused] == ["pre-assigned"] * 3
    assert x.beta.replace(buy, {38: 200})[150] == "5"


def test_a_mass_cancel_leaves_pre_assigned_orders_and_staff_remove_them(opening):
    x = opening
    cross(x, 100, "20.00")
    x.beta.order(BUY, 100, "19.00")
    report = x.beta.ask("q", {11: new_id(), 530: 7, 60: stamp(x.beta.now())})[-1]
    assert (report[533], report.code, x.gama.depth(BUY)) == ("1", "pre-assigned", at((100, "20.00")))
    assert x.ops.command("cancel-orders", member="BETA") == {"cancelled": 1}
    assert x.gama.figure("A") is None


def test_cancel_on_disconnect_leaves_pre_assigned_orders_and_says_so(launch):
    x = launch(at=f"{DAY}T08:10:00", links={"BETA1": {"cancel_on_disconnect": True}})
    _, kept = cross(x, 100, "20.00")
    gone = x.beta.order(BUY, 100, "19.00")
    x.beta.close()
    told = [(m[37], m[39], m.code) for m in x.beta.ask("2", {7: 1, 16: 0}) if m[35] == "8" and m[58]]
    assert told == [(gone[37], "4", "disconnect"), (kept[37], "0", "pre-assigned")]
    for message in x.beta.seen:
        assert_valid(message.raw)


def test_a_void_auction_leaves_the_orders_and_the_prices(opening):
    x = opening
    x.alfa.order(SELL, 100, "20.10")
    x.beta.order(BUY, 100, "20.09")
    x.clock("08:30:00")
    assert (phase(x), x.gama.figure("4"), static_limits(x)) == ("continuous", None, ("17.00", "23.00"))
    assert x.gama.depth(BUY) + x.gama.depth(SELL) == at((100, "20.09"), (100, "20.10"))


def test_the_price_filter_follows_the_opening_price_and_is_off_in_other_auctions(launch):
    x = launch(at=f"{DAY}T08:10:00", filters={"price_percent": 5})
    assert x.beta.try_order(BUY, 100, "21.01").code == "price-filter"
    cross(x, 100, "21.00")
    assert [x.beta.try_order(BUY, 1, price).code for price in ("22.06", "22.05")] == ["price-filter", None]
    x.clock("09:00:00")
    x.ops.command("call-auction", symbol=AMX)
    x.beta.order(BUY, 100, "40.00")


def test_an_auction_still_open_at_the_close_ends_then_and_counts_in_the_close(x):
    x.clock("14:59:00")
    sell, _ = cross(x, 100, "22.00")
    x.clock("15:00:00")
    assert (x.alfa.fills(sell), x.gama.figure("5")) == (at((100, "22.00")), 22)


def test_a_close_brought_forward_ends_the_call_then_and_says_so(x):
    x.ops.command("call-auction", symbol=AMX, seconds=7200)
    listener = Listener(x)
    x.ops.command("set-hours", close="10:00")
    assert f"until {DAY}T10:00:00" in listener.heard("f")[-1][58]


def test_a_random_end_is_unannounced_within_its_bound_and_the_same_after_a_crash(launch):
    x = launch(at=f"{DAY}T08:10:00", listings=EVERY_KIND, auctions={"random_end_seconds": 30})
    prices = {AMX: 20, "AMX A": 20, "BOLSA A": 40, "FUNO 11": 30}
    sells = [cross(x, 100, price, symbol)[0] for symbol, price in prices.items()]
    assert f"until {DAY}T08:30:00" in x.gama.status()[58]
    x.clock("08:30:30")
    ends = {x.alfa.last(sell)[60] for sell in sells}
    assert len(ends) > 1
    assert all("20261221-14:30:00.000" <= end <= "20261221-14:30:30.000" for end in ends)
    x.kill()
    assert x.start().gama.snapshot("2")[273] == x.alfa.last(sells[0])[60][9:]


def test_the_auction_scheme_runs_back_to_back_calls_until_staff_end_it(launch):
    x = launch(listings=EVERY_KIND)
    listener = Listener(x, "QUIET *")
    x.clock("10:10:00")
    x.ops.command("set-scheme", symbol="QUIET *", scheme="continuous")
    x.clock("11:00:00")
    heard = [m[148] or (m[625], m[60][9:14]) for m in listener.heard("fB")]
    assert heard == [
        ("auction", "15:30"),
        ("auction", "16:00"),
        "Scheme changed: QUIET *",
        ("continuous", "16:30"),
    ]


def test_a_symbol_with_no_trade_in_over_twenty_business_days_is_auctioned_until_it_has_a_price(x):
    x.trade(100, "20.00")
    x.clock("09:00:00", "2027-01-20")
    assert phase(x) == "continuous"
    for time, quantity in [("09:00:00", 99), ("09:30:00", 100)]:
        x.clock(time, "2027-01-21")
        assert phase(x) == "auction"
        cross(x, quantity, "20.00")
    x.clock("10:00:00", "2027-01-21")
    assert phase(x) == "continuous"
