"""Who is intervened, by whom, and what follows from it (901.01 IV, 915 to 930)."""

from datetime import date, time

import pytest

from remate.clearing.settings import ClearingMemberSettings, CommissionerSettings, Parties
from remate.engine.prices import to_price
from remate.engine.times import DAY, at
from support.clearing import ANA, BETA, BRUNO, intervened, missed, paying_by_hand, payments


def client(name, **terms):
    return {"name": name, "firm": "ALFA", **terms}


def test_a_firm_that_runs_global_accounts_is_intervened_on_any_ground_of_922_01():
    d = paying_by_hand(accounts=[client("ana", global_account="G")])
    case = d.state.cases[d.ok("open_case", "ALFA", "XI", "too little capital")]
    assert (case.article, d.declare(1, "ops").article) == ("922.01 XI", "Asigna 922.01")
    d.ok("declare", 1, "ops", "vega")
    assert d.news("925")[0].to == ("ALFA", "@authorities", "@exchange", "@compliance", "@members", "vega")
    assert (d.check("ALFA/ALFA"), d.state.accounts[ANA].firm) == ("barred", "SLT")


def test_any_other_firm_is_only_suspended():
    d = paying_by_hand(accounts=[client("ana")])
    d.ok("declare", d.ok("open_case", "ALFA", "II", "a measure ignored"), "ops")
    assert (d.check("ALFA/ALFA"), d.news("925"), d.state.accounts[ANA].firm) == ("barred", [], "SLT")


def test_an_intervened_firms_other_global_accounts_go_whole_where_their_clients_wish():
    others = [client("bruno", global_account="H"), client("carla", global_account="H", port_to="GAMA")]
    d = missed(
        member={"equity": 200_000}, accounts=[client("ana", global_account="G"), *others, client("dora")]
    )
    d.ok("declare", 1, "ops", "vega")
    d.fill("30.00", other=BETA)
    moved = [d.state.accounts[key] for key in (BRUNO, "ALFA/carla", "ALFA/dora")]
    assert [(each.member, each.firm) for each in moved] == [
        ("GAMA", "GAMA"),
        ("GAMA", "GAMA"),
        ("SLT", "SLT"),
    ]
    assert (d.cash(BRUNO), d.cash("GAMA", "fund")) == (20_000, 450)


@pytest.fixture
def with_sister():
    """SLT's case will reach its sister SLP once Ana is closed."""
    d = missed("10.00", member={"group": "NORTE"})
    d.ok("enrol", Parties(clearing_members=(ClearingMemberSettings("SLP", "own-account", "NORTE"),)))
    d.ok("declare", d.ok("open_case", "SLT", "I", "it did not pay"), "ops", "vega")
    return d, d.state.cases[2]


def test_an_intervention_after_the_vote_needs_a_ratification_of_its_own(with_sister):
    d, case = with_sister
    d.ok("ratify", 2, "committee", 6, 9)
    d.fill("10.00")
    d.clock("09:00", days=6)
    assert (case.ratified, [notice.about for notice in d.news("915")]) == (False, ["SLP"])


def test_a_commissioner_who_becomes_ineligible_can_act_no_more(with_sister):
    d, case = with_sister
    d.ok("enrol", Parties(commissioners=(CommissionerSettings("vega", False), CommissionerSettings("ruiz"))))
    assert d.defer(2, d.now + DAY, "the book is thin").code == "deferral"
    d.fill("10.00")
    assert (case.waiting, case.intervened) == ("commissioner", ["SLT"])
    d.ok("appoint", 2, "ops", "ruiz")
    assert case.intervened == ["SLT", "SLP"]


def test_a_revoked_intervention_is_neither_published_again_nor_chased():
    d, _ = intervened(member={"equity": 200_000})
    d.fill("30.00")
    d.ok("conclude", 2, "committee", revoked=True)
    d.clock("09:00", days=20)
    assert (sum(notice.to == ("@public",) for notice in d.news("918")), d.news("915")) == (1, [])


@pytest.mark.parametrize(
    ("equity", "surplus", "still_drawn"), [(200_000, [70_000], 0), (110_000, [], 20_000)]
)
def test_the_credit_line_is_repaid_before_a_surplus_goes_back(equity, surplus, still_drawn):
    # The drawing pays Ana's debt, so SLT's excess equity and its 10,000 in the fund are all to spare.
    d = missed(member={"equity": equity, "credit_line": 40_000})
    d.ok("draw_credit", "SLT", to_price(40_000), ANA)
    d.ok("declare", d.ok("open_case", "SLT", "I", "it did not pay"), "ops", "vega")
    d.fill("30.00")
    d.ok("conclude", 2, "ops")
    assert [amount for *_, amount in payments(d.state.cases[2], "returned")] == surplus
    assert d.cash("SLT", "credit-line") == -still_drawn
    d.now = at(date(2027, 7, 5), time(9))
    d.clock("10:00")
    assert d.news("920")[-1].text == f"the last {100_000 - still_drawn}.00 goes back to SLT"
