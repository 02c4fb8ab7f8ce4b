import pytest

from support.market import AMX
from support.peer import BUY, SELL, new_id
from support.wire import at

TIME = "20261221-15:00:00"


@pytest.fixture
def orders(x):
    return {
        "buy": x.alfa.order(BUY, 100, "19.00"),
        "sell": x.alfa.order(SELL, 100, "21.00"),
        "bolsa": x.alfa.order(BUY, 100, "40.00", "BOLSA A"),
        "other link": x.link("ALFA2").order(BUY, 100, "19.00"),
        "other member": x.beta.order(BUY, 100, "19.00"),
    }


SCOPES = [
    ("7", {}, ["buy", "sell", "bolsa"]),
    ("1", {55: AMX}, ["buy", "sell"]),
    ("7", {54: BUY}, ["buy", "bolsa"]),
    ("1", {55: AMX, 54: BUY, 9003: "member"}, ["buy", "other link"]),
]


@pytest.mark.parametrize(("scope", "tags", "names"), SCOPES)
def test_a_mass_cancel_takes_what_it_names_and_no_more(x, orders, scope, tags, names):
    *reports, summary = x.alfa.ask("q", {11: "all", 530: scope, 60: TIME} | tags)
    reports += x.link("ALFA2").sync() + x.beta.sync()
    assert [m.pick(150, 11) for m in reports] == [("4", orders[name][11]) for name in names]
    assert summary.pick(35, 11, 531, 533) == ("r", "all", scope, str(len(names)))


@pytest.mark.parametrize(("scope", "tags", "names"), SCOPES)
def test_mass_status_lists_the_same_orders(x, orders, scope, tags, names):
    reports = x.alfa.ask("AF", {584: "list", 585: scope} | tags)
    assert [m.pick(150, 37, 584, 911) for m in reports] == [
        ("I", orders[name][37], "list", str(len(names))) for name in names
    ]
    assert [m[912] for m in reports] == ["N"] * (len(names) - 1) + ["Y"]


@pytest.mark.parametrize(
    ("tags", "code"),
    [({530: 1, 55: "NOPE"}, "unknown-symbol"), ({530: 1}, "unknown-symbol"), ({530: 3}, "unsupported")],
)
def test_a_refused_mass_cancel_cancels_nothing(x, orders, tags, code):
    (answer,) = x.alfa.ask("q", {11: new_id(), 60: TIME} | tags)
    assert (answer[531], answer.code) == ("0", code)
    assert x.alfa.depth(BUY) == at((300, "19.00"))


def test_a_mass_cancel_waits_for_the_orders_before_it(x):
    order = x.alfa.encode("D", x.alfa.order_fields(BUY, 100, "20.00"))
    x.alfa.write(order + x.alfa.encode("q", {11: new_id(), 530: 7, 60: TIME}))
    assert [m.pick(150, 533) for m in x.alfa.sync()] == [("0", None), ("4", None), (None, "1")]


def test_mass_status_with_no_orders_still_answers(x):
    assert [m.pick(150, 911, 912) for m in x.alfa.ask("AF", {584: "list", 585: 7})] == [("I", "0", "Y")]


def test_order_status_knows_finished_orders_and_says_when_it_knows_none(x):
    fill = x.trade(100, "20.00")
    (known,) = x.alfa.ask("H", {11: fill[11], 55: AMX, 54: SELL, 790: "s1"})
    (unknown,) = x.beta.ask("H", {11: fill[11], 55: AMX, 54: SELL})
    assert known.pick(150, 39, 14, 6, 790) == ("I", "2", "100", "20.00", "s1")
    assert unknown.pick(150, 39, 37, 103) == ("I", "8", "NONE", "5")
