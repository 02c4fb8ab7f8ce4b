"""Cancellation by agreement, for an error and ex officio (5.085.01 to 5.087, 5.089)."""

from decimal import Decimal

import pytest

from remate.gateway.stored.facts import CancellationFact, NoticeFact
from support.after import ASK, CONFIRM, DECLINE, ERROR, SWING, WEDNESDAY, cancel, claim, headlines, heard
from support.market import AMX, DAY
from support.peer import BUY, SELL
from support.staff import facts, refusal
from support.trading_day import BOLSA, TUESDAY, Listener, cross


def progress(x):
    return [row["progress"] for row in x.ops.command("show", what="claims")["claims"]]


def slip(x):
    """A trade that is eligible: 6% from the reference price, for 1,060,000 pesos."""
    return x.trade(10_000, "106.00", SWING)


def test_one_member_asks_the_other_confirms_and_staff_decide(x, restart):
    fill = x.trade(100, "20.10")
    assert claim(x.alfa, ASK, fill).pick(939, 58) == ("0", "asked: claim 1")
    (alleged,) = heard(x.beta, "AE")
    assert alleged.pick(856, 527, 54) == ("1", fill[527], BUY)
    assert "a slip" in alleged[58]
    assert refusal(x, "decide-claim", claim=1, decision="cancel").startswith("unconfirmed: BETA")
    assert claim(x.alfa, CONFIRM, fill).code == "unknown-claim"
    restart(x)
    x.ops.sync()
    assert claim(x.beta, CONFIRM, fill)[58] == "confirmed: claim 1"
    assert headlines(x.ops) == ["For the staff: Claim 1 needs staff"]
    assert heard(x.alfa, "8", "H") == []
    answer = x.ops.command("decide-claim", claim=1, decision="cancel")
    assert (answer["cancelled"], answer["progress"]) == (1, "cancelled")
    for peer in (x.alfa, x.beta):
        (done,), (undone,) = heard(peer, "8", "F"), heard(peer, "8", "H")
        assert undone.pick(19, 527, 37, 32, 14, 151) == (*done.pick(17, 527, 37, 32), "0", "0")
    restart(x)


@pytest.mark.parametrize("outcome", ["declined", "upheld"])
def test_the_other_member_or_staff_may_say_no(x, outcome):
    fill = x.trade(100, "20.10")
    claim(x.alfa, ASK, fill)
    claim(x.beta, DECLINE if outcome == "declined" else CONFIRM, fill)
    if outcome == "upheld":
        x.ops.command("decide-claim", claim=1, decision="uphold")
    last = heard(x.alfa, "AE")[-1]
    assert (last[856], last.code, progress(x)) == ("3", outcome, [outcome])
    assert refusal(x, "decide-claim", claim=1, decision="cancel").startswith("unknown-claim")
    assert x.gama.figure("2") == Decimal("20.10")


def test_a_request_for_a_whole_order_needs_every_other_member(x):
    for peer in (x.beta, x.gama):
        peer.order(SELL, 100, "20.00")
    order = x.alfa.order(BUY, 200, "20.00")
    claim(x.alfa, ASK, tags={37: order[37]})
    first, second = heard(x.alfa, "8", "F")
    assert claim(x.beta, CONFIRM, first).code == "asked"
    assert claim(x.gama, CONFIRM, second).code == "confirmed"
    assert x.ops.command("decide-claim", claim=1, decision="cancel")["cancelled"] == 2


def test_a_claim_needs_a_cause_and_a_trade_of_ones_own_and_is_made_once(x):
    fill = x.trade(100, "20.00")
    assert claim(x.gama, ASK, fill).pick(939, 527) == ("1", fill[527])
    assert claim(x.gama, ASK, fill).code == claim(x.gama, ASK, tags={37: fill[37]}).code == "unknown-trade"
    assert claim(x.alfa, ASK, fill, {58: None}).code == claim(x.alfa, ASK).code == "missing-field"
    assert claim(x.alfa, ASK, fill, {487: 0}).code == claim(x.alfa, 5, fill).code == "unsupported"
    assert claim(x.link("ALFA9"), ASK, fill).pick(35, 380) == ("j", "6")
    assert [claim(x.link(name), ASK, fill).code for name in ("ALFA2", "ALFA1")] == ["asked", "duplicate"]


@pytest.mark.parametrize(
    ("quantity", "price", "symbol", "code"),
    [
        (10_000, "105.00", SWING, "not-eligible"),
        (10_000, "105.01", SWING, "asked"),
        (20_000, "94.99", SWING, "asked"),
        (9_433, "106.00", SWING, "not-eligible"),
        (9_434, "106.00", SWING, "asked"),
        (499_999, "20.00", AMX, "not-eligible"),
        (500_000, "20.00", AMX, "asked"),
        (900_000, "40.00", BOLSA, "not-eligible"),
    ],
)
def test_an_error_needs_a_far_price_or_a_days_volume_and_a_large_amount(x, quantity, price, symbol, code):
    assert claim(x.alfa, ERROR, x.trade(quantity, price, symbol)).code == code


def test_an_orders_trades_are_judged_together_from_the_price_before_it_came(x):
    for price in ("106.00", "107.00"):
        x.beta.order(SELL, 5000, price, SWING)
    order = x.alfa.order(BUY, 10_000, "107.00", SWING)
    assert claim(x.alfa, ERROR, x.alfa.last(order)).code == "not-eligible"
    assert claim(x.alfa, ERROR, tags={37: order[37]}).code == "asked"


def test_an_error_is_claimed_within_fifteen_minutes(x):
    fill = slip(x)
    x.clock("09:15:00")
    assert cancel(x, fill, "error", dry_run="yes")["would_cancel"] == 1
    x.clock("09:15:01")
    assert claim(x.alfa, ERROR, fill).code == "too-late"
    assert refusal(x, "cancel-trade", trade=fill[527], reason="error").startswith("too-late")


def test_staff_are_warned_before_and_after_the_twenty_and_sixty_minutes(x, restart):
    def said_by(time):
        known = len(headlines(x.ops))
        x.clock(time)
        return [line.removeprefix("For the staff: Claim 1 is ") for line in headlines(x.ops)[known:]]

    fill = slip(x)
    x.clock("09:10:00")
    claim(x.beta, ERROR, fill)
    restart(x)
    times = ("09:24:59", "09:25:00", "09:29:59", "09:30:00", "09:40:00")
    assert [said_by(time) for time in times] == [[], ["nearly due"], [], ["overdue"], []]
    public, other = Listener(x), x.alfa
    assert x.ops.command("review-claim", claim=1)["due"] == f"{DAY}T10:40:00"
    assert public.heard("B")[0][148].startswith("Trades under review until")
    assert heard(other, "AE")[-1].code == "in-review"
    restart(x)
    assert [said_by(time) for time in ("10:34:59", "10:35:00", "10:40:00")] == [
        [],
        ["nearly due"],
        ["overdue"],
    ]
    assert x.ops.command("decide-claim", claim=1, decision="cancel")["cancelled"] == 1
    assert not [line for line in headlines(x.link("GAMA2")) if line.startswith("For the")]


def test_the_decision_on_an_error_is_final_but_the_members_may_still_agree(x):
    fill, public = slip(x), Listener(x)
    claim(x.beta, ERROR, fill)
    x.ops.command("review-claim", claim=1)
    x.ops.command("decide-claim", claim=1, decision="uphold")
    assert public.heard("B")[-1][148] == "Trades under review stand (5.087)"
    assert claim(x.beta, ERROR, fill).code == "decided"
    assert claim(x.beta, ASK, fill).code == "asked"


def test_staff_cannot_cancel_for_error_a_trade_that_they_upheld(x):
    fill = slip(x)
    claim(x.beta, ERROR, fill)
    x.ops.command("decide-claim", claim=1, decision="uphold")
    assert refusal(x, "cancel-trade", trade=fill[527], reason="error").startswith("decided")
    x.trade(10_000, "112.00", SWING)
    answer = x.ops.command("cancel-trades", symbols=SWING, reason="error")
    assert (answer["cancelled"], answer["not_eligible"], x.gama.figure("2", SWING)) == (1, 1, 106)


@pytest.mark.parametrize(("step", "article"), [(ASK, "5.086"), (ERROR, "5.087")])
def test_a_refused_claim_cites_the_article_of_its_ground(x, step, article):
    fill = slip(x)
    claim(x.beta, step, fill)
    for answer in (claim(x.beta, step, fill), claim(x.beta, step), claim(x.beta, step, fill, {58: None})):
        assert answer[58].endswith(f"({article})")


def test_an_error_is_claimed_reviewed_and_cancelled_after_the_close(x):
    x.clock("14:55:00")
    fill = slip(x)
    x.clock("15:09:00")
    claim(x.beta, ERROR, fill)
    assert x.ops.command("review-claim", claim=1)["due"] == f"{DAY}T16:09:00"
    assert x.ops.command("decide-claim", claim=1, decision="cancel")["cancelled"] == 1
    assert x.gama.figure("5", SWING) == 100


def test_an_error_claimed_by_telephone_gets_its_sixty_minutes(x):
    slip(x)
    assert refusal(x, "review-trades", symbols=SWING, cause="a call", claimant="GAMA").startswith("unknown-t")
    assert x.ops.command("review-trades", symbols=SWING, cause="a call", claimant="ALFA")["reason"] == "error"
    x.clock("09:50:00")
    assert x.ops.command("decide-claim", claim=1, decision="cancel")["fees"] == [
        {"member": "ALFA", "pesos": "500.00"}
    ]


def test_the_exchange_reviews_and_cancels_ex_officio(x):
    x.trade(100, "20.00")
    x.clock("12:00:00")
    assert x.ops.command("review-trades", symbols=AMX, cause="an outage")["progress"] == "in-review"
    assert x.ops.command("decide-claim", claim=1, decision="cancel")["fees"] == []
    assert heard(x.beta, "8", "H")[0].code == "system-failure"


@pytest.mark.parametrize(
    ("reason", "names", "payers"),
    [
        ("agreement", {}, ["BETA", "ALFA"]),
        ("error", {}, ["BETA"]),
        ("error", {"member": "ALFA"}, ["ALFA"]),
        ("system-failure", {}, []),
    ],
)
def test_the_fees_and_the_regulators_notice_are_recorded(x, reason, names, payers):
    cancel(x, slip(x), reason, **names)
    assert [(fact.payers, fact.fee) for fact in facts(x, CancellationFact)] == [(payers, 500 * 10_000)]
    assert [fact.lines for fact in facts(x, NoticeFact) if fact.to == "regulator"] == [
        [f"trade 1: 10000 {SWING} at 106.00, bought by BETA from ALFA"]
    ]
    assert ("the fee is 500.00" in heard(x.alfa, "8", "H")[0][58]) == ("ALFA" in payers)


@pytest.mark.parametrize("day", [DAY, TUESDAY])
def test_after_the_close_an_agreement_may_not_move_the_close(x, day):
    early = x.trade(100, "20.10")
    x.clock("14:50:00")
    late = x.trade(100, "20.20")
    claim(x.alfa, ASK, late)
    claim(x.beta, CONFIRM, late)
    x.clock("15:30:00" if day == DAY else "09:00:00", day)
    assert refusal(x, "decide-claim", claim=1, decision="cancel").startswith("moves-close")
    assert claim(x.beta, ASK, late).code == "moves-close"
    assert cancel(x, early, "agreement")["cancelled"] == 1


def test_an_agreement_on_an_opening_trade_may_not_move_the_index(start):
    x = start(at=f"{DAY}T08:10:00")
    cross(x, 100, "20.10")
    x.clock("08:31:00")
    (opening,) = heard(x.alfa, "8", "F")
    assert claim(x.alfa, ASK, opening).code == "moves-close"
    x.trade(100, "20.20")
    assert claim(x.alfa, ASK, opening).code == "asked"


@pytest.mark.parametrize(("days", "last_day"), [(1, TUESDAY), (2, WEDNESDAY)])
def test_a_trade_can_be_cancelled_until_it_settles(start, days, last_day):
    x = start(cancellation={"settlement_days": days})
    first, second, _ = [x.trade(100, "20.00") for _ in range(3)]
    claim(x.alfa, ASK, second)
    x.clock("14:59:59", last_day)
    cancel(x, first)
    assert refusal(x, "cancel-trade", trade=first[527], reason="system-failure").startswith("unknown-trade")
    x.clock("15:00:00", last_day)
    assert refusal(x, "cancel-trade", trade=second[527], reason="system-failure").startswith("unknown-trade")
    assert progress(x) == ["lapsed"]
