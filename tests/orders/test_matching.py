import pytest

from support.peer import BUY, SELL
from support.wire import at


def test_best_price_then_time_at_the_resting_price(x):
    first, second = x.alfa.order(BUY, 100, "20.00"), x.gama.order(BUY, 100, "20.00")
    best = x.gama.order(BUY, 100, "20.05")
    sell = x.beta.order(SELL, 250, "19.90")
    assert [m.pick(150, 39, 32, 31, 14, 151, 6) for m in x.beta.reports(sell)] == [
        ("0", "0", None, None, "0", "250", "0.00"),
        ("F", "1", "100", "20.05", "100", "150", "20.05"),
        ("F", "1", "100", "20.00", "200", "50", "20.025"),
        ("F", "2", "50", "20.00", "250", "0", "20.02"),
    ]
    assert x.gama.fills(best) == at((100, "20.05"))
    assert x.alfa.fills(first) == at((100, "20.00"))
    assert x.gama.fills(second) == at((50, "20.00"))
    assert x.beta.depth(BUY) == at((50, "20.00"))


def test_both_sides_share_a_trade_number_and_not_an_exec_id(x):
    sell, buy = x.alfa.order(SELL, 100, "20.00"), x.beta.order(BUY, 100, "20.00")
    assert x.alfa.last(sell).pick(527, 17, 851, 58) == ("1", "1S", "1", None)
    assert x.beta.last(buy).pick(527, 17, 851, 58) == ("1", "1B", "2", None)


def test_each_order_gets_the_next_folio_and_the_market_time(x):
    reports = [x.alfa.order(BUY, 100, "20.00"), x.beta.order(BUY, 100, "40.00", "BOLSA A")]
    assert [m.pick(198, 60) for m in reports] == [
        ("1", "20261221-15:00:00.000"),
        ("2", "20261221-15:00:00.000"),
    ]


def test_one_member_on_both_sides_is_flagged_as_a_cross(x):
    x.gama.snapshot("2", mode=1)
    sell, buy = x.alfa.order(SELL, 100, "20.00"), x.link("ALFA2").order(BUY, 100, "20.00")
    assert (x.alfa.last(sell).code, x.link("ALFA2").last(buy).code) == ("cross", "cross")
    assert [m.pick(35, 58) for m in x.gama.sync()] == [("X", "cross")]


def test_immediate_or_cancel_leaves_nothing(x):
    x.alfa.order(SELL, 60, "20.00")
    buy = x.beta.order(BUY, 100, "20.00", tags={59: 3})
    assert [m.pick(150, 39, 14, 151) for m in x.beta.reports(buy)] == [
        ("0", "0", "0", "100"),
        ("F", "1", "60", "40"),
        ("4", "4", "60", "0"),
    ]
    assert x.beta.depth(BUY) == []


@pytest.mark.parametrize(("quantity", "kinds"), [(120, ["0", "F", "F"]), (121, ["0", "4"])])
def test_fill_or_kill_counts_only_what_is_within_its_limit(x, quantity, kinds):
    for price in ("20.00", "20.01", "20.02"):
        x.alfa.order(SELL, 60, price)
    buy = x.beta.order(BUY, quantity, "20.01", tags={59: 4})
    assert [m[150] for m in x.beta.reports(buy)] == kinds


def test_one_links_requests_on_a_symbol_apply_in_order_within_a_round(x):
    order = x.alfa.order_fields(BUY, 100, "20.00")
    smaller, cancel = order | {41: order[11], 11: "b", 38: 50}, order | {41: "b", 11: "c"}
    steps = [("D", order), ("G", smaller), ("D", order), ("F", cancel)]
    x.alfa.write(b"".join(x.alfa.encode(kind, fields) for kind, fields in steps))
    assert [m[150] for m in x.alfa.sync()] == ["0", "5", "8", "4"]
