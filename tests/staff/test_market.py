"""The verbs that run the market, each by its effect on members."""

import pytest

from support.market import AMX, DAY
from support.peer import BUY, SELL
from support.staff import refusal, utf8
from support.trading_day import BOLSA, phase
from support.wire import at


def test_the_clock_moves_only_forward_and_never_on_the_wall_clock(x):
    assert x.ops.command("set-clock", to="18:00")["phase"] == "closed"
    assert "never goes back" in refusal(x, "set-clock", to="17:00")
    x.venue.clock_is_settable = False
    assert "wall clock" in refusal(x, "set-clock", to="19:00")


@pytest.mark.parametrize(
    ("scheme", "after"), [("auction", "resumption-auction"), ("continuous", "continuous")]
)
def test_a_symbol_is_suspended_and_resumed(x, scheme, after):
    x.ops.command("suspend", symbol="amx b", reason="relevant-event")
    assert (x.alfa.try_order(BUY, 100, "20.00").code, phase(x, BOLSA)) == ("suspended", "continuous")
    x.ops.command("resume", symbol=AMX, scheme=scheme)
    assert phase(x) == after
    refusal(x, "resume", symbol=AMX)


def test_the_session_is_suspended_and_resumed(x):
    assert x.ops.command("suspend-session", reason="force-majeure")["suspended_for"] == "force-majeure"
    assert x.alfa.try_order(BUY, 100, "40.00", BOLSA).code == "suspended"
    x.ops.command("resume-session", scheme="continuous")
    x.trade(100, "20.00")
    refusal(x, "resume-session")


def test_a_deferred_start_prolongs_the_opening_auction(launch):
    x = launch(at=f"{DAY}T08:10:00")
    x.ops.command("defer-start", to="09:30")
    x.clock("09:00:00")
    assert phase(x) == "opening-auction"
    x.clock("09:30:00")
    assert phase(x) == "continuous"


def test_special_hours_bind_one_kind_of_security(x):
    x.ops.command("set-hours", kind="sic", close="12:00")
    x.clock("12:00:01")
    assert (phase(x), phase(x, "AAPL *")) == ("continuous", "after-close")


def test_a_called_auction_trades_at_its_end(x):
    x.ops.command("call-auction", symbol=AMX, seconds=60)
    sell = x.alfa.order(SELL, 100, "20.00")
    x.beta.order(BUY, 100, "20.00")
    assert x.alfa.fills(sell) == []
    x.clock("09:02:00")
    assert x.alfa.fills(sell) == at((100, "20.00"))


def test_a_symbol_is_moved_to_the_auction_scheme(x):
    x.ops.command("set-scheme", symbol=AMX, scheme="auction")
    assert (phase(x), x.ops.command("show", symbol=AMX)["scheme"]) == ("auction", "auction")


def test_a_new_symbol_takes_orders_and_is_listed_only_once(x):
    listing = {"symbol": "nueva a", "kind": "share", "close": "7.00", "name": utf8("Compañía Nueva")}
    x.ops.command("list-symbol", **listing)
    x.alfa.order(BUY, 100, "7.00", "NUEVA A")
    assert x.state.market.instruments["NUEVA A"].listing.name == "Compañía Nueva"
    refusal(x, "list-symbol", **listing)


def test_a_filter_changes_for_a_period_after_a_days_notice(x):
    change = {"member": "ALFA", "max_quantity": 10, "until": "2026-12-22T12:00:00"}
    assert refusal(x, "set-filter", **change, **{"from": "10:00"}).startswith("notice")
    x.ops.command("set-filter", **change)
    assert x.ops.command("show", what="notices")["notices"][-1]["headline"] == "Filters changed"
    assert x.ops.command("show", what="filters")["changes"][0]["max_quantity"] == 10
    x.alfa.order(BUY, 11, "20.00")
    x.clock("09:00:00", "2026-12-22")
    assert [peer.try_order(BUY, 11, "20.00").code for peer in (x.alfa, x.beta)] == ["quantity-filter", None]
    x.clock("12:00:00", "2026-12-22")
    x.alfa.order(BUY, 11, "20.00")


def test_a_range_changes_for_a_period(x):
    usual = x.alfa.status()[332]
    x.ops.command("set-range", symbol=AMX, static=50, until="10:00")
    assert x.alfa.status()[332] == "30.00"
    x.clock("10:00:00")
    assert x.alfa.status()[332] == usual


def test_staff_cancel_the_orders_that_fit_and_the_whole_market_only_when_told(x):
    for peer in (x.alfa, x.beta):
        peer.order(BUY, 100, "20.00")
        last = peer.order(BUY, 100, "40.00", BOLSA)
    assert "all=yes" in refusal(x, "cancel-orders")
    assert "member is empty" in refusal(x, "cancel-orders", member="", symbol=AMX)
    assert x.ops.command("cancel-orders", member="ALFA", symbol=AMX) == {"cancelled": 1}
    assert x.ops.command("cancel-orders", order=last[37]) == {"cancelled": 1}
    left = x.ops.command("show", what="orders")["orders"]
    assert [(order["member"], order["symbol"]) for order in left] == [("ALFA", BOLSA), ("BETA", AMX)]
    assert x.ops.command("cancel-orders", all="yes") == {"cancelled": 2}


def test_what_other_exchanges_are_owed_goes_out_as_news(x):
    x.gama.snapshot("2", mode=1)
    x.ops.command("suspend", symbol=AMX, reason="review")
    x.ops.command("resume", symbol=AMX)
    x.ops.command("set-scheme", symbol=BOLSA, scheme="auction")
    x.ops.command("list-symbol", symbol="NUEVA A", kind="share", close="7.00")
    x.clock("16:00:00")
    headlines = [message[148] for message in x.gama.sync() if message[35] == "B"]
    assert AMX in headlines[0]
    assert headlines[1:4] == [f"Suspension lifted: {AMX}", f"Scheme changed: {BOLSA}", "New listing: NUEVA A"]
    assert {"Closing prices: share", "Closing prices: sic"} <= set(headlines[4:])
