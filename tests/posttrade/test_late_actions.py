"""An action that is recorded on its own ex-date (5.079, 5.081)."""

from decimal import Decimal

import pytest

from support import futures, kinds
from support.after import CALL, WEDNESDAY, cancel, index, reference
from support.futures import MARCH, settlement
from support.house import positions
from support.market import AMX, DAY
from support.peer import BUY, SELL
from support.staff import refusal
from support.trading_day import BOLSA, TUESDAY, Listener, cross, phase, static_limits

SPLIT = {"symbol": AMX, "kind": "split", "held": 1, "new": 2, "ex_date": TUESDAY}
COUPON = "AMX CUP"


def split(x, **names):
    return x.ops.command("corporate-action", **SPLIT | names)


@pytest.mark.parametrize(
    ("time", "then"),
    [("06:00", "closed"), ("07:55", "cancel-only"), ("08:10", "opening-auction"), ("09:00", "auction")],
)
def test_an_action_recorded_on_its_ex_date_takes_effect_at_once(x, restart, time, then):
    resting = x.alfa.order(BUY, 100, "19.50", tags=kinds.LONGEST)
    x.clock(time, TUESDAY)
    public = Listener(x)
    split(x, coupon=COUPON, coupon_until=WEDNESDAY)
    assert [m[148] for m in public.heard("B")] == [f"Corporate action: {AMX}", f"Adjusted price: {AMX}"]
    assert (x.alfa.last(resting)[150], x.alfa.last(resting).code) == ("4", "corporate-action")
    restart(x)
    assert [(phase(x, symbol), reference(x, symbol)) for symbol in (AMX, COUPON)] == [(then, 10)] * 2
    assert (static_limits(x), index(x)) == (("8.50", "11.50"), (60_000, 60_000))
    assert x.state.market.instruments[CALL].listing.strike == 9 * 10_000
    x.clock("09:30:00", TUESDAY)
    x.trade(100, "10.40")  # 4% on half of the index
    x.clock("09:00:00", WEDNESDAY)
    assert (reference(x), index(x)[0]) == (Decimal("10.40"), 61_200)


def test_a_call_in_progress_loses_its_orders_and_gets_the_new_base_price(x):
    x.clock("08:10:00", TUESDAY)
    cross(x, 100, "20.00")
    public = Listener(x)
    split(x)
    assert f"from a base price of 10.00, until {TUESDAY}T08:30:00" in public.heard("f")[-1][58]
    sell, _ = x.alfa.order(SELL, 100, "9.50"), x.beta.order(BUY, 100, "10.50")
    x.clock("08:30:00", TUESDAY)
    assert x.alfa.last(sell).pick(39, 31) == ("2", "10.00")


def test_a_symbol_that_an_early_seller_suspended_resumes_from_the_adjusted_price(x):
    x.clock("09:00:00", TUESDAY)
    x.beta.order(SELL, 100, "10.00")
    split(x)
    assert phase(x) == "suspended"
    x.ops.command("resume", symbol=AMX)
    x.beta.order(SELL, 100, "11.00")
    x.clock("09:02:00", TUESDAY)
    assert (phase(x), static_limits(x), index(x)[0]) == ("continuous", ("8.50", "11.50"), 60_000)


def test_a_days_trade_or_close_rules_it_out_as_the_ex_date(x):
    today = SPLIT | {"ex_date": DAY}
    fill = x.trade(100, "20.00")
    assert refusal(x, "corporate-action", **today).startswith(f"ex-date: {AMX} has traded today")
    x.ops.command("corporate-action", symbol=AMX, kind="cash-dividend", price=1, ex_date=DAY)
    cancel(x, fill)
    split(x, ex_date=DAY, dry_run="yes")
    x.clock("15:00:00")
    assert refusal(x, "corporate-action", **today).startswith(f"ex-date: {AMX} has closed today")
    assert reference(x) == 20


@pytest.mark.parametrize("day", [DAY, TUESDAY])
def test_an_action_that_has_taken_effect_is_not_taken_twice(x, restart, day):
    x.clock("09:00:00", day)
    split(x)
    x.clock("09:00:00", TUESDAY)
    restart(x)
    assert refusal(x, "corporate-action", **SPLIT).startswith("duplicate")
    assert (reference(x), x.ops.command("show", what="actions")) == (10, {"actions": []})


def test_a_corrected_close_is_adjusted_for_it(x):
    x.trade(100, "20.20")
    wrong = x.trade(100, "20.80")
    x.clock("08:10:00", TUESDAY)
    split(x)
    cancel(x, wrong)
    assert x.ops.command("show", symbol=AMX)["reference"] == "10.10"


def test_futures_and_their_positions_follow_unless_they_have_traded(launch, restart):
    x = launch(listings=futures.LISTINGS)
    x.clock("14:56:00")
    x.trade(10, "41.00", MARCH)
    x.clock("07:40:00", TUESDAY)
    resting = x.alfa.order(BUY, 1, "40.00", MARCH)
    split(x, symbol=BOLSA)
    assert x.alfa.last(resting)[150] == "4"
    restart(x)
    assert (settlement(x)[0], phase(x, MARCH)) == ("20.50", "continuous")
    assert (reference(x, MARCH), list(positions(x.beta).values())) == (Decimal("20.50"), [20])
    x.trade(1, "20.50", MARCH)
    again = SPLIT | {"symbol": BOLSA, "new": 3}
    assert refusal(x, "corporate-action", **again).startswith(f"ex-date: {MARCH} has traded today")
