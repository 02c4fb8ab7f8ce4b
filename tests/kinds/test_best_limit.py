import sys

import pytest

from support.kinds import ACTIVE, PASSIVE, ask_status, opposite, quote
from support.market import AMX
from support.peer import BUY, SELL
from support.trading_day import phase
from support.wire import at


def shown(x, order):
    return ask_status(x.alfa, order)[839]


@pytest.mark.parametrize("tags", [ACTIVE, PASSIVE])
def test_it_follows_the_best_unpegged_price_up_to_its_limit_with_no_report(x, tags):
    peg = x.alfa.order(BUY, 10, "19.95", tags=tags)
    prices, bids = [shown(x, peg)], []
    for price in ("19.90", "19.93", "19.99"):
        bids.append(x.beta.order(BUY, 100, price))
        prices.append(shown(x, peg))
    for bid in reversed(bids):
        x.beta.cancel(bid)
        prices.append(shown(x, peg))
    assert prices == ["19.95", "19.90", "19.93", "19.95", "19.93", "19.90", "19.95"]
    assert {m.pick(150, 198, 44) for m in x.alfa.reports(peg)[1:]} == {("I", peg[198], "19.95")}


def test_each_move_takes_a_new_place_and_pegs_keep_their_order(x):
    quote(x)
    first, second = (x.alfa.order(BUY, 10, limit, tags=PASSIVE) for limit in ("20.00", "20.05"))
    leader, later = x.beta.order(BUY, 10, "19.95"), x.beta.order(BUY, 10, "19.95")
    x.gama.order(SELL, 25, "19.95")
    assert [x.alfa.last(first)[14], x.alfa.last(second)[14]] == ["10", "5"]
    assert [x.beta.last(leader)[14], x.beta.last(later)[14]] == ["10", "0"]


def test_an_active_order_takes_within_its_limit_on_arrival_and_later(x):
    quote(x, ask="20.00")
    peg = x.alfa.order(BUY, 300, "20.05", tags=ACTIVE)
    x.beta.order(SELL, 50, "20.06")
    x.beta.order(SELL, 50, "20.05")
    assert (x.alfa.fills(peg), shown(x, peg)) == (at((100, "20.00"), (50, "20.05")), "19.90")


def test_a_passive_order_stays_a_tick_short_and_trades_only_at_its_shown_price(x):
    x.beta.order(SELL, 100, "20.00")
    peg = x.alfa.order(BUY, 300, "20.50", tags=PASSIVE)
    assert (x.alfa.fills(peg), shown(x, peg)) == ([], "19.99")
    x.beta.order(SELL, 100, "19.50")
    assert x.alfa.fills(peg) == at((100, "19.99"))


@pytest.mark.parametrize(
    ("side", "other", "ticks", "limit", "prices", "expected"),
    [
        (BUY, SELL, -2, "20.09", ["20.20", "20.10"], ["20.09", "20.08"]),
        (SELL, BUY, 3, "19.91", ["19.80", "19.90"], ["19.91", "19.93"]),
    ],
)
def test_a_passive_opposite_order_keeps_its_distance(x, side, other, ticks, limit, prices, expected):
    peg = x.alfa.order(side, 10, limit, tags=opposite(ticks))
    assert peg.pick(211, 836) == (str(ticks), "2")
    assert [x.beta.order(other, 100, price) and shown(x, peg) for price in prices] == expected


def test_an_offset_counts_ticks_across_the_change_of_tick(launch):
    x = launch(listings="symbol,kind,close\nAMX B,share,1.00\n")
    x.beta.order(SELL, 100, "1.02")
    assert shown(x, x.alfa.order(BUY, 100, "1.05", tags=opposite(-4))) == "0.998"


def test_one_that_has_no_price_left_to_show_at_is_cancelled(x):
    x.ops.command("set-range", symbol="HOMEX *", static=0, dynamic=0, until="2026-12-21T10:00:00")
    x.beta.order(SELL, 100, "0.05", "HOMEX *")
    peg = x.alfa.order(BUY, 100, "0.50", "HOMEX *", opposite(-100))
    assert (x.alfa.last(peg)[150], x.alfa.last(peg).code) == ("4", "best-limit")


def test_it_shows_no_further_than_the_range_and_starts_no_auction(x):
    peg = x.alfa.order(BUY, 10, "30.00", tags=ACTIVE)
    assert (shown(x, peg), phase(x)) == ("21.00", "continuous")


@pytest.mark.parametrize("with_snapshot", [None, False, True])
def test_it_retreats_when_time_alone_moves_the_range(x, with_snapshot):
    x.trade(100, "21.00")
    x.clock("09:03:00")
    x.trade(100, "20.00")
    peg = x.alfa.order(BUY, 10, "30.00", tags=PASSIVE)
    assert shown(x, peg) == "21.53"
    if with_snapshot is not None:
        x.kill(with_snapshot)
        x.start()
    x.clock("09:06:00")
    assert shown(x, peg) == "21.00"
    x.beta.order(SELL, 10, "20.00")
    assert (x.alfa.fills(peg), phase(x)) == (at((10, "21.00")), "continuous")


def test_in_an_auction_it_stays_at_its_last_price_and_then_follows_again(x):
    quote(x)
    peg = x.alfa.order(BUY, 10, "20.05", tags=PASSIVE)
    x.ops.command("call-auction", symbol=AMX)
    x.beta.order(BUY, 100, "20.00")
    assert shown(x, peg) == "19.90"
    x.clock("09:31:00")
    assert shown(x, peg) == "20.00"


def test_a_smaller_quantity_keeps_the_folio_and_a_new_limit_does_not(x):
    quote(x)
    peg = x.alfa.order(BUY, 100, "20.00", tags=PASSIVE | {111: 40})
    smaller = x.alfa.replace(peg, {38: 30})
    assert (smaller[198], x.alfa.depth(BUY)) == (peg[198], at((130, "19.90")))
    lower = x.alfa.replace(smaller, {44: "19.80"})
    assert (lower[198] != peg[198], shown(x, lower)) == (True, "19.80")


def cost_of_a_better_bid(x, bystanders):
    """How many orders took a new place, and how many calls the interpreter made in the engine."""
    quote(x)
    for n in range(bystanders):
        x.alfa.order(BUY, 10, f"{19.85 - n % 50 / 100:.2f}", tags=(ACTIVE, PASSIVE, opposite(-1), {})[n % 4])
    for tags in (ACTIVE, PASSIVE, PASSIVE):
        x.alfa.order(BUY, 10, "20.00", tags=tags)
    places, calls = {order: order.place for order in x.state.market.instruments[AMX].orders()}, []
    sys.setprofile(lambda frame, event, _: calls.append("/engine/" in frame.f_code.co_filename))
    try:
        x.beta.order(BUY, 100, "19.95")
    finally:
        sys.setprofile(None)
    return sum(order.place != place for order, place in places.items()), sum(calls)


def test_a_change_of_best_price_costs_work_only_for_the_orders_that_move(launch):
    few, many = cost_of_a_better_bid(launch(), 4), cost_of_a_better_bid(launch(), 200)
    assert few[0] == 3
    assert many == few
