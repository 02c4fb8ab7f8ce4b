"""Clearing follows the market through its days, its corrections and its restarts."""

import pytest

from remate.engine.times import parse_time
from remate.gateway.clearing.keeper import SLICE
from support.disk import assert_refused, image, wait_until
from support.futures import BOLSA, EXPIRY, LISTINGS, MARCH
from support.house import (
    ANA,
    TUESDAY,
    WEDNESDAY,
    collateral,
    deal,
    miss_a_call,
    pay_by_hand,
    positions,
    settle_at,
)
from support.market import DAY
from support.peer import BUY, SELL
from support.process import ProcessExchange
from support.staff import refusal

MANY = 2 * SLICE + 10


def variation(x, account=ANA):
    return x.ops.command("show", account=account)["statement"]["variation"]


def open_many_accounts(x):
    x.beta.order(SELL, MANY, "40.00", MARCH)
    alfa = x.alfa
    alfa.write(
        b"".join(alfa.encode("D", alfa.order_fields(BUY, 1, 40, MARCH, {1: f"c{n}"})) for n in range(MANY))
    )
    alfa.sync()


def test_a_running_clock_settles_one_slice_a_round_and_a_restart_finishes_the_run(x):
    def stated():
        return sum(bool(account.statement) for account in x.state.keeper.clearing.state.accounts.values())

    open_many_accounts(x)
    x.clock("15:29:59")
    for rounds in (1, 2):
        for _ in range(2):
            x.venue.advance(parse_time(f"{DAY}T15:30:00"))
        x.commit()
        assert stated() == rounds * SLICE
    x.stop()
    snapshotted = image(x.start())
    assert stated() == MANY + 1
    x.kill()
    for path in (x.data / "snapshots").iterdir():
        path.unlink()
    assert image(x.start()) == snapshotted


def test_a_process_goes_on_from_slice_to_slice_unprompted(x):
    class Running(ProcessExchange):
        def flags(self):
            return super().flags()[:-2]

    open_many_accounts(x)
    x.stop()
    running = Running(x.folder, f"{DAY}T15:29:59.9", LISTINGS).start()
    try:
        ops = running.connect("OPS1")
        ops.logon({141: "Y"})
        wait_until(lambda: ops.command("show", account=f"ALFA/c{MANY - 1}")["statement"])
    finally:
        running.kill()
    assert x.start().state.keeper.clearing.state.run is None


def test_days_that_pass_while_the_exchange_is_down_are_settled_in_order(x):
    pay_by_hand(x)
    deal(x.alfa, x.beta, 1000, "40.00", "ana")
    x.kill()
    x.at = f"{WEDNESDAY}T09:00:00"
    x.start()
    assert x.ops.command("show", what="clearing-members")["settled"] == TUESDAY
    case = x.ops.command("show", case=1)
    assert (case["defaulter"], case["reported"], case["opened"]) == (
        ANA,
        f"{DAY}T15:30:00",
        f"{TUESDAY}T10:00:00",
    )


def test_a_cancelled_trade_is_unwound_and_its_variation_comes_back(x, restart):
    fill = deal(x.alfa, x.beta, 10, "40.00", "ana")
    settle_at(x, "41.00", DAY)
    assert variation(x) == "1000.00"
    x.clock("09:00:00", TUESDAY)
    x.ops.command("cancel-trade", trade=fill[527], reason="system-failure")
    restart(x)
    assert positions(x.alfa) == {}
    settle_at(x, "45.00", TUESDAY)
    assert variation(x) == "-1000.00"


@pytest.mark.parametrize("time", ["15:10:00", "15:40:00"])
def test_a_corrected_price_is_settled_once_whether_before_or_after_the_end_of_day(x, restart, time):
    deal(x.alfa, x.beta, 10, "40.00", "ana")
    settle_at(x, "41.00", DAY)
    x.clock(time, TUESDAY)
    answer = x.ops.command("correct-settlement", symbol=MARCH, price="43.00")
    assert answer["settled_again"] == (time > "15:30")
    restart(x)
    x.clock("16:00:00", TUESDAY)
    assert variation(x) == "2000.00"


def test_cancelling_the_trade_that_made_the_price_settles_the_day_again(x):
    deal(x.alfa, x.beta, 10, "40.00", "ana")
    x.clock("14:57:00")
    wrong = deal(x.beta, x.gama, 1, "50.00")
    settle_at(x, "42.00", DAY)
    assert variation(x) == "6000.00"
    x.ops.command("cancel-trade", trade=wrong[527], reason="system-failure")
    assert variation(x) == "2000.00"


def test_shares_move_against_payment_on_the_business_day_after_expiry(x, restart):
    x.clock("09:00:00", EXPIRY)
    pay_by_hand(x)
    fill = deal(x.alfa, x.beta, 10, "39.00", "ana")
    x.clock("12:59:59", "2027-03-22")
    restart(x)
    assert positions(x.alfa) == {("ana", MARCH): 10}
    x.clock("13:00:00", "2027-03-22")
    account = x.ops.command("show", account=ANA)
    assert (account["shares"], account["cash"], account["positions"]) == ({BOLSA: 1000}, "21000.00", [])
    assert refusal(x, "cancel-trade", trade=fill[527], reason="system-failure").startswith("delivered")


@pytest.mark.parametrize(
    ("action", "contracts", "size", "price"),
    [
        ({"kind": "split", "held": 1, "new": 2}, 20, 100, "20.00"),
        ({"kind": "stock-dividend", "held": 4, "new": 1}, 10, 125, "32.00"),
        ({"kind": "subscription", "held": 1, "new": 1, "price": 24}, 10, 125, "32.00"),
        ({"kind": "refund", "price": 4}, 10, 100, "36.00"),
    ],
)
def test_a_corporate_action_adjusts_contracts_or_size_and_moves_no_money(
    x, restart, action, contracts, size, price
):
    deal(x.alfa, x.beta, 10, "40.00", "ana")
    x.ops.command("corporate-action", symbol=BOLSA, ex_date=TUESDAY, **action)
    settle_at(x, "40.00", DAY)
    settle_at(x, price, TUESDAY)
    restart(x)
    assert (positions(x.alfa), variation(x)) == ({("ana", MARCH): contracts}, "0.00")
    assert x.state.market.instruments[MARCH].size == size


def test_a_contract_that_would_hold_no_shares_ends_in_cash(x):
    deal(x.alfa, x.beta, 10, "40.00", "ana")
    x.ops.command("deposit", holder=ANA, symbol=BOLSA, shares=3000)
    x.ops.command("corporate-action", symbol=BOLSA, ex_date=TUESDAY, kind="reverse-split", held=1000, new=1)
    settle_at(x, "40.00", DAY)
    x.clock("09:00:00", TUESDAY)
    assert x.alfa.try_order(BUY, 1, "100.00", MARCH).code == "phase"
    x.clock("16:00:00", WEDNESDAY)
    assert positions(x.alfa) == {}
    assert collateral(x.alfa, "ana").pick(922, 900) == ("0.00", "90000.00")


def test_a_member_that_staff_add_clears_for_itself(x):
    x.ops.command("add-member", member="NUEVO")
    [member] = x.ops.command("show", what="clearing-members", member="NUEVO")["clearing_members"]
    assert member["automatic_payments"]


def with_settings(x, text, **tables):
    x.stop()
    x.configure(LISTINGS, **tables)
    with (x.folder / "exchange.toml").open("a") as file:
        file.write(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[[trading_firms]]\nid = "ALFA"\nclearing_member = "SLX"', "SLX is not a clearing member"),
        ('[[trading_firms]]\nid = "ALFAA"', "did you mean ALFA?"),
        ('[[accounts]]\nname = "ana"\nfirm = "NADIE"', "NADIE is not a trading firm"),
        ("[clearing]\nmargin_percent = 101", "margin_percent is 101"),
        ('[[members]]\nid = "CLEARING.HOUSE"', "the clearing house's name"),
    ],
)
def test_a_set_up_that_cannot_stand_stops_the_start(x, text, words):
    with_settings(x, text)
    assert_refused(x, "exchange.toml", words)


def test_what_staff_amended_outlives_a_change_elsewhere_in_the_settings(x):
    entry = '[[commissioners]]\nid = "vega"'
    with_settings(x, entry)
    x.start().ops.command("enrol-commissioner", commissioner="vega", eligible="no")
    with_settings(x, entry, clearing={"margin_percent": 20})
    shown = x.start().ops.command("show", what="clearing-members")
    assert shown["commissioners"] == [{"commissioner": "vega", "eligible": False}]


def test_paying_a_missed_call_cures_its_case(x):
    miss_a_call(x)
    x.ops.command("deposit", holder=ANA, amount=85_000)
    assert x.ops.command("show", case=1)["stage"] == "cured"
