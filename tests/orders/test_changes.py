import pytest

from support.peer import BUY, SELL
from support.wire import at


def test_a_cancel_is_confirmed_under_the_requests_id(x):
    buy = x.alfa.order(BUY, 100, "20.00")
    x.beta.order(SELL, 30, "20.00")
    report = x.alfa.cancel(buy, {11: "gone"})
    assert report.pick(150, 39, 11, 41, 37, 14, 151) == ("4", "4", "gone", buy[11], buy[37], "30", "0")
    assert x.alfa.depth(BUY) == []


@pytest.mark.parametrize(
    ("change", "keeps_place"),
    [({38: 60}, True), ({}, True), ({38: 101}, False), ({1: "other"}, False)],
)
def test_only_a_smaller_quantity_keeps_the_folio_and_the_place(x, change, keeps_place):
    first, second = x.alfa.order(SELL, 100, "20.00"), x.gama.order(SELL, 100, "20.00")
    replaced = x.alfa.replace(first, change)
    assert replaced.pick(150, 37, 41) == ("5", first[37], first[11])
    assert (replaced[198] == first[198]) is keeps_place
    x.beta.order(BUY, 10, "20.00")
    assert (bool(x.alfa.fills(first)), bool(x.gama.fills(second))) == (keeps_place, not keeps_place)


def test_a_replace_that_crosses_is_confirmed_and_then_trades(x):
    sell = x.alfa.order(SELL, 100, "20.00")
    x.beta.order(BUY, 40, "20.00")
    x.beta.order(BUY, 60, "19.90")
    x.alfa.replace(sell, {44: "19.80"})
    assert [m.pick(150, 39, 14, 151, 6) for m in x.alfa.reports(sell)[-2:]] == [
        ("5", "1", "40", "60", "20.00"),
        ("F", "2", "100", "0", "19.94"),
    ]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({38: 40}, "below-filled"),
        ({44: "20.005"}, "tick"),
        ({44: None}, "missing-field"),
        ({54: BUY}, "mismatch"),
        ({55: "BOLSA A"}, "mismatch"),
        ({37: "999"}, "mismatch"),
        ({38: 10_000_001}, "quantity-filter"),
    ],
)
def test_a_refused_replace_leaves_the_order_and_gives_its_status(x, change, code):
    sell = x.alfa.order(SELL, 100, "20.00")
    x.beta.order(BUY, 40, "20.00")
    refusal = x.alfa.replace(sell, change)
    assert (refusal.code, *refusal.pick(35, 434, 39, 37)) == (code, "9", "2", "1", sell[37])
    assert x.beta.depth(SELL) == at((60, "20.00"))
    assert x.alfa.cancel(sell)[150] == "4"


def test_a_cancel_that_comes_too_late_or_names_nothing_says_which(x):
    filled, cancelled = x.trade(100, "20.00"), x.alfa.order(SELL, 100, "20.00")
    x.alfa.cancel(cancelled)
    answers = [x.alfa.cancel(filled), x.alfa.cancel(cancelled), x.alfa.cancel(filled, {41: "never"})]
    assert [m.pick(35, 434, 102, 39) for m in answers] == [
        ("9", "1", "0", "2"),
        ("9", "1", "0", "4"),
        ("9", "1", "1", "8"),
    ]


def test_a_replaced_order_answers_to_its_latest_id_only(x):
    buy = x.alfa.order(BUY, 100, "20.00")
    replaced = x.alfa.replace(buy, {38: 50})
    assert (x.alfa.cancel(buy).code, x.alfa.cancel(replaced)[150]) == ("stale-id", "4")


def test_no_link_can_cancel_anothers_order(x):
    buy = x.alfa.order(BUY, 100, "20.00")
    assert x.beta.cancel(buy, {37: buy[37]}).pick(35, 37, 102) == ("9", "NONE", "1")
    assert x.beta.depth(BUY) == at((100, "20.00"))
