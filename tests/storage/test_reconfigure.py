import pytest

from support.disk import assert_refused, image
from support.market import AMX, LISTINGS
from support.peer import BUY, SELL
from support.wire import at

WITHOUT_AMX = "".join(line for line in LISTINGS.splitlines(keepends=True) if not line.startswith(AMX))


@pytest.fixture(params=["killed", "stopped"])
def change(x, request):
    """Restarts with other settings, and again to show that the change is itself recovered."""

    def restart(**settings):
        x.configure(journal={"sync": "never"}, **settings)
        x.kill(with_snapshot=request.param == "stopped")
        before = image(x.start())
        x.kill(with_snapshot=request.param == "stopped")
        assert image(x.start()) == before

    return restart


def test_a_new_filter_tick_and_lot_bind_new_orders_and_leave_the_book(x, change):
    x.alfa.order(BUY, 500, "20.00")
    change(filters={"max_quantity": 100}, prices={"tick": 0.05, "lot": 10})
    terms = [(110, "20.00"), (10, "20.01"), (5, "20.00")]
    assert [x.alfa.try_order(BUY, *pair).code for pair in terms] == ["quantity-filter", "tick", "lot"]
    assert x.alfa.depth(BUY) == at((500, "20.00"))


def test_a_new_symbol_link_and_operator_can_trade(x, change):
    new = {"member": "GAMA"}
    change(listings=LISTINGS + "NUEVA A,share,7.00,,,,\n", links={"DELTA1": new}, operators={"delta-op": new})
    x.link("DELTA1").order(BUY, 100, "7.00", "NUEVA A")
    assert x.alfa.depth(BUY, "NUEVA A") == at((100, "7.00"))


def test_a_listed_symbol_keeps_its_prices_when_its_row_changes(x, change):
    x.trade(100, "20.10")
    change(listings=LISTINGS.replace("20.00,high", "30.00,other"))
    instrument = x.state.market.instruments[AMX]
    assert (instrument.listing.liquidity, instrument.figures.reference) == ("other", 201_000)


def test_a_dropped_symbol_takes_no_orders_and_its_old_ones_can_be_asked_about(x, change):
    fill = x.trade(100, "20.00")
    change(listings=WITHOUT_AMX)
    assert x.alfa.try_order(BUY, 100, "20.00").code == "unknown-symbol"
    assert [m.pick(39, 14) for m in x.alfa.ask("H", {11: fill[11], 55: AMX, 54: SELL})] == [("2", "100")]


def test_a_dropped_link_is_shut_out_and_returns_with_its_numbers(x, change):
    last = int(x.alfa.logout()[-1][34])
    change(links={"ALFA1": None})
    assert x.connect("ALFA1").logon().code == "credentials"
    change()
    assert x.alfa.seen[-1].pick(35, 34) == ("A", str(last + 1))


def test_a_dropped_operator_is_shut_out(x, change):
    change(operators={"alfa-op": None, "other-op": {"member": "ALFA"}})
    assert x.connect("ALFA1").logon().code == "credentials"


def test_a_crash_is_a_disconnection(launch):
    x = launch(links={"ALFA1": {"cancel_on_disconnect": True}})
    x.alfa.order(BUY, 100, "20.00")
    x.beta.order(BUY, 5, "19.00")
    x.kill()
    assert x.start().beta.depth(BUY) == at((5, "19.00"))


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"exchange": {"comp_id": "OTRA"}}, "the stored sessions are with BMV"),
        ({"links": {"ALFA2": {"member": "BETA"}}}, "link ALFA2 holds the messages of ALFA"),
        ({"links": {"ALFA1": None}}, "link ALFA1 has resting orders"),
        ({"links": {"ALFA1": {"role": "drop_copy"}}}, "link ALFA1 has resting orders"),
        ({"listings": WITHOUT_AMX}, "symbol AMX B has resting orders"),
        (
            {"listings": LISTINGS.replace("high,,", "high,100,")},
            "AMX B has resting orders off its new tick or lot",
        ),
        ({"prices": {"tick": 0.05}}, "AMX B has resting orders off its new tick or lot"),
    ],
)
def test_a_change_that_would_strand_something_is_refused_with_the_reason(x, settings, reason):
    x.alfa.order(BUY, 150, "20.01")
    x.stop()
    x.configure(**settings)
    assert_refused(x, "do not fit the data", reason)
    x.configure()
    assert x.start().alfa.depth(BUY) == at((150, "20.01"))
