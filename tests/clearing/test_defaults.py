from datetime import date, time

import pytest

from remate.clearing.facts import CloseOut
from remate.engine.prices import to_price
from remate.engine.times import DAY, at, show_time
from support.clearing import ANA, BETA, BRUNO, MARCH, Desk, intervened, missed, payments, pesos


def test_a_missed_call_opens_a_case_and_paying_cures_it():
    d = missed()
    case = d.state.cases[1]
    assert (case.stage, case.sequence, pesos(case.amount), d.check(ANA)) == ("open", "902", 85_000, None)
    d.pay(ANA, 85_000)
    assert (case.stage, d.cash(ANA), d.declare(1, "ops").code) == ("cured", 45_000, "case")


def test_a_declared_client_is_barred_reported_and_closed_with_real_orders():
    d = missed("35.00")
    d.ok("declare", 1, "ops")
    assert (d.check(ANA), d.check(BRUNO)) == ("barred", None)
    assert d.news("902 I.3")[0].to == ("@exchange", "@authorities", "@members", "SLT")
    assert "+100 BOL MR27" in d.news("902 I.3")[0].text
    d.trade(BETA, ANA, 30, "35.00")
    d.restart()
    # The 10,000 that she has left margin 19 contracts at 525.
    assert d.close_outs() == [CloseOut(1, ANA, MARCH, False, 70 - 19)]
    d.fill("35.00")
    case = d.state.cases[1]
    assert payments(case) == [("902 I.1", ANA, 7_500), ("902 II.1", ANA, 42_500)]
    assert (case.stage, d.cash(ANA), d.cash(BRUNO)) == ("covered", 10_000, 15_000)
    assert d.readmit(ANA).code == "in-default"
    d.ok("conclude", 1, "ops")
    d.ok("withdraw", "collateral", ANA, to_price(10_000 - 19 * 525))
    d.ok("readmit", ANA)
    assert d.check(ANA) is None


def test_a_loss_on_closing_goes_back_to_the_first_layer():
    d = missed("39.00", member={"equity": 200_000})
    d.ok("declare", 1, "ops")
    while d.close_outs():
        d.fill("30.00")
    case = d.state.cases[1]
    assert payments(case) == [("902 I.1", ANA, 1_500), ("902 I.4", "SLT", 8_500), ("902 I.4", "SLT", 90_000)]
    assert (payments(case, "returned")[0][:2], d.cash("SLT", "equity")) == (("920", "SLT"), 160_000)


def test_what_a_member_cannot_cover_becomes_its_own_default():
    d = missed()
    d.ok("declare", 1, "ops")
    d.fill("30.00")
    heir = d.state.cases[2]
    # 60,000 of Ana's and all but the 450 that Bruno's margin ties up in the fund.
    assert (d.state.cases[1].stage, heir.stage, heir.sequence, pesos(heir.amount)) == (
        "passed-on",
        "open",
        "906",
        30_450,
    )
    d.pay(ANA, 30_450)
    assert heir.stage == "cured"


def test_a_members_default_needs_an_eligible_commissioner_from_the_register():
    d = missed(commissioners=[{"id": "cousin", "eligible": False}])
    number = d.ok("open_case", "SLT", "VII", "it refused an audit")
    codes = [d.declare(number, "ops", name).code for name in (None, "cousin", "stranger")]
    assert codes == ["commissioner", "commissioner", "unknown-commissioner"]
    assert d.open_case("SLT", "XI", "only a firm has this ground").code == "case"


def test_an_intervention_is_recorded_announced_and_stops_the_members_trading():
    d, case = intervened()
    assert (case.declared_by, case.commissioner, case.documents, case.article) == (
        "ops",
        "vega",
        ["report 7"],
        "922 I",
    )
    assert show_time(case.reported) == "2027-01-04T15:30:00"
    assert d.news("925")[0].text.endswith("it did not pay, reported at 2027-01-04T15:30:00")
    assert d.news("925")[0].to == ("SLT", "@authorities", "@exchange", "@compliance", "@members", "vega")
    assert (d.check(BRUNO), d.check("ALFA/new")) == ("barred", "barred")


def test_sound_clients_are_ported_with_their_margin_and_the_receiver_is_called():
    d, _ = intervened(
        accounts=[{"name": "ana", "firm": "ALFA"}, {"name": "bruno", "firm": "ALFA", "port_to": "GAMA"}]
    )
    d.fill("30.00", other=BETA)
    assert (d.state.accounts[BRUNO].member, d.cash(BRUNO), d.contracts(BRUNO)) == (
        "GAMA",
        20_000,
        {MARCH: -10},
    )
    assert (d.cash("GAMA", "fund"), d.cash("GAMA", "equity")) == (450, 180)
    assert (d.check(BRUNO), d.news("918")[1].to) == (None, ("ALFA", "GAMA"))


def test_with_no_receiver_sound_clients_are_closed_and_keep_their_money():
    d, case = intervened()
    for name in ("BETA", "GAMA"):
        d.ok("set_failing", name, True)
    d.fill("30.00")
    assert d.close_outs() == [CloseOut(2, BRUNO, MARCH, True, 10)]
    d.fill("31.00")
    d.ok("withdraw", "collateral", BRUNO, to_price(19_000))
    assert case.stage == "covered"


def test_a_self_clearing_members_clients_pass_to_the_receivers_firm():
    d = Desk()
    d.trade("ALFA/ALFA", ANA, 10)
    d.ok("set_failing", "ALFA/ALFA", True)
    d.settle("39.00")
    d.clock("10:00", days=1)
    d.ok("declare", 1, "ops", "vega", receiver="GAMA")
    d.fill("39.00", other=BETA)
    assert (d.check(ANA), d.check(d.clearing.account_key("GAMA", ANA), firm="GAMA")) == ("barred", None)


def test_the_commissioner_can_defer_the_closing_and_the_committee_is_told():
    d, case = intervened()
    d.ok("defer", 2, d.now + DAY, "the book is thin")
    assert (d.close_outs(), d.news("921")[0].to) == ([], ("@committee",))
    d.settle("29.00")
    d.clock("10:00", days=1)
    assert d.close_outs() == [CloseOut(2, ANA, MARCH, False, 100)]
    assert pesos(case.shortfall) == 110_000 - 60_000


def test_the_committee_ratifies_by_two_thirds_within_five_business_days():
    late, _ = intervened()
    prompt, _ = intervened()
    assert prompt.ratify(2, "committee", 5, 9).code == "votes"
    prompt.ok("ratify", 2, "committee", 6, 9)
    for d in (late, prompt):
        d.clock("09:00", days=6)
    assert ([show_time(n.time) for n in late.news("915")], prompt.news("915")) == (
        ["2027-01-12T23:59:59"],
        [],
    )


def test_an_intervention_is_published_three_times_with_five_business_days_between():
    d, _ = intervened()
    d.clock("09:00", days=40)
    assert [show_time(notice.time)[:10] for notice in d.news("918")] == [
        "2027-01-05",
        "2027-01-13",
        "2027-01-21",
    ]


def test_the_surplus_goes_back_at_once_and_the_minimum_equity_after_six_months():
    d, case = intervened(member={"equity": 200_000})
    assert d.conclude(2, "ops").code == "case"
    d.fill("30.00")
    d.ok("conclude", 2, "ops")
    assert payments(case, "returned") == [("920", "SLT", 60_000 + 10_000)]
    d.now = at(date(2027, 7, 2), time(9))
    d.clock("23:00")
    assert d.cash("SLT", "equity") == 100_000
    d.clock("10:00", days=1)
    assert d.cash("SLT", "equity") == 0


def test_a_revoked_intervention_lets_the_member_trade_again():
    d, _ = intervened(member={"equity": 200_000})
    d.fill("30.00")
    d.ok("conclude", 2, "committee", revoked=True)
    assert (d.check(ANA), d.cash("SLT", "equity")) == (None, 160_000)


@pytest.fixture
def deep():
    """Ana has lost 300,000. After her 60,000, SLT's 110,000 and the others' small fund, most is left."""
    d, case = intervened("10.00")
    d.fill("10.00")
    return d, case


def test_the_fund_is_rebuilt_twice_and_again_only_with_the_committees_minute(deep):
    d, case = deep
    assert (case.waiting, case.rebuilds) == ("committee", 2)
    left = case.shortfall
    assert d.decide(2, "committee", True, " ").code == "minute"
    assert d.withdraw("equity", "BETA", 100).code == "in-default"
    d.ok("decide", 2, "committee", True, "minute 12")
    assert (case.waiting, pesos(left - case.shortfall)) == ("committee", 1_500)
    d.ok("decide", 2, "committee", False, "minute 13")
    assert (case.stage, d.check(BETA)) == ("exhausted", "barred")


def test_penalties_can_be_used_at_any_time(deep):
    d, case = deep
    assert d.use_penalties(2, "president").code == "penalties"
    d.pay("(house)", 700, pot="penalties")
    d.ok("use_penalties", 2, "president")
    assert payments(case)[-1] == ("905", "(house)", 700)


def test_money_recovered_later_repays_the_last_layer_first(deep):
    d, case = deep
    d.pay(ANA, pesos(case.shortfall) + 1_000)
    assert (case.stage, sum(amount for *_, amount in payments(case, "returned"))) == ("covered", 1_000)
    assert {e.what for e in case.entries if e.kind == "returned"} == {f"repaid by {ANA} for 908 III"}


def test_the_credit_line_needs_authorization_and_stops_at_the_minimum_equity():
    d = missed(member={"credit_line": 500_000})
    assert "only 100000.00" in d.draw_credit("SLT", to_price("100000.01"), ANA).sentence
    d.ok("declare", 1, "ops")
    assert (d.state.cases[1].waiting, d.cash("SLT", "credit-line")) == ("credit-line", 0)
    d.ok("decide", 1, "ops", True, "")
    d.fill("30.00")
    assert d.cash("SLT", "credit-line") == -40_000
    d.ok("repay_credit", "SLT", to_price(40_000))
    assert d.repay_credit("SLT", 100).code == "credit-line"


def test_a_drawing_on_the_credit_line_can_meet_a_missed_call():
    d = missed(member={"credit_line": 90_000})
    d.ok("draw_credit", "SLT", to_price(85_000), ANA)
    assert d.state.cases[1].stage == "cured"


def test_an_ended_case_is_forgotten_after_its_days():
    d = missed(rules={"keep_case_days": 2})
    d.pay(ANA, 85_000)
    d.clock("09:00", days=3)
    d.settle("30.00")
    assert d.state.cases == {}
