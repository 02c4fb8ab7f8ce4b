from datetime import date

import pytest

from remate.engine.prices import to_price
from remate.engine.times import show_time
from support.clearing import JUNE, MARCH, SHARE, paying_by_hand, payments

LONG, SHORT = "ALFA/long", "ALFA/short"


def trading(cash=50_000, shares=1_000):
    d = paying_by_hand()
    d.pay(LONG, cash)
    d.pay(SHORT, 10_000)
    d.ok("deposit", "collateral", SHORT, shares, SHARE)
    d.trade(LONG, SHORT, 10)
    return d


def expired(**holdings):
    d = trading(**holdings)
    d.ok("expire", MARCH, to_price(42))
    d.settle("42.00")
    return d


def shares_of(d, key):
    return d.state.ledger.holding(f"collateral:{key}").get(SHARE, 0)


def test_shares_are_delivered_against_payment_at_one_the_next_business_day():
    d = expired()
    assert (d.check(LONG), show_time(d.clearing.next_due)) == ("phase", "2027-01-05T13:00:00")
    d.clock("13:00", days=1)
    assert (d.cash(LONG), shares_of(d, LONG)) == (50_000 + 2_000 - 42_000, 1_000)
    assert (d.cash(SHORT), shares_of(d, SHORT)) == (10_000 - 2_000 + 42_000, 0)
    assert (list(d.state.series), d.state.accounts[LONG].margin, d.unwind(1).code) == ([JUNE], 0, "delivered")


def test_a_buyer_who_does_not_pay_cannot_take_the_shares_and_the_seller_is_paid():
    d = expired(cash=10_000)
    d.clock("13:00", days=1)
    assert d.cash(SHORT) == 50_000
    assert d.withdraw("collateral", LONG, 1, SHARE).code == "in-default"
    d.ok("declare", 1, "ops")
    # It lacked 30,000, so the penalty is 300; 722 of the shares are sold at 42.
    assert payments(d.state.cases[1]) == [("902 I.1", LONG, 42_300)]
    assert (shares_of(d, LONG), d.cash(LONG)) == (278, 24)


def test_shares_that_a_seller_lacks_are_bought_in_at_its_cost():
    d = expired(shares=400)
    d.clock("13:00", days=1)
    assert shares_of(d, LONG) == 1_000
    assert "did not deliver 600 shares" in d.state.cases[1].cause
    d.ok("dismiss", 1, "ops")
    assert d.cash(SHORT) == 8_000 + 42_000 - 25_200 - 252


def test_an_early_expiry_settled_in_cash_moves_only_the_difference():
    d = trading()
    d.ok("settle_in_cash", MARCH)
    d.ok("expire", MARCH, to_price("37.50"))
    d.clock("13:00", days=1)
    assert (d.cash(LONG), d.cash(SHORT), shares_of(d, SHORT), d.contracts(LONG)) == (
        47_500,
        12_500,
        1_000,
        {},
    )


def test_a_postponed_delivery_waits_for_its_new_day():
    d = expired()
    for series, day in ((JUNE, 7), (MARCH, 5), (MARCH, 9)):
        assert d.postpone_delivery(series, date(2027, 1, day)).code == "delivery"
    d.ok("postpone_delivery", MARCH, date(2027, 1, 7))
    d.clock("12:59", days=3)
    assert d.contracts(LONG) == {MARCH: 10}
    d.clock("13:00")
    assert shares_of(d, LONG) == 1_000


@pytest.mark.parametrize(
    ("before", "after", "price", "contracts", "size", "shares"),
    [
        (1, 2, "20.50", 20, 100, 2_000),
        (2, 3, "27.33", 10, 150, 1_500),
        (3, 4, "30.75", 10, 133, 1_333),
        (10, 1, "410.00", 10, 10, 100),
        (1, 1, "36.00", 10, 100, 1_000),
    ],
)
def test_an_adjustment_changes_contracts_or_size_and_moves_no_money(
    before, after, price, contracts, size, shares
):
    d = trading()
    d.settle("41.00")
    d.clock("07:00", days=1)
    d.ok("adjust", SHARE, before, after, to_price(price), {MARCH: to_price(price)})
    d.settle(price)
    assert (d.contracts(LONG), d.state.series[MARCH].size) == ({MARCH: contracts}, size)
    assert (d.cash(LONG), shares_of(d, SHORT)) == (51_000, shares)
    assert d.news("MexDer VI.2")[0].text.endswith(f"of {size} shares, at {price}")
    d.clock("09:00", days=1)
    d.ok("unwind", 1)
    d.settle(price)
    assert (d.cash(LONG), d.contracts(LONG)) == (50_000, {})


def test_an_adjustment_reaches_contracts_awaiting_delivery():
    d = expired()
    d.ok("adjust", SHARE, 1, 2, to_price(21), {})
    d.clock("13:00", days=1)
    assert (d.cash(LONG), shares_of(d, LONG), d.state.cases) == (10_000, 2_000, {})


def test_an_impossible_adjustment_is_refused():
    assert "expire it early" in trading().adjust(SHARE, 1_000, 1, to_price(40_000), {}).sentence
