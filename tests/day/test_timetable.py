from decimal import Decimal

import pytest

from support.market import AMX, DAY
from support.peer import BUY, SELL
from support.trading_day import BOLSA, EVERY_KIND, TUESDAY, Listener, cross, phase, refusal, static_limits
from support.wire import at

EDGES = [
    ("07:49:59", "closed"),
    ("07:50:00", "cancel-only"),
    ("07:59:59", "cancel-only"),
    ("08:00:00", "opening-auction"),
    ("08:29:59", "opening-auction"),
    ("08:30:00", "continuous"),
    ("14:59:59", "continuous"),
    ("15:00:00", "after-close"),
    ("15:05:59", "after-close"),
    ("15:06:00", "closed"),
]


def test_each_phase_begins_on_its_second(launch):
    x = launch(at=f"{DAY}T07:00:00")
    for time, expected in EDGES:
        x.clock(time)
        assert (time, phase(x)) == (time, expected)


@pytest.mark.parametrize(("time", "expected"), EDGES[::2])
def test_a_first_start_is_in_the_phase_that_the_time_implies(launch, time, expected):
    assert phase(launch(at=f"{DAY}T{time}")) == expected


def outcomes(x, resting):
    """The refusal's code, or None, for a limit order, an IOC, an FOK, a change and a cancel."""
    answers = [x.alfa.try_order(BUY, 100, "19.50", tags={59: duration}) for duration in (0, 3, 4)]
    if resting:
        answers += [x.alfa.replace(resting[0], {38: 50}), x.alfa.cancel(resting[1])]
    return [answer.code for answer in answers]


@pytest.mark.parametrize("time", ["07:00:00", "07:55:00", "15:00:00", "15:03:00", "16:00:00"])
def test_outside_the_session_no_order_is_taken(launch, time):
    assert outcomes(launch(at=f"{DAY}T{time}"), []) == ["phase"] * 3


def break_dynamic_range(x):
    x.beta.order(BUY, 100, "21.01")


def resume(x):
    x.ops.command("suspend", symbol=AMX, reason="technology")
    x.ops.command("resume", symbol=AMX)


IN_AUCTION = [None, "phase", "phase", None, None]


@pytest.mark.parametrize(
    ("time", "cause", "name", "expected"),
    [
        ("08:10:00", lambda x: None, "opening-auction", IN_AUCTION),
        ("09:00:00", lambda x: None, "continuous", [None] * 5),
        ("09:00:00", break_dynamic_range, "volatility-auction", IN_AUCTION),
        ("09:00:00", resume, "resumption-auction", IN_AUCTION),
        ("09:00:00", lambda x: x.ops.command("call-auction", symbol=AMX), "auction", IN_AUCTION),
        ("09:00:00", lambda x: x.beta.order(BUY, 1, "23.01"), "suspended", ["suspended"] * 5),
        (
            "09:00:00",
            lambda x: x.ops.command("suspend-session", reason="force-majeure"),
            "suspended",
            ["suspended"] * 4 + [None],
        ),
    ],
)
def test_each_phase_allows_what_its_row_says(launch, time, cause, name, expected):
    x = launch(at=f"{DAY}T{time}")
    resting = [x.alfa.order(BUY, 100, "19.50") for _ in range(2)]
    cause(x)
    assert phase(x) == name
    assert outcomes(x, resting) == expected


def test_weekends_and_holidays_have_no_session(launch):
    x = launch(timetable={"add_holidays": ["2026-12-23"], "remove_holidays": ["2027-01-01"]})
    days = {"2026-12-23": 0, "2026-12-24": 1, "2026-12-25": 0, "2026-12-26": 0, "2026-12-27": 0}
    for day, is_open in (days | {"2026-12-28": 1, "2027-01-01": 1}).items():
        x.clock("10:00:00", day)
        assert (day, phase(x)) == (day, "continuous" if is_open else "closed")


@pytest.mark.parametrize(
    ("day", "is_early"),
    [("2027-03-12", False), ("2027-03-16", True), ("2027-11-05", True), ("2027-11-08", False)],
)
def test_the_day_is_an_hour_earlier_on_new_york_daylight_time(launch, day, is_early):
    x = launch(at=f"{day}T06:00:00")
    for time, expected in EDGES:
        x.clock(f"{int(time[:2]) - is_early:02}{time[2:]}", day)
        assert (time, phase(x)) == (time, expected)


def test_a_subscriber_hears_each_phase_at_its_own_time(launch):
    x = launch(at=f"{DAY}T07:00:00")
    listener = Listener(x)
    x.clock("16:00:00")
    heard = listener.heard("fh")
    names = ["cancel-only", "opening-auction", "continuous", "after-close", "closed"]
    times = ["13:50", "14:00", "14:30", "21:00", "21:06"]
    assert [(m[625], m[60][9:14]) for m in heard if m[35] == "f"] == list(zip(names, times, strict=True))
    assert [m.pick(625, 340) for m in heard if m[35] == "h"] == list(zip(names, "44253", strict=True))


def test_day_orders_expire_at_the_close_and_their_ids_are_free_next_day(x):
    order = x.alfa.order(BUY, 100, "19.50")
    x.clock("09:00:00", TUESDAY)
    assert x.alfa.last(order).pick(150, 151, 60) == ("C", "0", "20261221-21:00:00.000")
    assert x.alfa.order(BUY, 100, "19.50", tags={11: order[11]})[37] != order[37]


def test_the_close_is_the_vwap_of_the_last_twenty_minutes_price_setting_trades(x):
    listener = Listener(x)
    x.clock("14:39:59")
    x.trade(1000, "20.50")
    x.clock("14:40:00")
    for quantity, price in [(100, "20.10"), (99, "20.90"), (100, "20.15")]:
        x.trade(quantity, price)
    x.clock("15:00:00")
    assert x.gama.snapshot("5").entries(269) == [{269: "5", 270: "20.13", 286: "0"}]
    assert x.gama.figure("9") == Decimal("20.4727")
    (news,) = [m for m in listener.heard("B") if m[148] == "Closing prices: share"]
    assert [line[58] for line in news.entries(58)][:2] == ["AMX B 20.13", "BOLSA A 40.00"]


@pytest.mark.parametrize(
    ("symbol", "quantity", "price", "close"),
    [
        (AMX, 100, "20.50", "20.50"),
        (AMX, 99, "20.50", "20.00"),
        ("PE&OLES *", 5, "901.00", "901.00"),
        ("PE&OLES *", 4, "901.00", "900.00"),
    ],
)
def test_with_no_late_trade_the_close_is_the_reference_price(x, symbol, quantity, price, close):
    x.trade(quantity, price, symbol)
    x.clock("15:00:00")
    assert x.gama.figure("5", symbol) == Decimal(close)


def test_a_new_day_starts_from_the_close_with_no_figures(x):
    listener = Listener(x)
    x.trade(100, "21.00")
    x.clock("09:00:00", TUESDAY)
    assert x.gama.snapshot("245789B").entries(269) == [{269: "5", 270: "21.00", 286: "4"}]
    assert static_limits(x) == ("17.85", "24.15")
    assert listener.heard("f")[-1].pick(336, 31, 332) == (TUESDAY, "21.00", "24.15")


def test_always_open_trades_at_any_hour_and_changes_day_at_midnight(launch):
    x = launch(at="2026-12-25T23:50:00", timetable={"always_open": True})
    x.trade(100, "20.40")
    order = x.alfa.order(SELL, 100, "20.90")
    x.clock("00:00:00", "2026-12-26")
    assert (phase(x), x.alfa.last(order)[150], x.gama.figure("5")) == ("continuous", "C", Decimal("20.40"))
    x.trade(100, "20.50")


def test_a_deferred_start_prolongs_the_opening_auction(launch):
    x = launch(at=f"{DAY}T08:10:00")
    listener, (sell, _) = Listener(x), cross(x, 100, "20.10")
    x.ops.command("defer-start", to="10:00")
    news, call = listener.heard("Bf")
    assert f"from {DAY}T10:00:00 to {DAY}T15:00:00 (5.074 XVI)" in news[58]
    assert f"until {DAY}T10:00:00" in call[58]
    x.clock("09:59:59")
    assert (phase(x), x.alfa.fills(sell)) == ("opening-auction", [])
    x.clock("10:00:00")
    assert (phase(x), x.alfa.fills(sell)) == ("continuous", at((100, "20.10")))
    assert refusal(x, "defer-start", to="11:00") == "phase"


def test_special_hours_hold_for_one_kind_and_one_day(launch):
    x = launch(listings=EVERY_KIND)
    order = x.alfa.order(BUY, 1, "5000.00", "AAPL *")
    x.ops.command("set-hours", kind="sic", close="12:00")
    x.clock("12:00:00")
    assert (phase(x, "AAPL *"), phase(x, BOLSA), x.alfa.last(order)[150]) == (
        "after-close",
        "continuous",
        "C",
    )
    x.clock("12:06:00")
    assert phase(x, "AAPL *") == "closed"
    x.clock("13:00:00", TUESDAY)
    assert phase(x, "AAPL *") == "continuous"


def test_a_session_that_ends_suspended_is_closed_like_any_other(x):
    listener = Listener(x)
    x.ops.command("suspend-session", reason="force-majeure")
    x.clock("16:00:00")
    last = {message[35]: message.pick(625, 58) for message in listener.heard("fh")}
    assert last == {"f": ("closed", None), "h": ("closed", None)}
    x.clock("09:00:00", TUESDAY)
    assert phase(x) == "continuous"
