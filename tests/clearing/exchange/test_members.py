"""What a member sees of clearing."""

import pytest

from support.futures import BOLSA, JUNE, LISTINGS, MARCH
from support.house import (
    ANA,
    TUESDAY,
    ask,
    ask_positions,
    collateral,
    deal,
    news,
    pay_by_hand,
    positions,
    settle_at,
)
from support.market import DAY
from support.peer import BUY, SELL, new_id
from support.quickfix import assert_valid


def test_positions_follow_the_account_of_the_order_with_no_set_up(x, restart):
    deal(x.alfa, x.beta, 10, "40.00", "ana")
    deal(x.alfa, x.beta, 3, "41.00", symbol=JUNE)
    deal(x.beta, x.alfa, 4, "40.00", other="ana")
    restart(x)
    assert positions(x.alfa, "ana") == {("ana", MARCH): 6}
    assert positions(x.alfa, "ALFA") == {("ALFA", JUNE): 3}
    assert positions(x.alfa) == {("ana", MARCH): 6, ("ALFA", JUNE): 3}
    assert positions(x.beta) == {("BETA", MARCH): -6, ("BETA", JUNE): -3}
    assert [report[55] for report in ask_positions(x.beta, tags={55: JUNE})[1:]] == [JUNE]
    shown = x.ops.command("show", what="positions", symbol=MARCH)
    assert (shown["total"], shown["series"][0]["open_interest"]) == (2, 6)


@pytest.mark.parametrize(
    ("account", "tags", "answer"),
    [
        ("ana", {}, ("2", "0", None)),
        (ANA, {}, ("3", "2", "not-yours")),
        ("ALFA/nobody", {}, ("3", "2", "not-yours")),
        (None, {724: 1}, ("4", "2", "unsupported")),
        (None, {263: 1}, ("4", "2", "unsupported")),
        (None, {55: "BOL XX"}, ("1", "2", "unknown-symbol")),
    ],
)
def test_a_member_reads_only_its_own_positions(x, account, tags, answer):
    deal(x.alfa, x.beta, 10, "40.00", "ana")
    [ack] = ask_positions(x.beta, account, tags)
    assert (*ack.pick(728, 729), ack.code) == answer


def test_a_clearing_member_reads_the_accounts_that_it_clears(x):
    pay_by_hand(x, firm="GAMA")
    deal(x.alfa, x.beta, 10, "40.00", "ana")
    assert positions(x.gama, ANA) == {(ANA, MARCH): 10}
    assert collateral(x.gama, ANA)[900] == "60000.00"
    assert [answer.pick(35, 945, 946) for answer in ask(x.beta, "BB", {909: new_id(), 1: ANA})] == [
        ("BG", "4", "9")
    ]


def test_the_day_ends_with_a_statement_and_a_call_that_a_deposit_meets(x, restart):
    pay_by_hand(x)
    copy = x.link("ALFA9")
    deal(x.alfa, x.beta, 100, "40.00", "ana")
    settle_at(x, "39.00", DAY)
    # 10,000 is lost, and the margin is 15% of 390,000.
    call = f"{ANA} must pay 8500.00 of collateral by {TUESDAY}T10:00:00 (MexDer IV.3)"
    assert news(x.alfa, "Call for payment") == news(copy, "Call for payment") == [call]
    assert news(x.beta, "Call for payment") == []
    position, money = [message for message in copy.seen if message[35] in ("AP", "BA")]
    assert_valid(position.raw)
    assert_valid(money.raw)
    assert position.pick(1, 715, 716, 704, 705, 730, 708) == (
        "ana",
        "20261221",
        "RTH",
        "100",
        "0",
        "39.00",
        "-10000.00",
    )
    assert money.pick(899, 900, 901, 921, 922) == ("-8500.00", "50000.00", "8500.00", "0.00", "50000.00")
    restart(x)
    assert [row["amount"] for row in x.ops.command("show", what="calls", member="SLT")["calls"]] == [
        "8500.00"
    ]
    x.ops.command("deposit", holder=ANA, symbol="AMX B", shares=1000)
    assert collateral(x.alfa, "ana").pick(899, 901) == ("6500.00", "0.00")
    assert collateral(x.alfa, "ana", {716: "RTH"})[901] == "8500.00"
    x.clock("10:00:00", TUESDAY)
    assert x.ops.command("show", what="cases")["total"] == 0


def test_the_position_limit_counts_resting_orders_replaces_and_crosses(x, restart):
    x.stop()
    x.configure(LISTINGS, clearing={"position_limit": 10})
    x.start()
    ana = {1: "ana"}
    deal(x.alfa, x.beta, 3, "40.00", "ana")
    resting = x.link("ALFA2").order(BUY, 5, "39.00", JUNE, ana)
    restart(x)
    other = x.link("ALFA2")
    assert x.alfa.try_order(BUY, 3, "39.00", MARCH, ana).code == "position-limit"
    assert other.replace(resting, {38: 8}).code == "position-limit"
    resting = other.replace(resting, {38: 7})
    assert resting[150] == "5"
    legs = [(54, BUY), (11, new_id()), (1, "ana"), (38, 1), (54, SELL), (11, new_id()), (38, 1)]
    cross = [
        (548, new_id()),
        (549, 1),
        (550, 0),
        (552, 2),
        *legs,
        (55, MARCH),
        (60, "20261221-15:00:00"),
        (40, 2),
        (44, 40),
    ]
    assert [report.code for report in x.alfa.ask("s", cross)] == ["position-limit"] * 2
    x.gama.order(SELL, 2, "39.00", JUNE)
    other.cancel(resting)
    x.alfa.order(BUY, 5, "39.00", MARCH, ana)
    assert x.alfa.try_order(BUY, 1, "39.00", MARCH, ana).code == "position-limit"
    x.ops.command("set-hedge", client=ANA, symbol=BOLSA, contracts=1)
    x.alfa.order(BUY, 1, "39.00", MARCH, ana)


def test_an_order_cannot_name_another_firms_account(x):
    deal(x.alfa, x.beta, 1, "40.00", "ana")
    assert x.beta.try_order(BUY, 1, "39.00", MARCH, {1: ANA}).code == "unknown-account"
