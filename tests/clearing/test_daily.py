from datetime import time
from decimal import Decimal

import msgspec
import pytest

from remate.clearing.facts import Line
from remate.clearing.money import pro_rata
from remate.engine.prices import to_price
from remate.engine.times import at, show_time
from support.clearing import JUNE, MARCH, MONDAY, SHARE, Desk, check_books, paying_by_hand, pesos

ANA, BETA = "ALFA/ana", "BETA/BETA"


def test_pro_rata_shares_go_by_largest_remainder_and_add_up():
    assert pro_rata(1_000, {"c": 1, "a": 1, "b": 1}) == {"a": 400, "b": 300, "c": 300}
    assert pro_rata(1_000, {"a": 14, "b": 29, "c": 57}) == {"a": 100, "b": 300, "c": 600}


def test_novation_keeps_positions_and_open_interest():
    d = Desk()
    d.trade(ANA, BETA, 10)
    d.trade("GAMA/x", ANA, 14)
    assert (d.contracts(ANA), d.contracts(BETA), d.state.series[MARCH].open_interest) == (
        {MARCH: -4},
        {MARCH: -10},
        14,
    )
    assert d.clearing.accounts_of("ALFA") == [ANA]


@pytest.mark.parametrize(
    ("trade", "code"),
    [
        ((1, MARCH, 1, 1, ANA, BETA), "duplicate"),
        ((2, "X", 1, 1, ANA, BETA), "unknown-symbol"),
        ((2, MARCH, 1, 0, ANA, BETA), "trade"),
        ((2, MARCH, 1, 1, "ALFA/new", "NOBODY/x"), "unknown-account"),
    ],
)
def test_a_refused_trade_changes_nothing(trade, code):
    d = Desk()
    d.trade(ANA, BETA, 10)
    before = msgspec.json.encode(d.state)
    assert d.novate(*trade).code == code
    assert msgspec.json.encode(d.state) == before


def test_variation_runs_from_the_trade_and_then_from_the_last_settlement():
    d = paying_by_hand()
    d.pay(ANA, 10_000)
    d.trade(ANA, BETA, 10, "40.50")
    d.settle("41.00")
    assert d.cash(ANA) == 10_500
    d.clock("09:00", days=1)
    d.trade(BETA, ANA, 4, "42.00")
    d.settle("39.00")
    statement = d.state.accounts[ANA].statement
    assert statement.lines == (Line(MARCH, 6, to_price(39), to_price(4 * 100 - 6 * 200)),)
    figures = (statement.opening, statement.transfers, statement.cash, statement.margin, statement.excess)
    assert [pesos(figure) for figure in figures] == [10_500, 0, 9_700, 3_510, 6_190]


def test_a_calendar_spread_needs_less_margin_and_the_fund_follows_margin():
    d = Desk()
    d.trade(ANA, BETA, 10)
    d.trade(BETA, ANA, 6, series=JUNE)
    d.settle("40.00")
    member = d.clearing.member_statement("ALFA")
    assert pesos(member.margin) == 4 * 600 + 6 * 120
    assert (pesos(member.fund), pesos(member.equity)) == (312, Decimal("124.80"))


def test_securities_stand_for_margin_after_a_haircut_but_not_for_variation():
    d = paying_by_hand()
    d.ok("deposit", "collateral", ANA, 400, "AMX B")
    d.trade(ANA, BETA, 10)
    d.settle("40.00")
    assert d.calls() == {}
    d.clock("09:00", days=1)
    d.settle("39.00")
    assert d.calls() == {f"collateral:{ANA}": 1_000}


def test_a_call_met_by_its_deadline_opens_no_case():
    d = paying_by_hand()
    d.trade(ANA, BETA, 10)
    d.settle("39.00")
    assert show_time(d.clearing.next_due) == "2027-01-05T10:00:00"
    d.pay(ANA, 850)
    assert d.calls() == {f"collateral:{ANA}": 6_000}
    d.pay(ANA, 6_000)
    d.clock("10:00", days=1)
    assert (d.cash(ANA), d.cash(ANA, "due"), d.state.cases) == (5_850, 0, {})


def test_only_what_is_free_can_be_withdrawn():
    d = paying_by_hand()
    d.pay(ANA, 7_000)
    d.ok("deposit", "collateral", ANA, 100, "AMX B")
    d.trade(ANA, BETA, 10, "40.25")
    # 7,000 in cash and 1,500 in shares, less 6,000 of margin and 250 already lost.
    assert d.withdraw("collateral", ANA, to_price("2250.01")).code == "not-free"
    d.ok("withdraw", "collateral", ANA, to_price(1_500))
    assert "only 50 shares" in d.withdraw("collateral", ANA, 51, "AMX B").sentence
    d.ok("withdraw", "collateral", ANA, 50, "AMX B")
    assert d.withdraw("equity", "SLT", 100).code == "not-free"


@pytest.mark.parametrize(
    ("deposit", "code"),
    [
        (("collateral", ANA, 150), "amount"),
        (("collateral", ANA, -100), "amount"),
        (("collateral", ANA, 5, "ZZZ"), "unknown-symbol"),
        (("fund", "ALFA", 5, "AMX B"), "pot"),
        (("fund", "ZETA", 100), "unknown-clearing-member"),
        (("due", ANA, 100), "unknown-pot"),
    ],
)
def test_a_bad_deposit_is_refused(deposit, code):
    assert Desk().deposit(*deposit).code == code


def test_a_cancelled_trade_unwinds_even_after_its_day_was_settled():
    d = paying_by_hand()
    d.pay(ANA, 10_000)
    trade = d.trade(ANA, BETA, 10)
    d.settle("38.00")
    d.clock("09:00", days=1)
    d.ok("unwind", trade)
    assert d.unwind(trade).code == "unknown-trade"
    d.settle("45.00")
    assert (d.cash(ANA), d.contracts(ANA), d.state.accounts[ANA].margin) == (10_000, {}, 0)


def test_a_corrected_price_amends_the_statement_and_the_call():
    d = paying_by_hand()
    d.pay(ANA, 6_500)
    d.trade(ANA, BETA, 10)
    d.settle("30.00")
    assert d.calls() == {f"collateral:{ANA}": 8_000}
    d.ok("correct_price", MARCH, to_price("39.90"))
    d.clock("16:00")
    assert d.calls() == {}
    assert d.state.accounts[ANA].statement.lines == (Line(MARCH, 10, to_price("39.90"), to_price(-100)),)


def test_a_day_is_settled_once_and_needs_every_open_price():
    d = Desk()
    d.trade(ANA, BETA, 1)
    assert d.end_day(MONDAY, {JUNE: 1}, {}).code == "price"
    d.settle("40.00")
    assert d.end_day(MONDAY, {MARCH: 1}, {}).code == "settled"


def test_slices_with_restarts_between_them_give_what_one_go_gives():
    whole, sliced = paying_by_hand(), paying_by_hand()
    for d in (whole, sliced):
        for number in range(25):
            d.trade(f"ALFA/{number}", f"BETA/{number % 7}", 1 + number, f"40.{number:02}")
        d.ok("end_day", MONDAY, {MARCH: to_price(39)}, {})
    assert sliced.check(ANA) == "phase"
    later = at(MONDAY.replace(day=5), time(11))
    while whole.clearing.advance(later, most=1_000):
        pass
    pieces = 0
    while sliced.clearing.advance(later, most=3):
        sliced.restart()
        check_books(sliced.state)
        pieces += 1
    assert (pieces, len(sliced.state.cases)) == (11 + 9, 26)
    assert sliced.state == whole.state


def test_with_no_set_up_nobody_defaults_and_the_state_stops_growing():
    d, sizes = Desk(), []
    for day in range(120):
        series = f"X{day}"
        d.ok("list_series", series, SHARE, 100, to_price(40))
        d.trade(ANA, BETA, 50, series=series)
        d.trade(*(ANA, BETA)[:: 1 if day % 2 else -1], 500)
        d.ok("expire", series, to_price(41))
        d.settle(str(30 + day * 7 % 20))
        d.clock("09:00", days=1)
        d.clearing.take_notices()
        sizes.append(len(msgspec.json.encode(d.state)))
    assert d.state.last_case == 0
    assert sizes[-1] < sizes[19] * 1.1
