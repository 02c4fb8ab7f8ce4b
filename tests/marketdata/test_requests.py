import pytest

from support.market import AMX
from support.peer import BUY


def test_a_snapshot_holds_only_what_is_asked_for_and_exists(x):
    x.alfa.order(BUY, 100, "19.00")
    assert x.gama.snapshot("1247")[268] == "0"
    assert x.gama.snapshot("015").entries(269) == [
        {269: "0", 270: "19.00", 271: "100", 346: "1"},
        {269: "5", 270: "20.00", 286: "4"},
    ]


def test_small_trades_count_in_volume_and_vwap_but_set_no_price(x):
    for quantity, price in [(10, "19.50"), (100, "20.10"), (100, "20.30"), (100, "19.90"), (10, "20.50")]:
        x.trade(quantity, price)
    figures = {
        entry[269]: (entry.get(270), entry.get(271)) for entry in x.gama.snapshot("24789B").entries(269)
    }
    assert figures == {
        "2": ("20.50", "10"),
        "4": ("20.10", None),
        "7": ("20.30", None),
        "8": ("19.90", None),
        "9": ("20.0938", None),
        "B": (None, "320"),
    }


@pytest.mark.parametrize(
    ("terms", "reason", "code"),
    [
        ({"kinds": "0", "symbol": "NOPE"}, "0", "unknown-symbol"),
        ({"kinds": "0", "depth": -1}, "5", "depth"),
        ({"kinds": "0", "more": [(266, "N")]}, "7", "by-order"),
        ({"kinds": ""}, None, "missing-field"),
        ({"kinds": "0", "mode": 2}, None, "unknown-request"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(x, terms, reason, code):
    (answer,) = x.gama.ask("V", x.gama.market_request(**terms))
    assert (answer[35], answer[281], answer.code) == ("Y", reason, code)


def test_a_subscriptions_id_cannot_be_used_twice(x):
    request = x.gama.market_request("0", mode=1)
    assert [x.gama.ask("V", request)[0].pick(35, 281) for _ in range(2)] == [("W", None), ("Y", "1")]


def test_a_link_has_a_limit_on_subscriptions(x):
    x.gama.write(b"".join(x.gama.encode("V", x.gama.market_request("0", mode=1)) for _ in range(1001)))
    assert [m.code for m in x.gama.sync()[-2:]] == [None, "subscription-limit"]


def test_the_security_list_gives_lots_and_ticks(x):
    (answer,) = x.gama.ask("x", {320: "list", 559: 4})
    entries = {entry[55]: entry for entry in answer.entries(55)}
    assert answer.pick(320, 560, 146) == ("list", "0", "6")
    assert (entries[AMX][48], entries[AMX][107]) == ("MX01AM050019", "América Móvil")
    assert (entries["HOMEX *"][561], entries["HOMEX *"][58]) == ("100", "tick 0.01; 0.001 up to 1.00")


def test_a_long_security_list_comes_in_fragments(launch):
    x = launch(listings="symbol,kind,close\n" + "".join(f"S{n} A,share,10\n" for n in range(150)))
    answers = x.gama.ask("x", {320: "list", 559: 4})
    assert [m.pick(393, 146, 893) for m in answers] == [("150", "100", "N"), ("150", "50", "Y")]


@pytest.mark.parametrize(
    ("tags", "result"), [({559: 0, 55: AMX}, "0"), ({559: 0, 55: "NO"}, "2"), ({559: 2}, "1")]
)
def test_the_list_can_be_asked_for_one_symbol(x, tags, result):
    (answer,) = x.gama.ask("x", {320: "list"} | tags)
    assert answer.pick(560, 146) == (result, "1" if result == "0" else None)
