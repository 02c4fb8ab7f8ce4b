"""Trades that members bring on a NewOrderCross."""

from decimal import Decimal

import pytest

from support.after import ASK, claim
from support.kinds import ETF, codes, deal, quote
from support.market import AMX
from support.peer import BUY, SELL
from support.trading_day import TUESDAY, Listener, phase, static_limits
from support.wire import at

NEW = "NUEVA A"


def outcome(peer, *terms, **more):
    """The code that both legs are refused with, or None."""
    (code,) = set(codes(deal(peer, *terms, **more)))
    return code


def block(peer, side, other, quantity=500_000, price="20.00"):
    return deal(peer, quantity, price, tags={9002: "block", 9004: other}, sides=[side])[0]


def list_new(x):
    x.ops.command("list-symbol", symbol=NEW, kind="share", close="10.00", agent="ALFA")


def test_a_cross_passes_orders_at_its_own_price_and_sets_the_price(x):
    quote(x, "20.05", "20.10")
    buy, sell = deal(x.alfa, 300, "20.05")
    assert x.alfa.fills(buy) == x.alfa.fills(sell) == at((300, "20.05"))
    assert x.alfa.last(buy).pick(527, 548, 58) == x.alfa.last(sell).pick(527, 548, 58)
    assert x.gama.figure("4") == x.gama.figure("9") == Decimal("20.05")


@pytest.mark.parametrize(("quantity", "crossed"), [(400, at((150, "20.20"))), (250, [])])
def test_a_cross_first_fills_better_orders_hidden_volume_too(x, quantity, crossed):
    x.beta.order(SELL, 250, "20.10", tags={111: 200})
    buy, sell = deal(x.alfa, quantity, "20.20")
    assert x.alfa.fills(buy) == at((200, "20.10"), (50, "20.10")) + crossed
    assert (x.alfa.fills(sell), x.alfa.last(sell)[150]) == (crossed, "4")


def test_a_cross_is_inside_both_ranges_and_at_most_half_the_average_volume(launch):
    x = launch(listings="symbol,kind,close,liquidity,avg_volume\nAMX B,share,20,high,1000\n")
    tries = [(100, "21.01"), (100, "18.99"), (501, "20.00"), (100, "20.001"), (500, "21.00")]
    assert [outcome(x.alfa, *terms) for terms in tries] == ["range", "range", "cross-size", "tick", None]
    assert phase(x) == "continuous"


def test_a_block_has_a_least_amount_and_a_band_and_leaves_book_and_price_alone(x):
    quote(x)
    listener = Listener(x)
    tries = [(499_999, "20.00"), (500_000, "20.41"), (600_000, "19.59"), (500_000, "20.40")]
    assert [outcome(x.alfa, *terms, tags={9002: "block"}) for terms in tries] == ["block"] * 3 + [None]
    listener.heard("X")
    assert [(e[271], e[270], e[58]) for e in listener.mirror.trades] == [("500000", "20.40", "block")]
    assert (x.gama.snapshot("4789").entries(269), x.gama.depth(SELL)) == ([], at((100, "20.10")))


def test_a_block_between_two_members_waits_for_the_same_terms_from_the_other(x):
    beta, gama, listener = x.beta, x.gama, Listener(x)
    buy = block(x.alfa, BUY, "BETA")
    assert ([m[35] for m in beta.sync()], gama.sync(), listener.heard("XB")) == (["B"], [], [])
    block(gama, SELL, "ALFA")
    block(beta, SELL, "ALFA", quantity=500_001)
    block(beta, SELL, "ALFA", price="20.01")
    assert x.alfa.fills(buy) == []
    sell = block(beta, SELL, "ALFA")
    assert x.alfa.fills(buy) == beta.fills(sell) == at((500_000, "20.00"))


def test_a_proposed_block_can_be_cancelled_but_not_changed_and_ends_with_the_session(x):
    buy = block(x.alfa, BUY, "BETA")
    change = x.alfa.order_fields(BUY, 600_000, "20.00", tags={41: buy[11]})
    assert (x.alfa.ask("G", change)[0].code, x.alfa.cancel(buy)[150]) == ("mismatch", "4")
    sell = block(x.beta, SELL, "ALFA")
    x.clock("15:00:00")
    assert x.beta.last(sell).pick(150, 14) == ("C", "0")


@pytest.mark.parametrize(
    ("tags", "highest"),
    [
        ({9002: "exception-vwap"}, "61.105"),
        ({9002: "exception-average"}, "61.61"),
        ({9002: "exception-vwap", 9005: "20261221-15:05:00"}, "62.62"),
        ({9002: "exception-average", 9006: "20261221-15:05:00"}, "60.60"),
    ],
)
def test_an_exception_trade_is_within_one_percent_of_its_periods_average(x, tags, highest):
    x.trade(300, "60.00", ETF)
    x.clock("09:10:00")
    x.trade(100, "62.00", ETF)
    prices = (Decimal(highest) + Decimal("0.0001"), highest)
    assert [outcome(x.alfa, 1000, price, ETF, tags) for price in prices] == ["exception", None]
    assert (x.gama.figure("7", ETF), x.gama.figure("9", ETF)) == (Decimal(62), Decimal("60.5"))


@pytest.mark.parametrize(
    ("symbol", "period"),
    [
        (AMX, {}),
        (ETF, {9006: "20261221-14:00:00"}),
        (ETF, {9006: "20261221-15:00:01"}),
        (ETF, {9005: "99991231-23:59:60"}),
        (ETF, {9006: "00010101-00:00:00"}),
        (ETF, {9006: "19700101-00:00:00"}),
        (ETF, {9005: "noon"}),
    ],
)
def test_an_exception_trade_needs_an_etf_and_a_past_period_with_trades(x, symbol, period):
    x.trade(100, "20.00", symbol)
    assert outcome(x.alfa, 100, "20.00", symbol, {9002: "exception-vwap"} | period) == "exception"


def test_an_exception_trade_is_limited_in_amount_and_published_even_after_the_close(launch):
    x = launch(filters={"max_amount": 60_000})
    x.trade(100, "60.00", ETF)
    x.clock("15:03:00")
    listener, tags = Listener(x, ETF), {9002: "exception-vwap"}
    assert [outcome(x.alfa, n, "60.00", ETF, tags) for n in (1001, 1000)] == ["amount-filter", None]
    listener.heard("X")
    assert [(e[271], e[270], e[58]) for e in listener.mirror.trades] == [("1000", "60.00", "exception-vwap")]


def test_the_opening_auction_takes_no_cross_but_a_members_own_orders_may_meet(x):
    x.clock("08:10:00", TUESDAY)
    assert outcome(x.alfa, 100, "20.00") == "phase"
    buy, _ = (x.alfa.order(side, 100, "20.00") for side in (BUY, SELL))
    x.clock("08:30:00", TUESDAY)
    assert x.alfa.fills(buy) == at((100, "20.00"))


def test_registrations_use_up_the_members_authorization(x):
    tags = {9002: "registration"}
    assert outcome(x.alfa, 100, "35.00", tags=tags) == "authorization"
    x.ops.command("authorize-registration", symbol=AMX, member="ALFA", quantity=300, reference="153/2026")
    tries = [(x.beta, 100), (x.alfa, 200), (x.alfa, 101), (x.alfa, 100)]
    assert [outcome(peer, n, "35.00", tags=tags) for peer, n in tries] == ["authorization", None] * 2
    assert (phase(x), x.gama.figure("7")) == ("continuous", None)


@pytest.mark.parametrize("kind", ["placement", "listing"])
def test_the_agents_offering_opens_the_symbol_by_auction_at_its_price(x, kind):
    list_new(x)
    tries = [outcome(peer, 50_000_000, "12.00", NEW, {9002: kind}) for peer in (x.beta, x.alfa, x.alfa)]
    assert tries == ["authorization", None, "authorization"]
    assert (phase(x, NEW), static_limits(x, NEW)) == ("auction", ("10.20", "13.80"))
    buy, _ = x.beta.order(BUY, 100, "12.50", NEW), x.gama.order(SELL, 100, "11.50", NEW)
    x.clock("09:02:00")
    assert (x.beta.fills(buy), phase(x, NEW)) == (at((100, "12.00")), "continuous")


def test_a_symbol_with_an_agent_takes_no_order_before_its_placement(x):
    list_new(x)
    assert (x.beta.try_order(BUY, 100, "10.00", NEW).code, phase(x, NEW)) == ("phase", "closed")


def test_only_staff_can_undo_a_placement(x):
    list_new(x)
    buy, _ = deal(x.alfa, 1000, "12.00", NEW, {9002: "placement"})
    fill = x.alfa.last(buy)
    assert x.alfa.ask("F", {11: "undo", 41: buy[11], 55: NEW, 54: BUY, 60: fill[60]})[0].code == "too-late"
    assert (claim(x.alfa, ASK, fill).code, x.gama.figure("2", NEW)) == ("confirmed", 12)
    assert x.ops.command("decide-claim", claim=1, decision="cancel")["cancelled"] == 1


def test_a_new_member_of_the_index_joins_it_with_no_jump(launch):
    x = launch(listings="symbol,kind,close,index_shares\nAMX B,share,20,1000\n")
    x.ops.command("list-symbol", symbol=NEW, kind="share", close="10.00", index_shares=5000, agent="ALFA")
    assert x.gama.figure("3", "IPC") == 60_000


def test_an_overallotment_is_the_agents_at_the_placement_price_up_to_fifteen_percent(x):
    x.ops.command("name-agent", symbol=AMX, member="ALFA")
    tags = {9002: "overallotment"}
    assert outcome(x.alfa, 100, "19.00", tags=tags) == "authorization"
    deal(x.alfa, 1000, "19.00", tags={9002: "placement"})
    x.clock("09:02:00")
    x.trade(100, "19.50")
    assert outcome(x.beta, 100, "19.00", tags=tags) == "authorization"
    tries = [(100, "19.50"), (100, "19.00"), (51, "19.00"), (50, "19.00")]
    assert [outcome(x.alfa, *terms, tags=tags) for terms in tries] == ["overallotment", None] * 2
    assert x.ops.command("show", what="symbols", symbol=AMX)["reference"] == "19.50"


@pytest.mark.parametrize("with_snapshot", [False, True])
def test_the_largest_placement_and_its_overallotment_survive_a_restart(x, with_snapshot):
    list_new(x)
    assert outcome(x.alfa, 10**11, 10**9, NEW, {9002: "placement"}) is None
    x.kill(with_snapshot)
    x.start()
    assert outcome(x.alfa, 15 * 10**9, 10**9, NEW, {9002: "overallotment"}) is None
