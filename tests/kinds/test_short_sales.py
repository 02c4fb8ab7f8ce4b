import pytest

from support.kinds import AT_CLOSE, LONGEST, MIDPOINT, PASSIVE, codes, deal
from support.market import AMX
from support.peer import BUY, SELL, SHORT
from support.trading_day import TUESDAY, phase


def break_range(x, side=SELL, price="16.99", symbol=AMX):
    order = x.beta.order(side, 100, price, symbol)
    assert phase(x, symbol) == "suspended"
    x.ops.command("cancel-orders", order=order[37])
    x.ops.command("resume", symbol=symbol, scheme="continuous")


def test_the_member_must_be_enabled_and_the_symbol_eligible(launch):
    x = launch(listings="symbol,kind,close,short_sales\nAMX B,share,20,\nAMX A,share,20,no\n")
    tries = [(x.alfa, AMX), (x.beta, AMX), (x.alfa, "AMX A")]
    expected = [None, "short-sale", "short-sale"]
    assert [peer.try_order(SHORT, 100, "20.50", symbol).code for peer, symbol in tries] == expected
    assert [codes(deal(peer, 100, "20", symbol, sides=[BUY, SHORT]))[0] for peer, symbol in tries] == expected


@pytest.mark.parametrize(("capacity", "reported"), [(None, "P"), ("G", "P"), ("A", "A")])
def test_a_short_sale_is_for_own_account_unless_it_names_a_client(x, capacity, reported):
    sell = x.alfa.order(SHORT, 100, "20.00", tags={528: capacity})
    x.beta.order(BUY, 100, "20.00")
    assert x.alfa.last(sell).pick(150, 54, 528) == ("F", SHORT, reported)


def test_a_downward_suspension_bans_short_sales_of_every_type_for_the_day(x):
    resting = [x.alfa.order(SHORT, 100, "20.50", tags=tags) for tags in (LONGEST, PASSIVE, MIDPOINT)]
    resting.append(x.alfa.order(SHORT, 100, None, tags=AT_CLOSE))
    sale = x.alfa.order(SELL, 100, "20.50")
    break_range(x)
    assert {(x.alfa.last(order)[150], x.alfa.last(order).code) for order in resting} == {("4", "short-sale")}
    assert (
        x.alfa.try_order(SHORT, 100, "20.50").code == x.alfa.replace(sale, {54: SHORT}).code == "short-sale"
    )
    x.clock("09:00:00", TUESDAY)
    x.alfa.order(SHORT, 100, "20.50")


@pytest.mark.parametrize(
    ("symbol", "price", "low", "restriction"),
    [(AMX, "20.50", "16.99", "5"), (AMX, "20.50", "16.99", "6"), ("AAPL *", "5100", "3499", None)],
)
def test_market_making_warrant_hedges_and_the_sic_are_exempt(x, symbol, price, low, restriction):
    resting = x.alfa.order(SHORT, 100, price, symbol, {529: restriction})
    break_range(x, SELL, low, symbol)
    assert x.alfa.last(resting).pick(150, 529) == ("0", restriction)
    x.alfa.order(SHORT, 100, price, symbol, {529: restriction})


def test_an_upward_suspension_bans_nothing(x):
    break_range(x, BUY, "23.01")
    assert x.alfa.try_order(SHORT, 100, "20.50")[150] == "0"


def test_a_sale_becomes_a_short_sale_and_back_with_a_new_folio_each_time(x):
    sale = x.alfa.order(SELL, 100, "20.00")
    short = x.alfa.replace(sale, {54: SHORT})
    again = x.alfa.replace(short, {54: SELL})
    assert [m[54] for m in (sale, short, again)] == [SELL, SHORT, SELL]
    assert int(sale[198]) < int(short[198]) < int(again[198])
    assert x.beta.replace(x.beta.order(SELL, 100, "20.00"), {54: SHORT}).code == "short-sale"


@pytest.mark.parametrize(
    ("last", "refused", "least"), [("20.10", "20.09", "20.10"), ("19.90", "19.90", "19.91")]
)
def test_the_optional_uptick_rule(launch, last, refused, least):
    x = launch(orders={"uptick": True})
    x.trade(100, last)
    assert [x.alfa.try_order(SHORT, 100, price).code for price in (refused, least)] == ["short-sale", None]
