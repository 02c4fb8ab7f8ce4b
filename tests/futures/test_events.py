"""What an underlying's suspensions and corporate actions do to its futures."""

import pytest

from remate.engine.day.suspensions import STAFF_CAUSES
from support.after import cancel
from support.futures import BOLSA, JUNE, MARCH, notice, settlement
from support.kinds import LONGEST
from support.peer import BUY, SELL
from support.staff import refusal
from support.trading_day import TUESDAY, Listener, cross, phase


@pytest.mark.parametrize("reason", sorted(STAFF_CAUSES.keys() - {"sic", "order-error"}))
def test_futures_stop_and_resume_with_their_underlying(x, restart, reason):
    order = x.alfa.order(BUY, 1, "40.00", MARCH)
    x.ops.command("suspend", symbol=BOLSA, reason=reason)
    assert "is an extraordinary event" in notice(x, f"Suspended: {BOLSA}")
    restart(x)
    assert x.gama.status(JUNE)[58].startswith(f"{reason}: {BOLSA} is suspended")
    assert [x.alfa.cancel(order).code, x.beta.try_order(SELL, 1, "40.00", MARCH).code] == ["suspended"] * 2
    assert f"resume {BOLSA}" in refusal(x, "resume", symbol=MARCH)
    listener = Listener(x, MARCH)
    x.ops.command("resume", symbol=BOLSA)
    assert [m[625] for m in listener.heard("f") if m[55] == MARCH] == ["continuous"]
    x.beta.order(SELL, 1, "40.00", MARCH)
    assert x.alfa.fills(order) == [(1, 40)]


def test_an_issuers_suspension_stops_futures_and_lasts_overnight(x):
    x.ops.command("suspend", symbol="BOLSA B", reason="review")
    assert phase(x, MARCH) == "continuous"
    x.ops.command("suspend", symbol="BOLSA B", reason="relevant-event", scope="issuer")
    x.clock("07:30:00", TUESDAY)
    assert phase(x, MARCH) == "suspended"
    x.ops.command("resume", symbol="BOLSA B")
    assert phase(x, MARCH) == "continuous"


def test_a_range_suspension_stops_futures_but_is_no_extraordinary_event(x, restart):
    x.alfa.order(BUY, 100, "46.01", BOLSA)
    assert "is no extraordinary event" in notice(x, f"Suspended: {BOLSA}")
    restart(x)
    x.clock("09:14:59")
    assert phase(x, MARCH) == "suspended"
    x.clock("09:15:00")
    assert (phase(x, BOLSA), phase(x, MARCH)) == ("resumption-auction", "continuous")


def test_a_declared_error_stops_futures_but_is_no_extraordinary_event(x):
    cross(x, 100, "45.00", BOLSA)
    x.ops.command("suspend", symbol=BOLSA, reason="order-error")
    assert "is no extraordinary event" in notice(x, f"Suspended: {BOLSA}")
    assert phase(x, MARCH) == "suspended"


def test_a_range_suspension_ends_for_futures_with_the_earlier_cash_day(launch):
    x = launch(at="2027-03-16T13:55:00")
    x.alfa.order(BUY, 100, "46.01", BOLSA)
    assert phase(x, MARCH) == "suspended"
    x.clock("14:00:00", "2027-03-16")
    assert phase(x, MARCH) == "continuous"


def test_a_volatility_auction_stops_no_future(x):
    cross(x, 100, "45.00", BOLSA)
    assert (phase(x, BOLSA), phase(x, MARCH)) == ("volatility-auction", "continuous")


def test_futures_stop_with_the_session(x, restart):
    order = x.alfa.order(BUY, 1, "40.00", MARCH)
    x.ops.command("suspend-session", reason="force-majeure")
    restart(x)
    assert (x.alfa.try_order(BUY, 1, "40.00", MARCH).code, x.alfa.cancel(order)[150]) == ("suspended", "4")
    x.ops.command("resume-session")
    assert phase(x, MARCH) == "continuous"


def test_a_fall_that_ends_the_day_settles_the_futures_as_of_then(x):
    x.ops.command("set-range", symbol="AMX B", static=0, dynamic=0, until="15:00")
    x.trade(1, "39.00", MARCH)
    x.trade(100, "16.00")
    assert (phase(x, MARCH), settlement(x)) == ("closed", ("39.00", "a"))


def test_a_series_can_be_suspended_alone_but_has_no_issuer(x):
    assert "has no issuer" in refusal(x, "suspend", symbol=MARCH, reason="review", scope="issuer")
    x.ops.command("suspend", symbol=MARCH, reason="technology")
    assert [phase(x, symbol) for symbol in (MARCH, JUNE, BOLSA)] == ["suspended", "continuous", "continuous"]
    x.ops.command("resume", symbol=MARCH)
    assert phase(x, MARCH) == "continuous"


@pytest.mark.parametrize(
    ("action", "price"),
    [
        ({"kind": "split", "held": 1, "new": 2}, "20.34"),
        ({"kind": "reverse-split", "held": 4, "new": 1}, "162.72"),
        ({"kind": "stock-dividend", "held": 2, "new": 1}, "27.12"),
        ({"kind": "subscription", "held": 1, "new": 1, "price": 20}, "30.51"),  # 40.68 x 30 / 40
        ({"kind": "refund", "price": 4}, "36.61"),  # 40.68 x 36 / 40
    ],
)
def test_a_corporate_action_adjusts_each_series_and_cancels_its_orders(x, restart, action, price):
    order = x.alfa.order(BUY, 1, "39.00", MARCH, LONGEST)
    assert "through its underlying" in refusal(x, "corporate-action", symbol=MARCH, ex_date=TUESDAY, **action)
    x.ops.command("corporate-action", symbol=BOLSA, ex_date=TUESDAY, **action)
    restart(x)
    x.clock("07:30:00", TUESDAY)
    assert x.alfa.last(order)[150] == "4"
    restart(x)
    assert settlement(x)[0] == price
    assert f"{MARCH} opens from {price}, not 40.68" in notice(x, f"Adjusted price: {BOLSA}")


def test_a_cash_dividend_adjusts_nothing(x):
    order = x.alfa.order(BUY, 1, "39.00", MARCH, LONGEST)
    x.ops.command("corporate-action", symbol=BOLSA, kind="cash-dividend", price=2, ex_date=TUESDAY)
    x.clock("07:30:00", TUESDAY)
    assert (settlement(x)[0], x.alfa.last(order)[150]) == ("40.68", "0")


def test_a_settlement_price_corrected_after_a_split_stays_adjusted(x):
    x.ops.command("corporate-action", symbol=BOLSA, kind="split", held=1, new=2, ex_date=TUESDAY)
    x.clock("14:56:00")
    x.trade(1, "41.00", MARCH)
    fill = x.trade(1, "43.00", MARCH)
    x.clock("09:00:00", TUESDAY)
    assert settlement(x)[0] == "21.00"
    cancel(x, fill)
    assert settlement(x)[0] == "20.50"
