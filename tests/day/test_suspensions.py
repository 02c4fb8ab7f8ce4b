from decimal import Decimal

import pytest

from support.futures import notice
from support.market import AMX, DAY, LISTINGS
from support.peer import BUY, SELL
from support.trading_day import BOLSA, EVERY_KIND, TUESDAY, Listener, cross, phase, refusal, static_limits
from support.wire import at

WARRANT = "AMX712E DC1"
ARTICLES = {
    "relevant-event": "10.004",
    "order-error": "10.009.01 II",
    "unusual-move": "10.012",
    "missing-information": "10.015.01",
    "financial-information": "10.015.03",
    "sic": "10.016",
    "technology": "10.017.01",
    "review": "5.074 XIV",
}
# Neither member of the index has a range that would stop its fall.
INDEX = f"symbol,kind,close,index_shares\n{AMX},share,100,3000\n{BOLSA},share,100,1000\nFUERA A,share,10,\n"
NO_RANGES = {"static_share": 0, "dynamic_other": 0}


def open_to_cause(launch, reason):
    """A market in which AMX B can be suspended for that reason."""
    return launch(listings=LISTINGS.replace(f"{AMX},share", f"{AMX},sic") if reason == "sic" else LISTINGS)


def prices(x):
    return x.gama.status(AMX)[31], static_limits(x), x.gama.figure("9")


def causes(x, symbol=AMX):
    return x.ops.command("show", symbol=symbol)["suspended_for"]


@pytest.mark.parametrize("reason", ARTICLES)
def test_a_suspension_is_public_with_its_cause_and_keeps_the_book(launch, reason):
    x = open_to_cause(launch, reason)
    x.trade(100, "20.20")
    before = prices(x)
    listener, order = Listener(x), x.alfa.order(BUY, 100, "19.50")
    x.ops.command("suspend", symbol=AMX, reason=reason)
    status, news = listener.heard("fB")
    assert (status[625], status.code, news[55], news[58]) == ("suspended", reason, AMX, status[58])
    assert status[58].endswith(f"({ARTICLES[reason]})")
    answers = [x.alfa.try_order(BUY, 100, "19.50"), x.alfa.replace(order, {38: 50}), x.alfa.cancel(order)]
    assert ([answer.code for answer in answers], phase(x, BOLSA)) == (["suspended"] * 3, "continuous")
    x.ops.command("resume", symbol=AMX)
    status, news = listener.heard("fB")
    assert (status[625], news[148]) == ("resumption-auction", f"Suspension lifted: {AMX}")
    x.clock("09:02:00")
    assert (phase(x), x.gama.depth(BUY), prices(x)) == ("continuous", at((100, "19.50")), before)


@pytest.mark.parametrize("reason", [reason for reason in ARTICLES if reason != "order-error"])
def test_a_staff_suspension_lasts_overnight_and_through_the_opening(launch, reason):
    x = open_to_cause(launch, reason)
    x.ops.command("suspend", symbol=AMX, reason=reason)
    for time in ("08:10:00", "12:00:00"):
        x.clock(time, TUESDAY)
        assert phase(x) == "suspended"


def test_a_declared_error_suspends_in_place_of_the_auction_and_ends_with_the_session(x):
    sell, _ = cross(x, 100, "22.00")
    x.ops.command("suspend", symbol=AMX, reason="order-error")
    x.clock("14:59:59")
    assert (phase(x), x.alfa.fills(sell)) == ("suspended", [])
    x.clock("15:00:00")
    assert phase(x) == "after-close"
    assert refusal(x, "suspend", symbol=AMX, reason="order-error") == "not-allowed"


@pytest.mark.parametrize(
    ("symbol", "reason", "scope"),
    [(AMX, "sic", "symbol"), ("DEBT 26", "order-error", "symbol"), (AMX, "order-error", "issuer")],
)
def test_a_cause_is_refused_where_its_article_does_not_reach(launch, symbol, reason, scope):
    x = launch(listings=EVERY_KIND)
    _, answer = x.ops.try_command("suspend", symbol=symbol, reason=reason, scope=scope)
    assert (answer["code"], phase(x, symbol)) == ("not-allowed", "continuous")
    assert answer["error"].endswith(f"({ARTICLES[reason]})")


def test_a_symbol_stays_suspended_until_each_of_its_causes_is_lifted(launch, restart):
    x = launch(listings=EVERY_KIND)
    x.ops.command("suspend", symbol=AMX, reason="missing-information")
    x.ops.command("suspend", symbol=AMX, reason="relevant-event", scope="issuer")
    restart(x)
    assert causes(x) == "missing-information, relevant-event"
    x.ops.command("resume", symbol="AMX A", scheme="continuous")
    assert (x.gama.status(AMX).code, phase(x, "AMX A")) == ("missing-information", "continuous")
    assert notice(x, f"Still suspended: {AMX}").endswith("(10.015.01)")
    x.ops.command("resume", symbol=AMX)
    assert (phase(x), causes(x)) == ("resumption-auction", None)


def test_staff_name_the_cause_that_has_ended(launch):
    x = launch(listings=EVERY_KIND)
    x.ops.command("suspend", symbol=AMX, reason="financial-information")
    x.ops.command("suspend", symbol=AMX, reason="technology")
    assert refusal(x, "resume", symbol=AMX, reason="review") == "not-suspended"
    x.ops.command("resume", symbol=AMX, reason="financial-information")
    assert (causes(x), causes(x, "AMX A")) == ("technology", None)


def test_a_suspension_takes_in_a_range_suspension_and_a_narrower_one_of_its_own_cause(x):
    x.alfa.order(BUY, 100, "24.00")
    for scope in ("symbol", "issuer"):
        x.ops.command("suspend", symbol=AMX, reason="relevant-event", scope=scope)
    for reason in ("relevant-event", "order-error"):
        assert refusal(x, "suspend", symbol=AMX, reason=reason) == "suspended"
    x.clock("10:00:00")
    assert causes(x) == "relevant-event"
    x.ops.command("resume", symbol=AMX)
    assert phase(x) == "resumption-auction"


def test_a_warrant_waits_for_both_its_own_issuer_and_its_underlyings(x):
    for symbol in (AMX, BOLSA):
        x.ops.command("suspend", symbol=symbol, reason="financial-information")
    x.ops.command("list-symbol", symbol="BOLSA W1", kind="warrant", close="2.00", underlying=AMX)
    for symbol, expected in [(AMX, "suspended"), (BOLSA, "resumption-auction")]:
        x.ops.command("resume", symbol=symbol)
        assert phase(x, "BOLSA W1") == expected


def test_a_suspension_in_the_opening_holds_back_its_trades(launch):
    x = launch(at=f"{DAY}T08:10:00")
    sell, _ = cross(x, 100, "20.10")
    x.ops.command("suspend", symbol=AMX, reason="relevant-event")
    x.clock("09:00:00")
    assert x.alfa.fills(sell) == []
    assert refusal(x, "resume", symbol=AMX, scheme="continuous") == "crossed"
    x.ops.command("resume", symbol=AMX)
    x.clock("09:02:00")
    assert x.alfa.fills(sell) == at((100, "20.10"))


@pytest.mark.parametrize(
    ("names", "covered"),
    [
        ({"reason": "relevant-event"}, [AMX]),
        ({"reason": "relevant-event", "scope": "issuer"}, [AMX, "AMX A", WARRANT]),
        ({"reason": "financial-information"}, [AMX, "AMX A", WARRANT]),
    ],
)
def test_an_issuers_suspension_covers_its_series_and_warrants(launch, names, covered):
    x, symbols = launch(listings=EVERY_KIND), [AMX, "AMX A", WARRANT, BOLSA]
    x.ops.command("suspend", symbol=AMX, **names)
    assert [symbol for symbol in symbols if phase(x, symbol) == "suspended"] == covered
    x.ops.command("resume", symbol=AMX, scheme="continuous")
    assert {phase(x, symbol) for symbol in symbols} == {"continuous"}


def test_an_issuers_suspension_covers_what_is_listed_during_it(x):
    x.ops.command("suspend", symbol=AMX, reason="financial-information")
    x.ops.command("list-symbol", symbol=WARRANT, kind="warrant", close="2.00", underlying=AMX)
    x.ops.command("list-symbol", symbol="NUEVA A", kind="share", close="2.00")
    assert (phase(x, WARRANT), phase(x, "NUEVA A")) == ("suspended", "auction")
    x.ops.command("resume", symbol=AMX)
    assert phase(x, WARRANT) == "resumption-auction"


def test_an_etf_is_suspended_only_with_the_session(x):
    assert refusal(x, "suspend", symbol="NAFTRAC ISHRS", reason="technology") == "not-allowed"
    x.ops.command("suspend-session", reason="force-majeure")
    assert phase(x, "NAFTRAC ISHRS") == "suspended"


@pytest.mark.parametrize("reason", ["force-majeure", "unusual-move"])
def test_a_session_resumes_with_its_orders_and_its_symbols_own_suspensions(x, reason):
    x.trade(100, "20.05")
    before = prices(x)
    _, second = (x.alfa.order(SELL, 100, "20.10") for _ in range(2))
    x.ops.command("suspend", symbol=BOLSA, reason="technology")
    listener = Listener(x)
    x.ops.command("suspend-session", reason=reason)
    assert [(m[35], m.code) for m in listener.heard("hfB")] == [(kind, reason) for kind in "hfB"]
    x.clock("12:00:00")
    answers = [x.alfa.try_order(BUY, 100, "19.50"), x.alfa.replace(second, {38: 50}), x.alfa.cancel(second)]
    assert [answer.code for answer in answers] == ["suspended", "suspended", None]
    x.ops.command("resume-session")
    assert [m[625] or m[148] for m in listener.heard("hfB")] == [
        "continuous",
        "resumption-auction",
        "Session resumed",
    ]
    assert (phase(x, BOLSA), x.gama.depth(SELL), prices(x)) == ("suspended", at((100, "20.10")), before)


@pytest.fixture
def indexed(launch):
    return launch(listings=INDEX, ranges=NO_RANGES)


def fall_to(x, price):
    x.trade(100, price, BOLSA)
    x.trade(100, price)


def test_the_index_weighs_reference_prices_and_carries_on_from_its_close(indexed):
    x, listener = indexed, Listener(indexed, "IPC")
    assert x.gama.figure("3", "IPC") == 60_000
    x.trade(100, "102.00")
    x.trade(99, "150.00", BOLSA)
    x.trade(100, "11.00", "FUERA A")
    assert [m[270] for m in listener.heard("X")] == ["60900.00"]
    x.clock("09:00:00", TUESDAY)
    x.trade(100, "104.00", BOLSA)
    assert [x.gama.figure(kind, "IPC") for kind in "35"] == [61_500, 60_900]
    listener.mirror.check()


def test_falls_of_7_and_13_percent_each_halt_the_session_once(indexed):
    x, listener = indexed, Listener(indexed)
    fall_to(x, "93.01")
    assert phase(x) == "continuous"
    fall_to(x, "93.00")
    assert [m.code for m in listener.heard("hfB")] == ["circuit-breaker"] * 3
    for time, expected in [
        ("09:14:59", "suspended"),
        ("09:15:00", "resumption-auction"),
        ("09:17:00", "continuous"),
    ]:
        x.clock(time)
        assert phase(x, "FUERA A") == expected
    for price in ("99.00", "87.01"):
        fall_to(x, price)
        assert phase(x) == "continuous"
    fall_to(x, "87.00")
    assert phase(x) == "suspended"
    x.clock("09:34:00")
    fall_to(x, "80.01")
    assert phase(x) == "continuous"


@pytest.mark.parametrize("close", [99, 101, 103, 107])
def test_a_fall_of_exactly_7_percent_halts_whatever_the_previous_close(launch, close):
    x = launch(listings=f"symbol,kind,close,index_shares\n{AMX},share,97,1000\n", ranges=NO_RANGES)
    x.trade(100, close)
    x.clock("09:00:00", TUESDAY)
    x.trade(100, close * Decimal("0.93"))
    assert phase(x) == "suspended"


@pytest.mark.parametrize(("time", "expected"), [("14:24:59", "suspended"), ("14:25:00", "continuous")])
def test_no_halt_begins_from_14_25(indexed, time, expected):
    indexed.clock(time)
    indexed.trade(100, "82.00")
    assert phase(indexed) == expected


def test_an_opening_auction_can_trip_the_breaker(launch):
    x = launch(at=f"{DAY}T08:10:00", listings=INDEX)
    cross(x, 100, "90.00")
    x.clock("08:30:00")
    assert phase(x, BOLSA) == "suspended"


def test_a_fall_of_20_percent_ends_the_day_with_closing_prices_as_of_then(indexed):
    x, listener = indexed, Listener(indexed)
    x.clock("14:30:00")
    order = x.alfa.order(BUY, 100, "9.00", "FUERA A")
    x.trade(100, "90.00")
    fall_to(x, "80.00")
    assert (phase(x), x.alfa.last(order)[150], x.gama.figure("5")) == ("closed", "C", 85)
    assert listener.heard("B")[0][148] == "Session ended"
    x.clock("09:00:00", TUESDAY)
    assert (phase(x), x.gama.figure("5", "IPC")) == ("continuous", 50_250)
