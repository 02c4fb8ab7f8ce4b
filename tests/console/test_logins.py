import pytest

from remate.gateway.staff.table import VERBS
from remate.gateway.stored.records import LoggedOn, PasswordFailed, StaffCommand
from remate.server.console import sessions
from remate.server.console.guesses import MOST_A_MINUTE, Guesses
from remate.server.console.page import SESSION_ENDED
from support.disk import image, segments
from support.market import AMX, PASSWORD
from support.staff import FIRST, journaled, knock


async def test_a_login_and_a_command_are_journaled_in_the_operators_name_and_replay(x, launch):
    staff = await x.staff()
    assert [verb["name"] for verb in staff.answer["verbs"]] == list(VERBS)
    assert await staff.command("suspend", symbol=AMX, reason="technology") == "ok"
    assert journaled(x, LoggedOn, StaffCommand) == [
        LoggedOn("", "ops-op", "127.0.0.1"),
        StaffCommand("ops-op", "suspend", {"symbol": AMX, "reason": "technology"}),
    ]
    copy = launch()
    copy.kill()
    segments(copy)[0].write_bytes(segments(x)[0].read_bytes())
    assert copy.start().alfa.status()[625] == "suspended"
    assert image(copy)["operators"] == image(x)["operators"]


async def test_a_refused_command_gives_the_refusal_that_fix_gives(x):
    staff = await x.staff()
    assert await staff.command("suspend", symbol="NADA", reason="review") == "unknown-symbol"
    assert staff.answer == x.ops.try_command("suspend", symbol="NADA", reason="review")[1]


async def test_a_password_in_a_command_is_hashed_before_it_is_journaled(x):
    staff = await x.staff()
    assert await staff.command("add-operator", operator="new-op", role="look", password=FIRST) == "ok"
    assert FIRST.encode() not in segments(x)[0].read_bytes()
    assert await x.visit().log_in("new-op", FIRST) == "ok"


async def test_wrong_passwords_lock_the_operator_as_over_fix_and_end_no_session(x):
    staff, guesser = await x.staff(), x.visit()
    assert knock(x, "OPS1", password="wrong") == "credentials"
    assert [await guesser.log_in(password="wrong") for _ in range(4)] == ["credentials"] * 4
    assert journaled(x, PasswordFailed) == [PasswordFailed("ops-op")] * 5
    assert (await guesser.log_in(), knock(x, "OPS1")) == ("locked", "locked")
    assert await staff.command("unlock", operator="ops-op") == "ok"
    assert await guesser.log_in() == "ok"


async def test_a_members_operator_can_neither_log_in_nor_be_locked_here(x):
    visitor = x.visit()
    for operator, password in (("alfa-op", PASSWORD), ("alfa-op", "wrong"), ("nobody", PASSWORD)):
        assert await visitor.log_in(operator, password) == "credentials"
    assert journaled(x, PasswordFailed, LoggedOn) == []


async def test_staff_log_in_only_from_where_an_admin_link_may_connect(serve):
    x = await serve(links={"OPS1": {"allowed_addresses": ["192.0.2.0/24"]}})
    assert [await x.visit().log_in(password=word) for word in (PASSWORD, "wrong")] == ["address"] * 2
    assert journaled(x, PasswordFailed) == []


async def test_an_address_gets_only_so_many_wrong_tries_and_a_right_one_wins_none_back(x):
    visitor = x.visit()
    for number in range(MOST_A_MINUTE):
        assert await visitor.log_in() == "ok"
        assert await visitor.log_in(f"guess{number}") == "credentials"
    assert await visitor.log_in() == "rate-limit"


def test_tries_are_counted_for_a_minute_and_by_ipv6_network():
    now = [0]
    guesses = Guesses(lambda: now[0])
    assert all(guesses.admit(f"2001:db8::{n}") for n in range(MOST_A_MINUTE))
    now[0] = 59
    assert [guesses.admit(each) for each in ("2001:db8::ff", "2001:db8:1::1")] == [False, True]
    now[0] = 60
    assert guesses.admit("2001:db8::ff")


async def test_until_a_due_password_is_changed_staff_see_and_do_no_more_than_the_public(serve):
    x = await serve(access={"change_first_password": True})
    staff, elsewhere = await x.staff(), await x.staff()
    assert staff.answer["must_change"]
    assert await staff.command("show") == "password-due"
    watcher = await staff.watch("links", "session")
    await watcher.until("session")
    assert list(watcher.panels) == ["session"]
    for old, new, outcome in (
        ("wrong", FIRST, "credentials"),
        (PASSWORD, "short", "weak-password"),
        (PASSWORD, PASSWORD, "weak-password"),
        (PASSWORD, FIRST, "ok"),
    ):
        assert await staff.post("password", {"old": old, "new": new}) == outcome
    await watcher.until("links")
    assert (await staff.command("show"), await elsewhere.command("show")) == ("ok", "no-session")
    assert knock(x, "OPS1", password=FIRST) is None


async def test_staff_who_may_only_look_see_everything_and_change_nothing(serve):
    eye = await (await serve(operators={"eye-op": {"role": "look"}})).staff("eye-op")
    assert (await eye.look("links"))["links"]
    assert await eye.command("show") == "ok"
    assert await eye.command("suspend", symbol=AMX, reason="review") == "role"


@pytest.mark.parametrize(
    ("verb", "more"), [("lock", {}), ("deny", {}), ("remove", {}), ("reset-password", {"password": "x" * 12})]
)
async def test_an_operator_who_is_shut_out_loses_the_session_and_its_pages(x, verb, more):
    x.ops.command("add-operator", operator="two-op", role="operate", password=PASSWORD)
    staff = await x.staff("two-op")
    watcher = await staff.watch("links")
    await watcher.until("links")
    x.ops.command(verb, operator="two-op", **more)
    assert await watcher.ending() == SESSION_ENDED
    x.ops.try_command("unlock", operator="two-op")
    assert await staff.command("show") == "no-session"


async def test_a_logout_ends_the_session_for_whoever_has_a_copy_of_it(x):
    staff, copy = await x.staff(), x.visit()
    copy.http.cookie_jar.update_cookies(staff.response.cookies)
    copy.token = staff.token
    assert await copy.command("show") == "ok"
    assert await staff.post("logout", {}) == "ok"
    assert await copy.command("show") == "no-session"
    watcher = await copy.watch("links")
    assert (await watcher.ending(), watcher.panels) == (SESSION_ENDED, {})


def test_sessions_are_bounded_in_number_idleness_and_age(launch):
    directory, now = launch().state.directory, [0]
    table = sessions.Sessions(directory, lambda: now[0])
    oldest, idle, *_, busy = (
        table.begin(directory.operators["ops-op"]) for _ in range(sessions.MOST_AN_OPERATOR + 1)
    )
    assert (oldest.ended.code, idle.ended) == ("displaced", None)
    while table.find(busy.cookie, busy.token):
        now[0] += 60
        table.sweep()
        assert (idle.ended is not None) == (now[0] >= sessions.IDLE_SECONDS)
    assert (now[0], busy.ended.code) == (sessions.LONGEST_SECONDS, "expired")
