"""How much of a defaulter is closed, and when. Ana bought 100 at 40, and has lodged 60,000."""

from remate.clearing.facts import CloseOut
from remate.engine.prices import to_price
from support.clearing import ANA, BETA, MARCH, intervened, missed, paying_by_hand, payments, pesos


def selling(contracts, case=1):
    return [CloseOut(case, ANA, MARCH, False, contracts)]


def declared(price, **options):
    d = missed(price, **options)
    d.ok("declare", 1, "ops")
    return d, d.state.cases[1]


def test_a_client_is_closed_only_as_far_as_its_debts_need():
    # At 39 she has 50,000 left, which margins 85 contracts at 585. What SLT advances is a debt too.
    d, case = declared("39.00", member={"equity": 200_000})
    assert (payments(case), d.close_outs()) == (
        [("902 I.1", ANA, 1_500), ("902 I.4", "SLT", 8_500)],
        selling(15),
    )
    d.fill("39.00")
    assert (case.stage, d.contracts(ANA), d.cash(ANA)) == ("covered", {MARCH: 85}, 50_000)
    assert d.cash("SLT", "equity") == 200_000


def test_a_loss_on_closing_closes_more():
    d, case = declared("39.00")
    d.fill("38.00")
    assert d.close_outs() == selling(85 - (50_000 - 1_500) // 585)
    d.fill("38.00")
    assert (payments(case, "loss"), d.contracts(ANA)) == ([("902 II", ANA, 1_800)], {MARCH: 82})


def test_a_client_that_cannot_pay_its_debts_is_closed_whole():
    assert declared("30.00")[0].close_outs() == selling(100)


def test_a_client_that_pays_while_it_is_being_closed_keeps_its_contracts():
    d, case = declared("39.00")
    d.pay(ANA, 8_500)
    assert (d.close_outs(), case.stage, d.contracts(ANA)) == ([], "covered", {MARCH: 100})


def test_securities_pay_a_debt_at_their_price_and_margin_the_rest_less_their_haircut():
    d = paying_by_hand()
    d.ok("deposit", "collateral", ANA, 4_000, "AMX B")
    d.trade(ANA, BETA, 100)
    d.settle("36.00")
    d.clock("10:00", days=1)
    d.ok("declare", 1, "ops")
    assert d.close_outs() == selling(100 - (80_000 - 40_000) * 3 // 4 // 540)


def test_what_a_client_keeps_is_closed_on_a_later_loss_and_called_as_usual_once_the_case_ends():
    d, _ = declared("39.00")
    d.fill("39.00")
    d.settle("38.00")
    assert d.close_outs() == selling(85 - 41_500 // 570)
    d.fill("38.00")
    d.ok("conclude", 1, "ops")
    d.clock("09:00", days=1)
    d.settle("37.00")
    assert (d.calls()[f"collateral:{ANA}"], d.check(ANA)) == (72 * 555 - (41_500 - 7_200), "barred")


def test_a_client_in_default_keeps_nothing_at_a_member_under_intervention():
    d, _ = declared("39.00")
    d.fill("39.00")
    d.ok("declare", d.ok("open_case", "SLT", "VII", "it refused an audit"), "ops", "vega")
    assert d.close_outs() == selling(85)


def test_a_client_with_an_expired_series_that_it_cannot_margin_waits_for_the_delivery():
    d = missed("39.00")
    d.ok("expire", MARCH, to_price(39))
    d.ok("declare", 1, "ops")
    assert (d.close_outs(), d.state.cases[1].waiting) == ([], "delivery")


def test_closing_does_not_wait_for_the_answer_on_the_credit_line():
    d, case = declared("30.00", member={"credit_line": 500_000})
    assert (case.waiting, d.close_outs()) == ("credit-line", selling(100))
    d.fill("29.00")
    assert (case.waiting, d.close_outs()) == ("credit-line", [])
    d.ok("decide", 1, "ops", True, "")
    assert (case.stage, d.cash("SLT", "credit-line")) == ("covered", 60_000 - 110_000)


def test_the_client_is_asked_to_pay_through_its_firm():
    assert declared("30.00")[0].news("902 I.2")[0].to == ("ALFA", "SLT")


def test_an_intervened_members_defaulted_margin_is_used_as_the_closing_is_ordered():
    d, case = intervened()
    assert (payments(case), d.close_outs()) == ([("906 I", ANA, 60_000)], selling(100, case=2))
    assert pesos(case.shortfall) == 40_000
