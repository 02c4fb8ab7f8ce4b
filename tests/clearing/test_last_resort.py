"""The fund (908, 912) and what comes after it (909, 913)."""

import pytest

from support.clearing import BETA, Desk, payments

OTHERS = ("M1", "M2", "M3", "M4", "M5")


@pytest.fixture(params=[("third-party", "908", "909"), ("own-account", "912", "913")], ids=["906", "910"])
def rules(request):
    return request.param


def owing(kind, price, funds=(100,) * 5):
    """SL has nothing, and loses 100 for each peso that the price falls from 40. Its case is number 1."""
    others = [
        {"id": name, "fund": fund, "equity": 10, "automatic_payments": True}
        for name, fund in zip(OTHERS, funds, strict=True)
    ]
    rules = {"house_equity": 7, "fund_percent": 0, "equity_percent": 0, "margin_percent": 0}
    d = Desk(("SL", "BETA", "GAMA", *OTHERS), rules, clearing_members=[{"id": "SL", "kind": kind}, *others])
    for name in OTHERS:
        # With no margin to release, a member that fails brings only its 10 of equity.
        d.trade(f"{name}/{name}", BETA, 1, price)
    d.trade("SL/SL", BETA, 1)
    d.settle(price)
    d.clock("10:00", days=1)
    return d, d.state.cases[1]


def declare(d, price):
    d.ok("declare", 1, "ops", "vega")
    d.fill(price)


def fail(d, name):
    d.ok("open_case", name, "I", "it has stopped paying")


def taken(case, article):
    return [party for paid_under, party, _ in payments(case) if paid_under == f"{article} II"]


def test_the_fund_is_used_in_proportion_to_what_each_member_put_in(rules):
    kind, fund, _ = rules
    d, case = owing(kind, "35.00", funds=(600, 300, 100, 0, 0))
    declare(d, "35.00")
    assert payments(case) == [(f"{fund} I", "M1", 300), (f"{fund} I", "M2", 150), (f"{fund} I", "M3", 50)]


def test_a_third_rebuilding_takes_the_committees_minute(rules):
    kind, fund, _ = rules
    d, case = owing(kind, "10.00")
    declare(d, "10.00")
    assert (case.waiting, case.waits_under, len(payments(case))) == ("committee", f"{fund} IV", 3 * 5)
    d.ok("decide", 1, "committee", True, "minute 1")
    assert payments(case)[15:] == [(f"{fund} IV", name, 100) for name in OTHERS]


def after_two_repeats(kind):
    """Each member fails while the one before it is being closed."""
    d, case = owing(kind, "10.00")
    declare(d, "10.00")
    fail(d, "M1")
    d.ok("decide", 1, "committee", False, "minute 1")
    for name in ("M2", "M3", "M4"):
        fail(d, name)
        d.fill("10.00")
    return d, case


def test_the_defaulters_are_taken_twice_more_and_again_only_with_the_committees_minute(rules):
    kind, _, last = rules
    d, case = after_two_repeats(kind)
    assert (case.repeats, taken(case, last), d.state.liquidated) == (2, ["M1", "M2", "M3"], False)
    assert (case.waiting, case.waits_under) == ("committee", f"{last} IV")
    assert d.decide(1, "committee", True, " ").code == "minute"
    d.restart()
    case = d.state.cases[1]
    d.ok("decide", 1, "committee", True, "minute 2")
    fail(d, "M5")
    d.fill("10.00")
    assert (case.repeats, case.waiting, taken(case, last)) == (3, "committee", ["M1", "M2", "M3", "M4"])
    d.ok("decide", 1, "committee", True, "minute 3")
    d.fill("10.00")
    assert (case.repeats, case.stage, d.state.liquidated) == (4, "exhausted", True)
    assert payments(case)[-2:] == [(f"{last} II", "M5", 10), (f"{last} IV", "(house)", 7)]


def test_the_house_is_liquidated_when_the_committee_refuses_a_repeat(rules):
    kind, _, last = rules
    d, case = after_two_repeats(kind)
    d.ok("decide", 1, "committee", False, "minute 2")
    assert (case.stage, d.cash("M4", "equity")) == ("exhausted", 10)
    assert payments(case)[-1] == (f"{last} IV", "(house)", 7)
    decision = [entry for entry in case.entries if entry.kind == "decision"][-1]
    assert (decision.article, decision.what) == (
        f"{last} IV",
        "another repeat of I to III is refused: minute 2",
    )


def test_a_member_that_owes_nothing_rebuilds_the_fund_and_keeps_its_equity_whatever_its_open_case(rules):
    kind, fund, _ = rules
    d, case = owing(kind, "10.00")
    d.ok("open_case", "M1", "VII", "it refused an audit")
    declare(d, "10.00")
    d.ok("decide", 1, "committee", False, "minute 1")
    assert [article for article, party, _ in payments(case) if party == "M1"] == [
        f"{fund} {fraction}" for fraction in ("I", "II", "III")
    ]
