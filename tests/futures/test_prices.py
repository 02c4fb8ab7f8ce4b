"""The daily settlement price and the final one."""

import pytest

from support.after import cancel
from support.futures import BOLSA, EXPIRY, JUNE, MARCH, notice, settlement
from support.kinds import AT_CLOSE, quote
from support.market import AMX, DAY
from support.peer import BUY, SELL
from support.staff import refusal
from support.trading_day import TUESDAY, Listener, phase


def test_method_a_averages_the_last_five_minutes(x, restart):
    quote(x, "39.00", "43.00", MARCH)
    x.clock("14:54:59")
    x.trade(50, "42.00", MARCH)
    x.clock("14:55:00")
    x.trade(3, "40.50", MARCH)
    restart(x)
    x.trade(1, "40.52", MARCH)
    x.clock("15:00:00")
    restart(x)
    assert settlement(x) == ("40.51", "a")  # 40.505, and a half goes up
    assert f"{MARCH} 40.51, by the average" in notice(x, "Settlement prices")
    x.clock("09:00:00", TUESDAY)
    assert settlement(x) == ("40.51", "a")


def test_method_b_weighs_each_best_price_by_the_other_sides_volume(x, restart):
    x.trade(1, "45.00", MARCH)
    for side, quantity, price in [(BUY, 10, "40.00"), (BUY, 20, "40.00"), (BUY, 99, "39.99")]:
        x.alfa.order(side, quantity, price, MARCH)
    x.beta.order(SELL, 100, "41.00", MARCH, {111: 10})
    restart(x)
    x.clock("15:00:00")
    assert settlement(x) == ("40.75", "b")  # (40 x 10 + 41 x 30) / 40


def test_method_c_carries_the_underlyings_close_at_the_flat_rate(x):
    x.alfa.order(BUY, 1, "40.00", MARCH)
    x.clock("14:50:00")
    x.trade(100, "41.00", BOLSA)
    x.trade(100, "42.00", BOLSA)
    x.clock("15:00:00")
    assert settlement(x) == ("42.21", "c")  # 41.50 x (1 + 0.07 x 88 / 360) = 42.2101


def test_method_c_takes_off_dividends_and_follows_the_curve(x, restart):
    x.ops.command("load-rates", rates="91 8.1; 28 6; 182 9%")
    ignored = f"{AMX} 2027-02-08 1; {BOLSA} {DAY} 1; {BOLSA} 2027-12-20 1"
    x.ops.command("load-dividends", dividends=f"{BOLSA} 2027-02-08 2.00; {ignored}")
    x.ops.command("list-series", symbol=BOLSA, month="2027-01")
    restart(x)
    x.clock("15:00:00")
    # The dividend, 49 days off at 6.7%, is worth 1.98193 today, which leaves 38.01807.
    assert settlement(x) == ("38.76", "c")  # 88 days at 8%: 38.7615
    assert settlement(x, "BOL DC27") == ("41.45", "c")  # 361 days at 9%: 41.4492
    assert settlement(x, "BOL EN27")[0] == "40.17"  # before the dividend; 25 days at 6%: 40.1667


def test_the_final_price_is_the_underlyings_close(launch, restart):
    x = launch(at=f"{EXPIRY}T13:50:00")
    x.trade(100, "41.37", BOLSA)
    x.clock("14:58:00", EXPIRY)
    fill = x.trade(10, "45.00", MARCH)
    x.clock("15:00:00", EXPIRY)
    restart(x)
    assert (settlement(x), settlement(x, JUNE)[1]) == (("41.37", "final"), "c")
    cancel(x, fill)
    assert settlement(x) == ("41.37", "final")


@pytest.mark.parametrize(("is_quoted", "untraded"), [(True, ("41.00", "b")), (False, ("40.68", "c"))])
@pytest.mark.parametrize("day", [DAY, TUESDAY])
def test_a_cancelled_trade_changes_the_price_and_the_method(x, restart, day, is_quoted, untraded):
    if is_quoted:
        quote(x, "39.00", "43.00", MARCH)
    x.clock("14:56:00")
    first, second = x.trade(10, "40.50", MARCH), x.trade(30, "40.70", MARCH)
    x.clock("15:10:00" if day == DAY else "09:00:00", day)
    assert "moves-close" in refusal(x, "cancel-trade", trade=second[527], reason="agreement")
    cancel(x, second)
    assert settlement(x) == ("40.50", "a")
    restart(x)
    cancel(x, first)
    assert settlement(x) == untraded


def test_a_corrected_close_of_the_underlying_counts_on_the_same_day(x, restart):
    x.ops.command("expire-early", symbol=JUNE)
    x.clock("14:50:00")
    first, second = x.trade(100, "41.00", BOLSA), x.trade(100, "42.00", BOLSA)
    x.clock("15:10:00")
    restart(x)
    listener = Listener(x, MARCH, "6")
    cancel(x, second)
    listener.heard("X")
    assert (settlement(x), settlement(x, JUNE)) == (("41.70", "c"), ("41.00", "final"))
    x.clock("15:30:00")
    cancel(x, first)
    assert settlement(x, JUNE) == ("40.00", "final")


def test_the_final_price_waits_for_an_underlying_that_closes_late(x, restart):
    x.ops.command("expire-early", symbol=MARCH)
    x.ops.command("set-hours", close="16:00")
    x.clock("15:50:00")
    restart(x)
    assert (phase(x, MARCH), x.alfa.try_order(BUY, 1, None, MARCH, AT_CLOSE).code) == ("after-close", "phase")
    x.trade(100, "41.00", BOLSA)
    x.clock("16:00:00")
    order = x.alfa.order(BUY, 1, None, MARCH, AT_CLOSE)
    x.beta.order(SELL, 1, None, MARCH, AT_CLOSE)
    assert (settlement(x), x.alfa.fills(order)) == (("41.00", "final"), [(1, 41)])
    x.clock("16:10:00")
    assert phase(x, MARCH) == "closed"


def test_a_market_that_is_always_open_settles_at_midnight(launch):
    x = launch(timetable={"always_open": True})
    x.clock("23:58:00")
    x.trade(1, "41.00", MARCH)
    x.clock("00:00:00", TUESDAY)
    assert (settlement(x), phase(x, MARCH)) == (("41.00", "a"), "continuous")
