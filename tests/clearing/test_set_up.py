from decimal import Decimal

import msgspec
import pytest

from remate.clearing.settings import AccountSettings, ClearingMemberSettings, Parties, TradingFirmSettings
from support.clearing import Desk, paying_by_hand


def test_an_order_without_an_account_is_the_firms_own():
    key = Desk().clearing.account_key
    assert (key("ALFA", None), key("ALFA", "ana")) == ("ALFA/ALFA", "ALFA/ana")


def test_a_firm_cannot_name_another_firms_account():
    d = Desk()
    d.trade("BETA/ana", "GAMA/x", 1)
    assert d.check(d.clearing.account_key("ALFA", "BETA/ana")) == "unknown-account"


def test_any_account_is_welcome_unless_the_firms_are_listed_or_too_many():
    d = Desk(rules={"max_accounts_per_firm": 1}, accounts=[{"name": "ana", "firm": "ALFA"}])
    keys = ("ALFA/ana", "ALFA/ALFA", "BETA/new", "ALFA/new", "BETA/a\n", "BETA/" + "x" * 65)
    assert [d.check(key) for key in keys] == [None] * 3 + ["unknown-account"] * 3
    d.trade("BETA/new", "ALFA/ana", 1)
    assert d.check("BETA/more") == "unknown-account"


def test_the_same_settings_again_pay_nothing_in_and_undo_no_transfer():
    d = paying_by_hand(accounts=[{"name": "ana", "firm": "ALFA", "cash": 500}])
    d.ok("transfer", "ALFA/ana", "BETA")
    before = msgspec.json.encode(d.state)
    d.ok("configure", *d.setup)
    assert msgspec.json.encode(d.state) == before
    assert (d.cash("ALFA/ana"), d.state.accounts["ALFA/ana"].member) == (500, "BETA")


def test_a_firm_that_changes_clearing_member_takes_its_accounts_along():
    d = Desk()
    d.trade("ALFA/ana", "ALFA/ALFA", 10)
    d.settle("40.00")
    d.ok("enrol", Parties(trading_firms=(TradingFirmSettings("ALFA", "BETA"),)))
    assert [(a.member, a.kind) for a in d.state.accounts.values()] == [("BETA", "client"), ("BETA", "firm")]
    assert (d.state.members["ALFA"].margin, d.state.members["BETA"].margin) == (0, 120_000_000)


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"trading_firms": (TradingFirmSettings("X", "Y"),)}, "Y is not a clearing member"),
        ({"accounts": (AccountSettings("a", "ZETA"),)}, "ZETA is not a trading firm"),
        ({"accounts": (AccountSettings("a", "ALFA"),) * 2}, "ALFA/a twice"),
        ({"accounts": (AccountSettings("a b", "ALFA"),)}, "accounts[0].name"),
        ({"accounts": (AccountSettings("a", "ALFA", cash=Decimal(-1)),)}, "cash is -1"),
        ({"accounts": (AccountSettings("a", "ALFA", port_to="Z"),)}, "change port_to"),
        (
            {
                "clearing_members": (ClearingMemberSettings("ALFA", "own-account"),),
                "accounts": (AccountSettings("a", "ALFA"),),
            },
            "own account only",
        ),
    ],
)
def test_a_bad_entry_is_refused_whole(entries, words):
    d = Desk()
    before = msgspec.json.encode(d.state)
    assert words in d.enrol(Parties(**entries)).sentence
    assert msgspec.json.encode(d.state) == before
