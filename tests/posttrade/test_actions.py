"""Corporate actions, coupons and warrants (5.076 to 5.085)."""

from decimal import Decimal

import pytest

from support import kinds
from support.after import CALL, LINKS, LISTINGS, PUT, WEDNESDAY, exercise, heard, index, reference
from support.market import AMX
from support.peer import BUY
from support.staff import refusal
from support.trading_day import BOLSA, TUESDAY, Listener, phase, static_limits

SPLIT = {"symbol": AMX, "kind": "split", "held": 1, "new": 2}


def act(x, **names):
    return x.ops.command("corporate-action", **{"symbol": AMX, "ex_date": TUESDAY} | names)


def terms(x, symbol=CALL):
    listing = x.state.market.instruments[symbol].listing
    return Decimal(listing.strike) / 10_000, Decimal(listing.ratio) / 10_000


@pytest.mark.parametrize(
    ("close", "names", "adjusted"),
    [
        ("17.42", {"kind": "stock-dividend", "held": 2, "new": 1}, "11.61"),
        ("23.01", {"kind": "subscription", "held": 20, "new": 1, "price": "3.80"}, "22.10"),
        ("55.20", {"kind": "split", "held": 1, "new": 2}, "27.60"),
        ("20.01", {"kind": "split", "held": 1, "new": 2}, "10.01"),
        ("2.00", {"kind": "split", "held": 1, "new": 3}, "0.667"),
        ("0.512", {"kind": "reverse-split", "held": 10, "new": 1}, "5.12"),
        ("30.00", {"kind": "exchange", "held": 3, "new": 4}, "22.50"),
        ("30.00", {"kind": "merger", "held": 5, "new": 2}, "75.00"),
        ("30.00", {"kind": "refund", "price": "1.25"}, "28.75"),
        ("30.00", {"kind": "spin-off", "price": "10"}, "20.00"),
        ("30.00", {"kind": "distribution", "price": "0.005"}, "30.00"),
    ],
)
def test_each_event_adjusts_the_price_and_cancels_orders_with_no_jump_in_the_index(
    start, close, names, adjusted
):
    x = start(listings=LISTINGS.replace("share,20.00", f"share,{close}"))
    resting, other = [x.alfa.order(BUY, 100, "0.40", symbol, kinds.LONGEST) for symbol in (AMX, BOLSA)]
    act(x, **names)
    x.clock("23:00:00")
    assert (reference(x), x.alfa.last(resting)[150]) == (Decimal(close), "0")
    x.clock("07:55:00", TUESDAY)
    assert (reference(x), index(x)) == (Decimal(adjusted), (60_000, 60_000))
    assert (x.alfa.last(resting)[150], x.alfa.last(resting).code) == ("4", "corporate-action")
    assert x.alfa.last(other)[150] == "0"


def test_a_cash_dividend_is_announced_and_adjusts_nothing(x):
    resting, public = x.alfa.order(BUY, 100, "19.50", tags=kinds.LONGEST), Listener(x)
    act(x, kind="cash-dividend", price="1")
    assert public.heard("B")[0].pick(148, 55) == (f"Corporate action: {AMX}", AMX)
    x.clock("09:00:00", TUESDAY)
    assert (reference(x), x.alfa.last(resting)[150]) == (20, "0")


def test_the_ranges_and_the_index_weight_carry_over(x, restart):
    act(x, **SPLIT)
    restart(x)
    public = Listener(x)
    x.clock("09:00:00", TUESDAY)
    assert f"Adjusted price: {AMX}" in [message[148] for message in public.heard("B")]
    restart(x)
    assert tuple(map(Decimal, static_limits(x))) == (Decimal("8.50"), Decimal("11.50"))
    x.trade(100, "10.40")  # 4% on half of the index
    assert index(x) == (61_200, 60_000)


@pytest.mark.parametrize(
    ("days", "names", "ex_date"),
    [
        (1, {"exercise_date": "2026-12-28"}, "2026-12-24"),
        (2, {"exercise_date": "2026-12-28"}, "2026-12-23"),
        (1, {"notice_date": "2026-12-23"}, "2026-12-28"),
    ],
)
def test_the_ex_date_follows_from_the_exercise_date_or_a_subscriptions_notice(start, days, names, ex_date):
    x = start(cancellation={"settlement_days": days})
    answer = x.ops.command("corporate-action", **SPLIT | {"kind": "subscription", "price": 5}, **names)
    assert answer["ex_date"] == ex_date


@pytest.mark.parametrize(
    ("names", "words"),
    [
        ({"ex_date": "2026-12-18"}, "is past or is no business day"),
        ({"ex_date": "2026-12-25"}, "is past or is no business day"),
        ({"exercise_date": WEDNESDAY}, "give one of"),
        ({"price": 3}, "takes held, new"),
        ({"kind": "subscription"}, "takes held, new, price"),
        ({"held": 10**12}, "leaves no price"),
        ({"coupon": "AMX CUP"}, "needs coupon-until"),
        ({"coupon": BOLSA, "coupon_until": WEDNESDAY}, "already a symbol"),
        ({"coupon": "AMX CUP", "coupon_until": "2026-12-21"}, "on or after the ex-date"),
    ],
)
def test_an_action_that_makes_no_sense_is_refused(x, names, words):
    assert words in refusal(x, "corporate-action", **SPLIT | {"ex_date": TUESDAY} | names)


def test_an_action_is_recorded_once_and_can_be_withdrawn_for_another_date(x):
    act(x, **SPLIT, dry_run="yes")
    number = act(x, **SPLIT)["action"]
    assert refusal(x, "corporate-action", **SPLIT, ex_date=TUESDAY).startswith("duplicate")
    x.ops.command("withdraw-action", action=number)
    act(x, **SPLIT, ex_date=WEDNESDAY)
    x.clock("09:00:00", TUESDAY)
    assert reference(x) == 20
    x.clock("09:00:00", WEDNESDAY)
    assert (reference(x), x.ops.command("show", what="actions")) == (10, {"actions": []})


def test_a_coupon_trades_for_its_period_only(x, restart):
    act(x, kind="subscription", held=4, new=1, price=10, coupon="amx cup", coupon_until=WEDNESDAY)
    assert x.alfa.try_order(BUY, 100, 2, "AMX CUP").code == "unknown-symbol"
    x.clock("09:00:00", TUESDAY)
    restart(x)
    assert (reference(x), reference(x, "AMX CUP")) == (18, 2)
    x.trade(100, "2.10", "AMX CUP")
    resting = x.alfa.order(BUY, 100, 2, "AMX CUP", kinds.LONGEST)
    x.clock("09:00:00", "2026-12-24")
    assert (x.alfa.last(resting)[150], phase(x, "AMX CUP")) == ("C", "closed")
    assert x.alfa.try_order(BUY, 100, 2, "AMX CUP").code == "phase"
    restart(x)


def test_a_coupon_is_announced_with_its_period_and_settlement(x):
    public = Listener(x)
    act(x, **SPLIT, coupon="AMX CUP", coupon_until=WEDNESDAY)
    line = public.heard("B")[0].entries(58)[1][58]
    assert line == f"Its coupon trades as AMX CUP from then until {WEDNESDAY}, and settles on T+1."


def test_an_issuers_suspension_covers_its_new_coupon(x):
    act(x, **SPLIT, coupon="AMX CUP", coupon_until=WEDNESDAY)
    x.ops.command("suspend", symbol=AMX, reason="financial-information")
    x.clock("09:00:00", TUESDAY)
    assert (reference(x), phase(x, "AMX CUP")) == (10, "suspended")


def test_a_coupons_last_trades_settle_like_any_other(x):
    act(x, **SPLIT, coupon="AMX CUP", coupon_until=TUESDAY)
    x.clock("09:00:00", TUESDAY)
    x.trade(100, 10, "AMX CUP")
    x.clock("09:00:00", WEDNESDAY)
    assert x.ops.command("show", what="trades")["total"] == 1
    x.clock("15:00:00", WEDNESDAY)
    assert x.ops.command("show", what="trades")["total"] == 0


def test_a_warrant_keeps_its_strike_times_its_shares(x):
    x.trade(100, "20.01")  # the adjusted price is rounded, and the strike must not follow that
    act(x, **SPLIT)
    x.clock("09:00:00", TUESDAY)
    assert (terms(x), terms(x, PUT)) == ((9, 1), (Decimal("12.5"), 2))


def test_editing_one_cell_of_a_listing_undoes_no_adjustment(x, restart):
    act(x, **SPLIT)
    x.clock("09:00:00", TUESDAY)
    edited = LISTINGS.replace("20.00,high", "20.00,other").replace("warrant,2.00,,", "warrant,2.00,high,")
    restart(x, listings=edited, links=LINKS)
    x.trade(100, "10.60")  # beyond the dynamic range of high liquidity
    assert (terms(x), index(x)[0]) == ((9, 1), 61_800)


@pytest.mark.parametrize(("close", "amounts"), [("20.50", ("1250", "4500")), ("19.00", ("500", "6000"))])
def test_an_exercise_is_valued_at_that_days_close(x, restart, close, amounts):
    assert [exercise(x.gama, 1000, symbol).pick(35, 722) for symbol in (CALL, PUT)] == [("AM", "0")] * 2
    restart(x)
    x.gama.sync()
    x.trade(100, close)
    x.clock("15:00:00")
    valued = [(m[55], m[1], Decimal(m[708])) for m in heard(x.gama, "AM") if m[722] == "3"]
    assert valued == [(CALL, "7", Decimal(amounts[0])), (PUT, "7", Decimal(amounts[1]))]


def test_a_warrant_out_of_the_money_is_worth_nothing(start):
    x = start(listings=LISTINGS.replace("18.00", "21.00"))
    exercise(x.gama, 1000)
    x.clock("15:00:00")
    assert heard(x.gama, "AM")[-1].pick(722, 708) == ("3", "0.00")


def test_a_notice_is_for_a_warrant_once_and_during_the_session(x):
    codes = [exercise(x.gama, *terms).code for terms in ((1, AMX), (1, "NADA"), (0,), ("1.5",))]
    assert codes == ["exercise", "unknown-symbol", "lot", "lot"]
    assert [exercise(x.gama, 1, tags={710: "e"}).code for _ in range(2)] == ["accepted", "duplicate"]
    x.clock("15:00:00")
    late = exercise(x.gama, 1)
    assert (late[722], late.code) == ("2", "phase")
