"""The futures' orders, filters and hours."""

from decimal import Decimal

import pytest

from support.futures import BOLSA, LISTINGS, MARCH, notice, settlement
from support.kinds import ACTIVE, AT_CLOSE, DAY_VWAP, MARKET, MIDPOINT, codes, deal, quote
from support.peer import BUY, SELL, SHORT
from support.staff import refusal
from support.trading_day import Listener, phase, static_limits


def test_the_tick_is_a_centavo_at_any_price(x):
    assert [x.alfa.try_order(BUY, 1, price, MARCH).code for price in ("40.005", "0.501")] == ["tick"] * 2
    x.alfa.order(BUY, 1, "0.51", MARCH)


def test_the_amount_filter_counts_a_hundred_shares_a_contract(launch):
    x = launch(filters={"max_amount": 40_000})
    order = x.alfa.order(SELL, 10, "40.00", MARCH)
    assert x.alfa.replace(order, {44: "40.01"}).code == "amount-filter"
    assert x.beta.try_order(BUY, 10, None, MARCH, MARKET).code == "amount-filter"  # valued at 40.68
    x.beta.order(BUY, 9, None, MARCH, MARKET)


def test_a_future_has_no_price_limit_and_no_price_filter(launch):
    x = launch(filters={"price_percent": 5})
    assert x.alfa.try_order(BUY, 1, "80.00", BOLSA).code == "price-filter"
    for price in ("80.00", "4.00"):
        x.trade(1, price, MARCH)
    assert (phase(x, MARCH), static_limits(x, MARCH)) == ("continuous", (None, None))


def test_a_future_takes_the_orders_of_the_lit_book_alone(x):
    quote(x, "40.00", "41.00", MARCH)
    assert x.alfa.fills(x.alfa.order(BUY, 1, None, MARCH, MARKET)) == [(1, 41)]
    x.alfa.order(BUY, 1, "40.50", MARCH, ACTIVE)
    assert codes(deal(x.alfa, 5, "40.60", MARCH)) == [None, None]
    assert "a future takes no midpoint orders" in x.alfa.try_order(BUY, 1, None, MARCH, MIDPOINT)[58]
    assert codes(deal(x.alfa, 5000, "40.60", MARCH, {9002: "block"})) == ["phase"] * 2
    assert x.alfa.try_order(SHORT, 1, "42.00", MARCH).code == "short-sale"
    assert "no auctions" in refusal(x, "call-auction", symbol=MARCH)


@pytest.mark.parametrize(
    ("day", "cash_at_half_past_two"), [("2026-12-22", "continuous"), ("2027-03-16", "closed")]
)
def test_futures_keep_their_own_hours_all_year(launch, restart, day, cash_at_half_past_two):
    x = launch(at=f"{day}T06:00:00")
    for time, expected in [
        ("07:29:59", "closed"),
        ("07:30:00", "continuous"),
        ("14:30:00", "continuous"),
        ("14:59:59", "continuous"),
        ("15:00:00", "after-close"),
        ("15:29:59", "after-close"),
        ("15:30:00", "closed"),
    ]:
        x.clock(time, day)
        restart(x)
        assert phase(x, MARCH) == expected
        assert x.alfa.try_order(BUY, 1, "30.00", MARCH)[150] == ("0" if expected == "continuous" else "8")
        assert time != "14:30:00" or phase(x, BOLSA) == cash_at_half_past_two


def test_other_hours_for_futures_need_three_business_days_notice(x):
    hours = {"kind": "future", "close": "13:00"}
    for day in ("2026-12-21", "2026-12-23"):
        assert "can change from 2026-12-24" in refusal(x, "set-hours", date=day, **hours)
    x.ops.command("set-hours", date="2026-12-24", **hours)
    assert notice(x, "Special hours on 2026-12-24").endswith("to 2026-12-24T13:00:00 (MexDer III.2)")
    x.clock("13:00:00", "2026-12-24")
    assert (phase(x, MARCH), phase(x, BOLSA)) == ("after-close", "continuous")


def test_a_suspended_session_lets_the_futures_hours_of_that_day_change_at_once(x):
    x.ops.command("suspend-session", reason="force-majeure")
    assert refusal(x, "set-hours", kind="future", close="16:00", date="2026-12-22").startswith("notice")
    x.ops.command("set-hours", kind="future", close="16:00")
    x.ops.command("resume-session")
    x.clock("15:59:59")
    assert phase(x, MARCH) == "continuous"


def test_orders_at_the_settlement_price_match_in_their_ten_minutes(x, restart):
    for time in ("14:00:00", "15:19:59"):
        x.clock(time)
        refused = x.alfa.try_order(BUY, 5, None, MARCH, AT_CLOSE)
        assert (refused.code, "MexDer III.3" in refused[58]) == ("phase", True)
    x.clock("15:20:00")
    assert "trade at 40.68" in x.gama.status(MARCH)[58]
    first, second = (peer.order(BUY, 5, None, MARCH, AT_CLOSE) for peer in (x.alfa, x.gama))
    assert x.beta.try_order(SELL, 1, "40.68", MARCH).code == "phase"
    assert x.beta.try_order(SELL, 1, None, MARCH, DAY_VWAP).code == "combination"
    restart(x)
    x.beta.order(SELL, 7, None, MARCH, AT_CLOSE)
    assert (x.alfa.fills(first), x.gama.fills(second)) == ([(5, Decimal("40.68"))], [(2, Decimal("40.68"))])
    x.clock("15:30:00")
    assert x.gama.last(second).pick(150, 14) == ("4", "2")
    assert x.alfa.try_order(BUY, 5, None, MARCH, AT_CLOSE).code == "phase"
    assert settlement(x) == ("40.68", "c")


def test_a_subscriber_hears_each_phase_and_the_settlement_price(x):
    listener = Listener(x, MARCH, "01256B")
    x.clock("14:58:00")
    x.trade(1, "41.00", MARCH)
    x.clock("15:30:00")
    heard = listener.heard("fB")
    assert [m[625] for m in heard if m[35] == "f" and m[55] == MARCH][-1] == "closed"
    assert "Settlement prices" in [m[148] for m in heard]
    assert listener.mirror.picture["6", None][0] == "41.00"


def test_futures_follow_their_settings(launch):
    futures = {"series": 1, "tick": 0.05, "contract_size": 10, "open": "09:30", "flat_rate_percent": 0}
    x = launch(listings=LISTINGS, futures=futures)
    assert (phase(x, MARCH), settlement(x)[0]) == ("closed", "40.00")
    assert x.ops.command("show", symbol=MARCH)["size"] == 10
    x.clock("09:30:00")
    assert x.alfa.try_order(BUY, 1, "40.01", MARCH).code == "tick"
    assert x.alfa.try_order(BUY, 1, "40.05", "BOL JN27").code == "unknown-symbol"
