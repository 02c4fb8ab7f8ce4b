"""Every type and condition of order, from the client's words to the exchange and back."""

from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from remate.client import BadValue, PrivateExchange, Refused
from support.market import AMX


@pytest.fixture(scope="module")
def exchange():
    with PrivateExchange() as exchange:
        exchange.counterparty.order("buy", 100_000, AMX, "19.90")
        exchange.counterparty.order("sell", 100_000, AMX, "20.10")
        yield exchange


@pytest.fixture
def me(exchange):
    yield exchange.client()
    exchange.client().cancel_all()


def as_staff_see(exchange, order):
    return next(
        row for row in exchange.staff("show", what="orders")["orders"] if row["order"] == int(order.id)
    )


@pytest.mark.parametrize(
    ("price", "terms"),
    [
        ("20.05", {}),
        ("20.05", {"show": 500}),
        ("20.05", {"until": date(2026, 12, 23)}),
        ("20.05", {"until": datetime(2026, 12, 21, 18, 30, tzinfo=UTC)}),
        *(("20.50", {"short": why}) for why in ("own", "client", "market-maker", "warrant-hedge")),
        (None, {"type": "midpoint"}),
        ("19.95", {"type": "midpoint"}),
        (None, {"type": "at-close"}),
        (None, {"type": "day-vwap"}),
        ("20.00", {"type": "best-active"}),
        ("20.00", {"type": "best-passive"}),
        ("19.95", {"type": "best-opposite", "offset": 3}),
    ],
    ids=str,
)
def test_an_order_rests_as_stated_and_keeps_its_folio_when_it_shrinks(exchange, me, price, terms):
    order = me.order("sell", 2000, AMX, price, **terms)
    before = as_staff_see(exchange, order)
    smaller = me.replace(order, quantity=1500)
    assert as_staff_see(exchange, order) == before | {"quantity": 1500, "client_id": smaller.client_id}
    for each in (order, smaller, me.status(smaller)):
        assert {name: getattr(each, name) for name in terms} == terms
        assert (each.side, each.price) == ("sell", price and Decimal(price))
    assert me.cancel(smaller).status == "cancelled"


@pytest.mark.parametrize(
    ("kind", "price", "reported"),
    [
        ("market", None, None),
        ("protected", "20.20", "20.20"),
        ("protected", None, "20.70"),
        ("market-to-limit", None, "20.10"),
    ],
)
def test_a_market_order_takes_the_offer(me, kind, price, reported):
    order = me.order("buy", 10, AMX, price, type=kind)
    assert (order.type, order.status, order.average_price) == (kind, "filled", Decimal("20.10"))
    assert order.price == (reported and Decimal(reported))


def test_a_replace_keeps_the_terms_that_reports_do_not_give_back(exchange, me):
    resting = me.order("sell", 200, AMX, "20.00", tif="gtc", self_trade_id="desk")
    folio = as_staff_see(exchange, resting)["folio"]
    resting = me.replace(resting, quantity=100)
    assert (as_staff_see(exchange, resting)["folio"], resting.until > date(2026, 12, 21)) == (folio, True)
    incoming = me.order("buy", 100, AMX, "20.00", self_trade_id="desk", self_trade_cancels="resting")
    assert (incoming.status, me.status(resting).status) == ("open", "cancelled")
    assert me.cancel_all(AMX) == 1
    with pytest.raises(Refused, match="unknown-symbol"):
        me.cancel_all("NADA")


def test_a_cross_and_a_block_between_members_trade(exchange, me):
    buy, sell = me.cross(100, "WALMEX *", "50.00", buyer="7", seller="8")
    assert [(o.account, o.status) for o in (buy, sell)] == [("7", "filled"), ("8", "filled")]
    with pytest.raises(Refused, match="block: "):
        me.cross(100, "WALMEX *", "50.00", kind="block")
    proposal = me.block("buy", 300_000, "WALMEX *", "50.00", "BETA")
    assert proposal.status == "open"
    assert exchange.counterparty.block("sell", 300_000, "WALMEX *", "50.00", "ALFA").status == "filled"
    assert me.status(proposal).filled == 300_000


def test_an_exception_trade_averages_its_own_period(exchange, me):
    etf, at = "NAFTRAC ISHRS", datetime.fromisoformat
    me.order("buy", 100, etf, 60)
    exchange.counterparty.order("sell", 100, etf, 60)
    with pytest.raises(Refused, match="no trade"):
        me.cross(100, etf, 60, kind="exception-vwap", period=(at("2026-12-21T08:30"), at("2026-12-21T08:59")))
    period = (at("2026-12-21T08:30"), at("2026-12-21T09:00"))
    assert me.cross(100, etf, 60, kind="exception-vwap", period=period)[0].status == "filled"


@pytest.mark.parametrize(
    "terms",
    [
        {"type": "stop"},
        {"type": "market"},
        {"short": "own"},
        {"tif": "ioc", "until": date(2026, 12, 23)},
        {"until": "12:00"},
        {"type": "at-close", "tif": "ioc"},
        {"self_trade_cancels": "both"},
    ],
    ids=str,
)
def test_terms_that_would_be_misread_are_never_sent(me, terms):
    before = me.numbers
    with pytest.raises(BadValue):
        me.order("buy", 1, AMX, 20, **terms)
    assert me.numbers == before
