"""Adding members, operators and links, what a member may do, and how all that meets the settings file."""

import pytest

from support.disk import assert_refused
from support.market import PASSWORD
from support.peer import BUY, SELL
from support.staff import farewell, knock, refusal
from support.wire import at


def add_delta(x):
    x.ops.command("add-member", member="DELTA", short_sales="yes")
    x.ops.command("add-operator", operator="delta-op", member="DELTA", password=PASSWORD)
    x.ops.command("add-link", link="DELTA1", member="DELTA")
    return x.link("DELTA1")


def test_an_added_member_trades_at_once_and_outlives_other_changes_to_the_file(x, restart):
    order = add_delta(x).order(SELL, 100, "20.00")
    restart(x, filters={"max_quantity": 5000})
    delta = x.link("DELTA1")
    x.beta.order(BUY, 100, "20.00")
    assert delta.last(order)[39] == "2"
    assert x.state.directory.members["DELTA"].short_sales


def test_an_added_link_has_the_settings_given(x):
    x.ops.command(
        "add-link",
        link="ALFA3",
        member="ALFA",
        cancel_on_disconnect="yes",
        addresses="192.0.2.0/24, 127.0.0.1",
    )
    assert knock(x, "ALFA3", peer=x.connect("ALFA3", address="198.51.100.1")) == "address"
    x.link("ALFA3").order(BUY, 100, "20.00")
    x.link("ALFA3").logout()
    assert x.beta.depth(BUY) == []


@pytest.mark.parametrize(
    ("verb", "names", "words"),
    [
        ("add-member", {"member": "ALFA"}, "already exists"),
        ("add-member", {"member": "A B"}, "at most 64 letters"),
        ("add-operator", {"operator": "alfa-op", "member": "ALFA", "password": PASSWORD}, "already exists"),
        ("add-operator", {"operator": "new-op", "password": PASSWORD}, "or role for one of the staff"),
        ("add-link", {"link": "ALFA1", "member": "ALFA"}, "already exists"),
        ("add-link", {"link": "NEW1"}, "every other link needs one"),
        ("add-link", {"link": "NEW1", "member": "ALFA", "role": "admin"}, "an admin link has no member"),
        ("add-link", {"link": "NEW1", "member": "ALFA", "addresses": "192.0.2.7/24"}, "not the start"),
        ("remove", {"link": "ALFA1"}, "is in the settings file"),
    ],
)
def test_an_entry_that_does_not_fit_is_refused(x, verb, names, words):
    assert words in refusal(x, verb, **names)


def test_what_staff_added_is_removed_once_nothing_hangs_on_it(x, restart):
    delta = add_delta(x)
    delta.order(BUY, 100, "20.00")
    assert "resting orders" in refusal(x, "remove", link="DELTA1")
    assert "still has the link DELTA1" in refusal(x, "remove", member="DELTA")
    x.ops.command("suspend-member", member="DELTA")
    x.ops.command("remove", link="DELTA1")
    assert farewell(delta) == "removed"
    x.ops.command("remove", operator="delta-op")
    x.ops.command("remove", member="DELTA")
    restart(x)
    assert knock(x, "DELTA1") == "credentials"
    assert "once served DELTA" in refusal(x, "add-link", link="DELTA1", member="ALFA")
    assert int(add_delta(x).order(BUY, 100, "20.00")[34]) > 5


def test_suspending_a_member_cancels_its_orders_and_refuses_more_until_it_is_reinstated(x, restart):
    orders = [(link, x.link(link).order(BUY, 100, "20.00")) for link in ("ALFA1", "ALFA2")]
    x.beta.order(BUY, 5, "19.00")
    assert x.ops.command("suspend-member", member="ALFA")["cancelled"] == 2
    reports = [x.link(link).last(order) for link, order in orders]
    assert [(m[150], m.code) for m in reports] == [("4", "member-suspended")] * 2
    restart(x)
    assert x.alfa.try_order(BUY, 100, "20.00").code == "member-suspended"
    assert x.beta.depth(BUY) == at((5, "19.00"))
    x.ops.command("reinstate-member", member="ALFA")
    x.alfa.order(BUY, 100, "20.00")


def test_a_rate_binds_a_live_link_at_once_and_can_be_lifted(x):
    alfa = x.alfa
    x.ops.command("set-rate", link="ALFA1", rate=2)
    assert [alfa.try_order(BUY, 1, "20.00").code for _ in range(3)] == [None, None, "rate-limit"]
    x.ops.command("set-rate", link="ALFA1", rate=0)
    alfa.order(BUY, 1, "20.00")


def test_short_sales_are_enabled_and_disabled_by_member(x, restart):
    x.ops.command("set-short-sales", member="ALFA", enabled="no")
    x.ops.command("set-short-sales", member="BETA", enabled="yes")
    restart(x, filters={"max_quantity": 5000})
    assert [row["short_sales"] for row in x.ops.command("show", what="members")["members"]] == [
        False,
        True,
        False,
    ]


def test_a_change_by_staff_stays_unless_the_file_changes_that_entry(x, restart):
    for link in ("ALFA1", "ALFA2"):
        x.ops.command("set-rate", link=link, rate=7)
    x.ops.command("lock", link="ALFA2")
    restart(x, links={"ALFA2": {"messages_per_second": 9}})
    links = x.ops.command("show", what="links", member="ALFA")["links"]
    assert [(row["rate"], row["access"]) for row in links] == [(7, "open"), (9, "locked")]


def test_the_file_takes_over_an_entry_that_staff_added(x, restart):
    x.ops.command("add-operator", operator="new-op", member="ALFA", password="a password from staff")
    restart(x, operators={"new-op": {"member": "BETA"}})
    assert [knock(x, link, "new-op") for link in ("ALFA1", "BETA1")] == ["credentials", None]


@pytest.mark.parametrize(
    ("verb", "party", "more"),
    [("add-link", {"link": "GAMA3"}, {}), ("add-operator", {"operator": "new-op"}, {"password": PASSWORD})],
)
def test_a_file_that_drops_a_member_with_what_staff_added_is_refused(x, verb, party, more):
    def drop_gama():
        x.stop()
        x.configure(links={"GAMA1": None, "GAMA2": None}, operators={"gama-op": None})
        file = x.folder / "exchange.toml"
        file.write_text(file.read_text().replace('id = "GAMA"', 'id = "OTRO"'))

    x.ops.command(verb, member="GAMA", **party, **more)
    drop_gama()
    assert_refused(x, "member GAMA has the", *party.values(), "remate admin remove")
    x.configure()
    x.start().ops.command("remove", **party)
    drop_gama()
    assert list(x.start().state.directory.members) == ["ALFA", "BETA", "OTRO"]


def test_show_gives_who_is_connected_with_numbers_and_rates(x):
    x.alfa.order(BUY, 100, "20.00")
    link = x.ops.command("show", link="ALFA1")
    facts = [
        link[name] for name in ("connected", "operator", "address", "next_in", "next_out", "open_orders")
    ]
    assert facts == [True, "alfa-op", "127.0.0.1", 4, 4, 1]
    assert x.ops.command("show", operator="alfa-op")["logged_on"] == ["ALFA1"]
    assert x.ops.command("show", member="ALFA")["members"][0]["connected"] == 1
    x.alfa.logout()
    links = x.ops.command("show", what="links")["links"]
    assert [row["link"] for row in links if row["connected"]] == ["OPS1"]


def test_show_refuses_a_name_that_would_narrow_nothing(x):
    assert "takes member or link, not symbol" in refusal(x, "show", what="links", symbol="AMX B")
