import pytest

from support.peer import BUY
from support.wire import at

COMMAND = {164: "a", 94: 0, 147: "unlock", 33: 1, 58: "operator=alfa-op"}


@pytest.mark.parametrize(
    ("role", "answers"),
    [("trading", "8jW"), ("drop_copy", "jjW"), ("market_data", "jjW"), ("admin", "jCW")],
)
def test_a_link_may_send_only_what_its_role_takes(launch, role, answers):
    name = "OPS1" if role == "admin" else "ALFA1"
    peer = launch(links={name: {"role": role}}).link(name)
    requests = [("D", peer.order_fields(BUY, 100, "20")), ("C", COMMAND), ("V", peer.market_request("0"))]
    assert [peer.ask(*request)[0].pick(35, 380) for request in requests] == [
        (kind, "6" if kind == "j" else None) for kind in answers
    ]


@pytest.mark.parametrize(
    ("link", "operator"),
    [("ALFA1", "beta-op"), ("ALFA1", "ops-op"), ("OPS1", "alfa-op"), ("ALFA1", "none"), ("NONE", "alfa-op")],
)
def test_an_operator_logs_on_only_to_links_of_its_own_member(x, link, operator):
    assert x.connect(link).logon({553: operator}).code == "credentials"


def test_an_operator_may_be_on_several_links_each_with_its_own_numbers_and_ids(x):
    first, second = (x.link(name).order(BUY, 100, "20", tags={11: "same"}) for name in ("ALFA1", "ALFA2"))
    assert first[34] == second[34] == "2"
    assert first[37] != second[37]


@pytest.mark.parametrize(
    ("address", "code"),
    [
        *((address, None) for address in ("192.0.2.9", "::ffff:192.0.2.9", "2001:db8::1")),
        *((address, "address") for address in ("192.0.2.16", "2001:db8::2", "fe80::1%eth0")),
    ],
)
def test_a_link_connects_only_from_its_allowed_addresses(launch, address, code):
    x = launch(links={"ALFA1": {"allowed_addresses": ["192.0.2.0/28", "2001:db8::1"]}})
    assert x.connect("ALFA1", address=address).logon().code == code


def test_guesses_from_a_barred_address_cannot_lock_an_operator(launch):
    x = launch(links={"ALFA1": {"allowed_addresses": ["127.0.0.1"]}})
    for _ in range(5):
        x.connect("ALFA1", address="192.0.2.1").logon({554: "wrong"})
    assert x.alfa.sync() == []


@pytest.mark.parametrize("ending", ["logout", "close", "kill", "stop"])
def test_orders_stay_when_a_link_drops_unless_it_asks_otherwise(launch, ending):
    x = launch(links={"ALFA1": {"cancel_on_disconnect": True}})
    order = x.alfa.order(BUY, 100, "20")
    x.link("ALFA2").order(BUY, 200, "19")
    if ending in ("kill", "stop"):
        getattr(x, ending)()
        x.start()
    else:
        for name in ("ALFA1", "ALFA2"):
            getattr(x.link(name), ending)()
    assert x.beta.depth(BUY) == at((200, "19"))
    missed = [m for m in x.alfa.ask("2", {7: 3, 16: 0}) if m[35] == "8"]
    assert [(m[37], m[150], m.code) for m in missed] == [(order[37], "4", "disconnect")]
