"""Locks, denials, passwords and roles."""

import pytest

from remate.gateway.stored.records import StaffRefused
from support.disk import files
from support.market import PASSWORD
from support.peer import BUY
from support.staff import FIRST, farewell, journaled, knock, refusal, utf8
from support.wire import at

BARS = [("lock", "unlock", "locked"), ("deny", "allow", "denied")]
SECOND_STAFF = {"operators": {"two-op": {}}, "links": {"TWO1": {"role": "admin"}}}


def begin(peer, kind, fields):
    """Sends a message that needs a hash, and returns what lets that work end."""
    terminal = peer.terminal
    terminal.session.feed(peer.encode(kind, fields))
    terminal.session.take_turn()
    errand, terminal.errand = terminal.errand, None

    def finish():
        errand.work()
        terminal.finish(errand)
        peer.exchange.commit()

    return finish


@pytest.mark.parametrize(("verb", "undo", "code"), BARS)
@pytest.mark.parametrize("party", [{"operator": "alfa-op"}, {"member": "ALFA"}, {"link": "ALFA1"}])
def test_a_lock_or_denial_ends_sessions_and_refuses_logons_until_undone(x, restart, verb, undo, code, party):
    alfa, other = x.alfa, x.link("ALFA2")
    alfa.order(BUY, 100, "20.00")
    x.beta.sync()
    assert x.ops.command(verb, **party)["access"] == code
    assert farewell(alfa) == code
    assert other.is_closed == ("link" not in party)
    assert not x.peers["BETA1"].is_closed
    restart(x)
    assert knock(x, "ALFA1") == code
    assert x.beta.depth(BUY) == at((100, "20.00"))
    assert x.ops.command(undo, **party)["access"] == "open"
    x.alfa.order(BUY, 100, "20.00")


def test_a_lock_is_a_disconnection_for_a_link_that_cancels_on_one(launch, restart):
    x = launch(links={"ALFA1": {"cancel_on_disconnect": True}})
    x.alfa.order(BUY, 100, "20.00")
    x.ops.command("lock", link="ALFA1")
    assert x.beta.depth(BUY) == []
    restart(x)


def test_neither_unlock_nor_a_new_password_lifts_a_denial(x):
    x.ops.command("deny", operator="alfa-op")
    assert "only allow lifts" in refusal(x, "unlock", operator="alfa-op")
    x.ops.command("reset-password", operator="alfa-op", password=PASSWORD)
    assert knock(x, "ALFA1") == "denied"


def test_a_strangers_wrong_passwords_end_no_session(x):
    alfa = x.alfa
    for _ in range(5):
        knock(x, "ALFA2", password="a wrong guess")
    assert x.ops.command("show", operator="alfa-op")["access"] == "locked"
    alfa.order(BUY, 100, "20.00")


@pytest.mark.parametrize(
    ("command", "code"),
    [
        (("lock", "link", "ALFA1"), "locked"),
        (("deny", "member", "ALFA"), "denied"),
        (("remove", "operator", "new-op"), "removed"),
    ],
)
@pytest.mark.parametrize("password", [PASSWORD, "a wrong password"])
def test_a_logon_that_is_being_checked_does_not_slip_past(x, restart, command, code, password):
    x.ops.command("add-operator", operator="new-op", member="ALFA", password=PASSWORD)
    peer = x.connect("ALFA1")
    finish = begin(peer, "A", {98: 0, 108: 30, 553: "new-op", 554: password})
    x.ops.command(command[0], **{command[1]: command[2]})
    finish()
    assert farewell(peer) == ("credentials" if command[0] == "lock" and password != PASSWORD else code)
    restart(x)


def test_a_reset_password_ends_sessions_lifts_the_lock_and_must_be_changed(launch, restart):
    x = launch(access={"change_first_password": True})
    x.ops.ask("BE", {923: "r", 924: 3, 553: "ops-op", 554: PASSWORD, 925: "the staff's own password"})
    alfa = x.alfa
    for _ in range(5):
        knock(x, "ALFA2", password="a wrong guess")
    x.ops.command("reset-password", operator="alfa-op", password=utf8(FIRST))
    assert farewell(alfa) == "password-reset"
    restart(x)
    assert knock(x, "ALFA1") == "credentials"
    peer = x.connect("ALFA1")
    assert peer.logon({141: "Y", 554: FIRST.encode()})[35] == "A"
    assert peer.try_order(BUY, 100, "20.00").code == "password-due"


def test_a_password_reaches_no_file_log_or_answer(x):
    secret = "a secret of some length"
    for verb, names in [
        ("reset-password", {"operator": "alfa-op", "password": secret}),
        ("reset-password", {"operator": "nobody", "password": secret}),
        ("reset-password", {"operator": "alfa-op", "pasword": secret}),
        ("reset-password", {"operator": "alfa-op", "password": secret * 6}),
        ("add-operator", {"operator": "new-op", "member": "ALFA", "password": secret}),
        ("unlock", {"operator": "alfa-op", "password": secret}),
        (secret, {}),
    ]:
        x.ops.try_command(verb, **names)
    for what in ("members", "operators", "links"):
        x.ops.command("show", what=what)
    told = repr([x.notes, x.ops.seen])
    x.stop()
    assert secret not in told
    assert "argon2" not in told
    assert not [path for path, content in files(x).items() if secret.encode() in content]


def test_a_short_password_is_refused(x):
    assert "12 to 128 characters" in refusal(x, "reset-password", operator="alfa-op", password="short")


def test_a_command_whose_giver_is_demoted_while_it_is_hashed_is_refused(launch):
    x = launch(**SECOND_STAFF)
    lines = [(33, 2), (58, "operator=alfa-op"), (58, "password=another long password")]
    finish = begin(x.ops, "C", [(164, "t"), (94, 0), (147, "reset-password"), *lines])
    x.link("TWO1").command("set-role", operator="ops-op", role="look")
    finish()
    assert x.ops.read()[147] == "refused"
    assert journaled(x, StaffRefused) == [StaffRefused("ops-op", "reset-password", "role")]
    assert knock(x, "ALFA1") is None


@pytest.mark.parametrize(
    ("verb", "names"),
    [
        *((verb, {"operator": "ops-op"}) for verb in ("lock", "deny")),
        *((verb, {"link": "OPS1"}) for verb in ("lock", "deny")),
        ("set-role", {"operator": "ops-op", "role": "look"}),
    ],
)
def test_staff_cannot_shut_out_the_last_login_that_operates(launch, verb, names):
    x = launch(
        operators={"eye-op": {"role": "look"}, "two-op": {}, "three-op": {}},
        links={"TWO1": {"role": "admin"}},
    )
    for _ in range(5):
        knock(x, "TWO1", "three-op", "a wrong guess")
    x.ops.command("deny", operator="two-op")
    x.ops.command("lock", link="TWO1")
    assert refusal(x, verb, **names).startswith("last-login")


def test_the_last_login_cannot_be_removed_either(x):
    x.ops.command("add-operator", operator="two-op", role="operate", password=PASSWORD)
    x.ops.command("add-link", link="TWO1", role="admin")
    two = x.link("TWO1")
    two.command("deny", operator="ops-op")
    two.command("deny", link="OPS1")
    assert refusal(x, "remove", by=two, operator="two-op").startswith("last-login")
    assert refusal(x, "remove", by=two, link="TWO1").startswith("last-login")


def test_staff_who_lock_themselves_out_get_the_answer_first(launch):
    ops = launch(**SECOND_STAFF).ops
    ops.send("C", {164: "t", 94: 0, 147: "lock", 33: 1, 58: "operator=ops-op"})
    assert [m.pick(35, 147) for m in ops.read_all()] == [("C", "ok"), ("5", None)]


def test_only_staff_have_roles(x):
    assert "only staff have roles" in refusal(x, "set-role", operator="alfa-op", role="look")


@pytest.mark.parametrize("names", [{}, {"member": "ALFA", "link": "ALFA1"}])
def test_a_lock_names_exactly_one_party(x, names):
    assert "exactly one of" in refusal(x, "lock", **names)
