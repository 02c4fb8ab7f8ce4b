import pytest

from support.futures import notice
from support.market import AMX, DAY
from support.peer import BUY, SELL
from support.trading_day import (
    BOLSA,
    EVERY_KIND,
    TUESDAY,
    Listener,
    cross,
    dynamic_limits,
    phase,
    refusal,
    static_limits,
)
from support.wire import at

NONE = (None, None)
CURRENT = {
    AMX: (("17.00", "23.00"), ("19.00", "21.00")),
    BOLSA: (("34.00", "46.00"), ("36.00", "44.00")),
    "HOMEX *": (("0.425", "0.575"), ("0.40", "0.60")),
    "PENNY *": (("0.425", "0.575"), ("0.475", "0.525")),
    "CEMEX CPO": (("8.50", "11.50"), ("9.50", "10.50")),
    "FUNO 11": (("25.50", "34.50"), ("27.00", "33.00")),
    "AAPL *": (("3500.00", "6500.00"), ("4250.00", "5750.00")),
    "DEBT 26": (("95.00", "105.00"), NONE),
    "AMX712E DC1": (NONE, ("1.70", "2.30")),
    "NAFTRAC ISHRS": (NONE, NONE),
    "CUPON 1": (NONE, NONE),
}
OF_2011 = CURRENT | {
    AMX: (("17.00", "23.00"), ("18.00", "22.00")),
    "HOMEX *": (("0.425", "0.575"), ("0.45", "0.55")),
    "PENNY *": (("0.425", "0.575"), ("0.45", "0.55")),
    "CEMEX CPO": (("8.50", "11.50"), ("9.00", "11.00")),
    "AAPL *": (("4250.00", "5750.00"), NONE),
    "AMX712E DC1": (NONE, NONE),
}


@pytest.mark.parametrize(("edition", "table"), [("current", CURRENT), ("2011", OF_2011)])
def test_ranges_go_by_kind_liquidity_and_edition(launch, edition, table):
    x = launch(listings=EVERY_KIND, exchange={"edition": edition})
    assert {symbol: (static_limits(x, symbol), dynamic_limits(x, symbol)) for symbol in table} == table


def test_limits_round_to_the_nearest_tick_and_a_half_goes_up(launch):
    x = launch(listings="symbol,kind,close\nA,share,10.10\nB,share,1.01\nC,obligation,101.00\n")
    limits = [static_limits(x, symbol) for symbol in "ABC"]
    assert limits == [("8.59", "11.62"), ("0.859", "1.16"), ("96.00", "106.10")]


@pytest.mark.parametrize(
    ("side", "price", "expected"),
    [
        (BUY, "21.00", "continuous"),
        (BUY, "21.01", "volatility-auction"),
        (BUY, "23.00", "volatility-auction"),
        (BUY, "23.01", "suspended"),
        (BUY, "1.00", "continuous"),
        (SELL, "19.00", "continuous"),
        (SELL, "18.99", "volatility-auction"),
        (SELL, "16.99", "suspended"),
        (SELL, "99.00", "continuous"),
    ],
)
def test_only_a_buy_above_or_a_sell_below_a_range_stops_trading(x, side, price, expected):
    x.alfa.order(side, 100, price)
    assert phase(x) == expected


@pytest.mark.parametrize(("price", "expected"), [("22.00", "continuous"), ("23.01", "suspended")])
def test_the_2011_edition_suspends_at_the_static_range(launch, price, expected):
    x = launch(exchange={"edition": "2011"})
    x.alfa.order(BUY, 100, price)
    assert phase(x) == expected


def test_the_2011_edition_calls_an_auction_at_its_dynamic_range_and_keeps_the_static_base(launch):
    x = launch(exchange={"edition": "2011"})
    sell, _ = cross(x, 100, "22.01")
    assert phase(x) == "volatility-auction"
    x.clock("09:02:00")
    assert (x.alfa.fills(sell), static_limits(x)) == (at((100, "22.01")), ("17.00", "23.00"))


def test_an_order_takes_what_is_inside_the_range_that_it_found_on_arrival(x):
    for price in ("20.90", "21.00", "21.10"):
        x.alfa.order(SELL, 100, price)
    buy = x.beta.order(BUY, 300, "21.10")
    assert (phase(x), x.beta.fills(buy)) == ("volatility-auction", at((100, "20.90"), (100, "21.00")))


def test_an_order_beyond_the_ranges_that_fills_inside_them_starts_nothing(x):
    x.alfa.order(SELL, 100, "20.00")
    assert x.beta.fills(x.beta.order(BUY, 100, "30.00")) == at((100, "20.00"))
    assert phase(x) == "continuous"


@pytest.mark.parametrize(("duration", "fills"), [(3, at((100, "21.00"))), (4, [])])
def test_an_immediate_order_that_a_range_stops_is_cancelled_and_starts_nothing(x, duration, fills):
    x.alfa.order(SELL, 100, "21.00")
    x.alfa.order(SELL, 100, "21.01")
    buy = x.beta.order(BUY, 200, "25.00", tags={59: duration})
    assert (x.beta.fills(buy), x.beta.last(buy)[150], phase(x)) == (fills, "4", "continuous")


def test_a_filtered_order_starts_nothing(launch):
    x = launch(filters={"price_percent": 5})
    assert (x.alfa.try_order(BUY, 100, "25.00").code, phase(x)) == ("price-filter", "continuous")


def test_a_replace_beyond_a_range_counts_as_a_new_order(x):
    x.alfa.replace(x.alfa.order(BUY, 100, "20.00"), {44: "23.01"})
    assert phase(x) == "suspended"


def test_crossing_an_order_that_rests_outside_a_range_starts_an_auction(x):
    x.alfa.order(BUY, 100, "21.01")
    x.clock("09:02:00")
    assert phase(x) == "continuous"
    sell = x.beta.order(SELL, 100, "20.50")
    assert (phase(x), x.beta.fills(sell)) == ("volatility-auction", [])


def test_the_dynamic_base_is_the_plain_average_of_five_minutes_then_the_reference(x):
    x.trade(5000, "20.20")
    x.clock("09:03:00")
    x.trade(100, "21.00")
    x.trade(99, "20.00")
    assert dynamic_limits(x) == ("19.57", "21.63")
    x.clock("09:05:01")
    assert dynamic_limits(x) == ("19.95", "22.05")
    x.clock("10:00:00")
    assert dynamic_limits(x) == ("19.95", "22.05")


def test_a_volatility_auction_restarts_the_dynamic_base_and_leaves_the_static(x):
    x.trade(100, "20.00")
    cross(x, 100, "22.00")
    x.clock("09:02:00")
    assert (dynamic_limits(x), static_limits(x)) == (("20.90", "23.10"), ("17.00", "23.00"))


def test_a_new_listings_price_is_its_static_base(x):
    x.ops.command("list-symbol", symbol="NUEVA A", kind="share", close="10.00")
    assert (static_limits(x, "NUEVA A"), phase(x, "NUEVA A")) == (("8.50", "11.50"), "auction")


def test_the_opening_price_is_the_static_base(launch):
    x = launch(at=f"{DAY}T08:00:00")
    cross(x, 100, "30.00")
    x.clock("08:30:00")
    assert (phase(x), static_limits(x)) == ("continuous", ("25.50", "34.50"))


def test_a_static_suspension_moves_the_base_to_the_reference_and_then_to_the_auction(x):
    x.trade(100, "21.00")
    listener = Listener(x)
    buy = x.beta.order(BUY, 100, "24.00")
    (status,) = listener.heard("f")
    assert (*status.pick(625, 31, 333, 332), status.code) == (
        "suspended",
        "21.00",
        "17.85",
        "24.15",
        "static-range",
    )
    x.clock("09:14:59")
    assert phase(x) == "suspended"
    x.clock("09:15:00")
    x.alfa.order(SELL, 100, "24.00")
    x.clock("09:17:00")
    assert [m[625] for m in listener.heard("f")] == ["resumption-auction", "continuous"]
    assert (x.beta.fills(buy), static_limits(x)) == (at((100, "24.00")), ("20.40", "27.60"))


@pytest.mark.parametrize(
    ("side", "price", "limits"), [(BUY, "24.00", ("20.40", "27.60")), (SELL, "16.00", ("13.60", "18.40"))]
)
def test_after_a_void_auction_the_base_is_the_best_order_on_the_side_that_broke(x, side, price, limits):
    x.alfa.order(side, 100, price)
    x.clock("09:17:00")
    assert (phase(x), static_limits(x)) == ("continuous", limits)


def test_the_static_base_is_published_at_a_static_suspension_and_after_its_auction(x):
    x.trade(100, "21.00")
    x.alfa.order(BUY, 100, "24.00")
    assert notice(x, f"Suspended: {AMX}").endswith("drawn around 21.00 (10.010).")
    x.clock("09:17:00")
    assert notice(x, f"Static base: {AMX}") == "Its static range is now drawn around 24.00 (10.010)."


@pytest.mark.parametrize("edition", ["current", "2011"])
def test_the_order_that_broke_the_static_range_can_be_cancelled_while_none_of_it_is_pre_assigned(
    launch, edition
):
    x = launch(exchange={"edition": edition})
    buy = x.alfa.order(BUY, 100, "24.00")
    x.clock("09:15:00")
    assert (phase(x), x.alfa.cancel(buy)[150]) == ("resumption-auction", "4")


def test_a_static_suspension_never_outlasts_the_day(launch):
    x = launch(ranges={"suspension_minutes": 0})
    x.alfa.order(BUY, 100, "24.00")
    x.clock("14:59:59")
    assert phase(x) == "suspended"
    x.clock("15:00:00")
    assert phase(x) == "after-close"
    x.clock("09:00:00", TUESDAY)
    assert phase(x) == "continuous"


def test_a_range_changes_for_a_period_after_notice(x):
    listener = Listener(x)
    x.ops.command("set-range", symbol=AMX, static=30, dynamic=0, until="11:00", **{"from": "10:00"})
    (news,) = listener.heard("Bf")
    period = f"from {DAY}T10:00:00 until {DAY}T11:00:00"
    assert [line[58] for line in news.entries(58)] == [
        f"The static range is 30% {period} (10.009, 10.009.01).",
        f"The dynamic range is lifted {period} (10.009, 10.009.01).",
    ]
    x.clock("10:00:00")
    x.trade(1, "26.00")
    x.clock("11:00:00")
    assert [m.pick(333, 332) for m in listener.heard("f")] == [("14.00", "26.00"), ("17.00", "23.00")]
    assert dynamic_limits(x) == ("19.00", "21.00")


def test_a_filter_changes_for_a_period_after_a_days_notice(launch):
    x = launch(filters={"price_percent": 1})
    listener, change = Listener(x), {"member": "ALFA", "price_percent": 0, "until": f"{TUESDAY}T10:00:00"}
    assert refusal(x, "set-filter", **change, **{"from": "10:00"}) == "notice"
    x.ops.command("set-filter", **change)
    assert [m[148] for m in listener.heard("B")] == ["Filters changed"]
    for day, time, alfa in [
        (DAY, "14:00", "price-filter"),
        (TUESDAY, "09:00", None),
        (TUESDAY, "10:00", "price-filter"),
    ]:
        x.clock(time, day)
        assert [peer.try_order(BUY, 1, "20.50").code for peer in (x.alfa, x.beta)] == [alfa, "price-filter"]
