"""All that the exchange sends passes a stock FIX 4.4 dictionary."""

import pytest

from support.market import AMX, DAY, PASSWORD
from support.peer import BUY, SELL, new_id
from support.quickfix import assert_valid
from support.wire import frame

TIME = {60: "20261221-15:00:00"}
HEAD = [(49, "BMV"), (56, "ALFA1"), (34, 1), (52, "20261221-15:00:00")]


def snapshot(*entry):
    return frame([(35, "W"), *HEAD, (55, "PEÑA *"), (268, 1), *entry])


def test_the_judge_passes_a_good_message():
    assert_valid(snapshot((269, 0), (270, "20.00"), (271, 5)))


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (snapshot((269, 0), (271, 5), (270, "20.00")), "group's order"),
        (snapshot((269, "Z")), "wrong value"),
        (snapshot((269, 0), (270, "2e1")), "wrong value"),
        (snapshot((269, 0), (9001, "Y")), "QuickFIX refuses"),
        (snapshot((269, 0), (269, 1)), "QuickFIX refuses"),
        (frame([(35, "8"), *HEAD]), "QuickFIX refuses"),
        (snapshot((269, 0)).replace(b"269=0", b"269=1"), "checksum"),
    ],
    ids=["order", "value", "format", "private tag", "count", "required tag", "checksum"],
)
def test_the_judge_fails_a_bad_message(raw, cause):
    with pytest.raises(AssertionError, match=cause):
        assert_valid(raw)


def provoke_orders(x):
    alfa, beta = x.alfa, x.beta
    resting = alfa.order(SELL, 300, "20.00", tags={1: "cuenta ñ"})
    beta.order(BUY, 100, "20.00")
    alfa.order(BUY, 100, "20.00")
    beta.order(BUY, 500, "20.00", tags={59: 4})
    moved = alfa.replace(resting, {38: 400, 44: "20.10"})
    alfa.replace(moved, {38: 100})
    alfa.cancel(resting)
    alfa.ask("H", {11: moved[11], 55: AMX, 54: SELL, 790: "s"})
    alfa.cancel(moved)
    alfa.cancel(moved)
    alfa.cancel(moved, {41: "never"})
    alfa.cancel(moved, {11: moved[11]})
    for tags in (
        {55: "NADA"},
        {44: "20.005"},
        {38: "0.5"},
        {38: None},
        {38: 10**9},
        {40: 1},
        {54: 6},
        {59: 5},
    ):
        alfa.try_order(BUY, 100, "19.00", tags=tags)
    alfa.try_order(BUY, 100, "19.00", tags={11: resting[11]})
    alfa.ask("H", {11: "never", 55: AMX, 54: BUY})
    alfa.order(BUY, 100, "19.00")
    for scope in ({530: 1, 55: "NADA"}, {530: 3}, {530: 7, 11: resting[11]}, {530: 1, 55: AMX, 54: BUY}):
        alfa.ask("AF", {584: new_id(), 585: 7})
        alfa.ask("q", {11: new_id()} | TIME | scope)
    for scope in ({585: 7}, {585: 3}, {585: 1, 55: "NADA"}):
        alfa.ask("AF", {584: new_id()} | scope)


def provoke_market_data(gama):
    for how in ({"mode": 1}, {"mode": 1, "more": [(265, 0)]}, {"mode": 2}, {"depth": -1}, {"symbol": "NADA"}):
        gama.ask("V", gama.market_request("01245789B", **how))
    gama.ask("V", gama.market_request("0", more=[(266, "N")]))
    gama.snapshot("3")
    for request in ({559: 4}, {559: 0, 55: "NADA"}, {559: 1}):
        gama.ask("x", {320: new_id()} | request)
    gama.status()
    gama.ask("g", {335: new_id(), 263: 0})
    gama.ask("e", {324: new_id(), 55: "NADA", 263: 0})


def provoke_staff_and_access(x):
    x.ops.command("set-clock", to=f"{DAY}T10:00:00")
    x.ops.try_command("dance")
    x.ops.try_order(BUY, 100, "20.00")
    for password, tags in (("wrong", {}), (PASSWORD, {924: 4}), (PASSWORD, {553: "x"}), (PASSWORD, {924: 1})):
        x.ops.ask("BE", {923: new_id(), 924: 3, 553: "ops-op", 554: password, 925: "n" * 12} | tags)
    x.ops.ask("BE", {923: new_id(), 924: 3, 553: "ops-op", 554: PASSWORD, 925: "n" * 12})


def provoke_the_session(x):
    alfa = x.alfa
    for tags in ({55: None}, {44: "1e3"}, {54: "Z"}, {58: ""}, {453: 2}):
        alfa.try_order(BUY, 100, "19.00", tags=tags)
    alfa.ask("D", {}, {115: "CLIENT"})
    alfa.ask("D", [*alfa.order_fields(BUY, 100, "19.00").items(), (55, AMX)])
    for kind, fields in (("ZZ", {}), ("R", {}), ("0", {55: AMX}), ("0", {0: 1}), ("A", {98: 0, 108: 30})):
        alfa.ask(kind, fields)
    alfa.ask("2", {7: 1, 16: 0})
    x.beta.send("0", header={34: 999})
    x.gama.send("0", header={49: "OTHER"})
    x.link("ALFA2").logon({141: "Y"})
    x.wait(37)
    x.wait(37)


def test_every_kind_of_message_passes_the_stock_dictionary(launch):
    kinds = ("share", "cpo", "fibra", "etf", "sic", "warrant", "obligation", "coupon")
    rows = "".join(f"{kind} 1,{kind},10,,\n" for kind in kinds)
    x = launch(listings=f"symbol,kind,close,isin,name\n{AMX},share,20,MX01AM050019,América Móvil\n{rows}")
    stranger = x.connect("NADIE1")
    stranger.logon()
    x.trade(100, "20.00")
    provoke_market_data(x.gama)
    provoke_orders(x)
    provoke_staff_and_access(x)
    provoke_the_session(x)
    peers = [stranger, *x.peers.values()]
    for peer in peers:
        peer.read_all()
    messages = [message for peer in peers for message in peer.seen]
    for message in messages:
        assert_valid(message.raw)
    assert {m[35] for m in messages} == {*"01234589ACWXYfhjry", "BF"}
    assert {m[150] for m in messages if m[35] == "8"} == set("0458FI")
    assert {entry[279] for m in messages for entry in m.entries(279)} == set("012")
