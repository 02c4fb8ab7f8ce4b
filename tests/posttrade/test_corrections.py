"""A cancelled trade is taken out of every figure (5.088)."""

from decimal import Decimal

import pytest

from remate.gateway.stored.facts import CloseFact
from support import kinds
from support.after import SWING, cancel, heard, index, reference
from support.market import AMX, DAY
from support.peer import BUY, SELL
from support.staff import facts, refusal
from support.trading_day import BOLSA, TUESDAY, Listener, cross, dynamic_limits, static_limits


def figures(x):
    entries = x.gama.snapshot("245789B").entries(269)
    prices = [(entry[269], entry.get(270), entry.get(271)) for entry in entries]
    return prices, index(x), reference(x), static_limits(x), dynamic_limits(x)


@pytest.mark.parametrize("has_split", [False, True])
@pytest.mark.parametrize(("time", "day"), [("14:55:00", DAY), ("16:00:00", DAY), ("09:00:00", TUESDAY)])
def test_every_figure_is_as_if_the_trade_had_never_been(start, restart, time, day, has_split):
    x, twin = start(), start()
    for each in (x, twin):
        if has_split:
            each.ops.command("corporate-action", symbol=AMX, kind="split", held=1, new=2, ex_date=TUESDAY)
        each.clock("14:45:00")
        each.trade(100, "20.10")
        each.trade(300, "19.90")
    wrong = x.trade(900, "20.80")
    for each in (x, twin):
        each.clock(time, day)
    restart(x)
    public, watcher = Listener(x), Listener(x, "IPC", "35")
    assert figures(x) != figures(twin)
    cancel(x, wrong)
    news = [message[148].partition(":")[0] for message in public.heard("B")]
    assert news == ["Closing price corrected"] * (time != "14:55:00") + [
        "Trades cancelled",
        "Index corrected",
    ]
    assert [entry[279] for entry in public.mirror.trades] == ["2"]
    watcher.mirror.check()
    if not (has_split and day == TUESDAY):  # there the index has been scaled to a rounded price
        assert figures(x) == figures(twin)
    assert figures(x)[2:] == figures(twin)[2:]
    assert all(abs(one - other) < 20 for one, other in zip(index(x), index(twin), strict=True))
    restart(x)


def test_a_corrected_close_and_index_are_recorded_again(x):
    x.clock("14:45:00")
    wrong = x.trade(100, "20.80")
    x.clock("09:00:00", TUESDAY)
    assert index(x) == (61_200, 61_200)
    cancel(x, wrong)
    assert index(x) == (60_000, 60_000)
    closes = [(fact.symbol, str(fact.day), fact.close / 10_000) for fact in facts(x, CloseFact)[-2:]]
    assert closes == [(AMX, DAY, 20), ("IPC", DAY, 60_000)]


def test_the_static_base_goes_back_when_its_opening_is_cancelled(start):
    x = start(at=f"{DAY}T08:10:00")
    cross(x, 100, "22.00")
    x.clock("08:31:00")
    x.trade(100, "21.50")
    cancel(x, heard(x.alfa, "8", "F")[0])
    assert tuple(map(Decimal, static_limits(x))) == (17, 23)


def test_the_quantity_never_returns_to_the_book(x, restart):
    resting = x.alfa.order(SELL, 500, "20.00")
    for quantity in (100, 150):
        x.beta.order(BUY, quantity, "20.00")
    cancel(x, heard(x.alfa, "8", "F")[0])
    assert x.alfa.last(resting).pick(150, 39, 14, 151) == ("H", "1", "150", "250")
    restart(x)
    assert x.alfa.depth(SELL) == [(250, 20)]
    x.beta.order(BUY, 500, "20.00")
    last = x.alfa.last(resting)
    assert (*last.pick(32, 14, 151), Decimal(last[6])) == ("250", "400", "0", 20)


def test_an_at_close_trade_keeps_its_price_when_the_close_is_corrected(x):
    x.alfa.order(SELL, 100, None, tags=kinds.AT_CLOSE)
    x.beta.order(BUY, 100, None, tags=kinds.AT_CLOSE)
    wrong = x.trade(100, "20.80")
    x.clock("15:00:30")
    cancel(x, wrong)
    assert x.gama.figure("5") == 20
    assert [row["price"] for row in x.ops.command("show", what="trades")["trades"]] == ["20.80"]


def test_a_cancelled_midpoint_trade_no_longer_counts_against_the_daily_limit(start):
    x = start(orders={"midpoint_daily_amount": 2000})
    kinds.quote(x)
    for _ in range(2):
        order = x.alfa.order(SELL, 100, None, tags=kinds.MIDPOINT)
        x.beta.order(BUY, 100, None, tags=kinds.MIDPOINT)
        assert cancel(x, x.alfa.last(order))["cancelled"] == 1


def test_one_command_covers_an_incident_by_member_symbols_and_time(x, restart):
    for time in ("09:00:00", "09:01:00", "09:02:00", "09:03:00"):
        x.clock(time)
        for symbol, price in ((AMX, 20), (BOLSA, 40), (SWING, 100)):
            x.trade(100, price, symbol)
        x.gama.order(SELL, 100, 20)
        x.beta.order(BUY, 100, 20)
    incident = {"member": "ALFA", "symbols": "amx b, bolsa a", "from": "09:01", "until": "09:02"}
    dry = x.ops.command("cancel-trades", reason="system-failure", dry_run="yes", **incident)
    assert [(row["symbol"], row["trades"]) for row in dry["symbols"]] == [(AMX, 2), (BOLSA, 2)]
    assert (dry["would_cancel"], heard(x.alfa, "8", "H")) == (4, [])
    assert x.ops.command("cancel-trades", reason="system-failure", **incident)["symbols"] == dry["symbols"]
    assert [report[527] for report in heard(x.alfa, "8", "H")] == ["5", "6", "9", "10"]
    restart(x)
    assert refusal(x, "cancel-trades", reason="system-failure", **incident).startswith("unknown-trade")
    assert refusal(x, "cancel-trades", reason="system-failure").startswith("bad-value: say which trades")


def test_an_incident_of_errors_spares_the_trades_that_are_not_eligible(x):
    for price in ("101.00", "106.00", "107.00"):
        x.beta.order(SELL, 5000, price, SWING)
    x.alfa.order(BUY, 15_000, "107.00", SWING)
    answer = x.ops.command("cancel-trades", reason="error", member="ALFA")
    assert (answer["cancelled"], answer["not_eligible"]) == (2, 1)
    assert answer["fees"] == [{"member": "ALFA", "pesos": "1000.00"}]
    assert reference(x, SWING) == 101
