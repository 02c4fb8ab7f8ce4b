import pytest

from support.market import PASSWORD
from support.peer import BUY

NEW = "another long password"


def change(peer, old=PASSWORD, new=NEW, name="alfa-op"):
    peer.send("BE", {923: "r", 924: 3, 553: name, 554: old, 925: new})
    return peer.read()


def try_password(x, password):
    """The code of the refusal, or None."""
    peer = x.connect("ALFA2")
    answer = peer.logon({554: password, 141: "Y"})
    peer.close()
    return answer.code


def is_change_due(peer):
    return peer.try_order(BUY, 100, "20").pick(35, 380) == ("j", "6")


@pytest.fixture(params=["kill", "stop"])
def restart(request):
    def restart(x):
        getattr(x, request.param)()
        x.start()

    return restart


def test_the_first_password_must_be_changed_and_the_change_lasts(launch, restart):
    x = launch(access={"change_first_password": True})
    assert is_change_due(x.alfa)
    restart(x)
    assert is_change_due(x.alfa)
    assert change(x.alfa).pick(35, 923, 926) == ("BF", "r", "5")
    assert not is_change_due(x.alfa)
    restart(x)
    assert try_password(x, PASSWORD) == "credentials"
    peer = x.connect("ALFA2")
    peer.logon({554: NEW, 141: "Y"})
    assert not is_change_due(peer)


def test_a_password_expires_at_the_first_logon_after_ninety_days(x, restart):
    x.clock("08:59:59", "2027-03-21")
    assert not is_change_due(x.alfa)
    x.clock("09:00:00", "2027-03-21")
    assert not is_change_due(x.alfa)
    restart(x)
    assert is_change_due(x.alfa)
    change(x.alfa)
    assert not is_change_due(x.alfa)


@pytest.mark.parametrize(
    ("terms", "status"),
    [
        ({"new": "ñ".encode() * 11}, "6"),
        ({"new": "x" * 129}, "6"),
        ({"new": PASSWORD}, "6"),
        ({"new": None}, "6"),
        ({"old": "wrong"}, "4"),
        ({"name": "beta-op"}, "3"),
    ],
)
def test_a_refused_change_keeps_the_password(x, terms, status):
    assert change(x.alfa, **terms)[926] == status
    assert try_password(x, PASSWORD) is None


def test_five_wrong_passwords_lock_an_operator_until_staff_unlock(x, restart):
    for _ in range(5):
        assert try_password(x, "wrong") == "credentials"
        restart(x)
    assert try_password(x, PASSWORD) == "locked"
    x.ops.command("unlock", operator="alfa-op")
    restart(x)
    assert try_password(x, PASSWORD) is None


def test_only_wrong_passwords_in_a_row_count(x):
    for _ in range(2):
        assert [try_password(x, p) for p in ["wrong"] * 4 + [PASSWORD]] == ["credentials"] * 4 + [None]


def test_guessing_through_a_change_of_password_locks_and_logs_out(x):
    alfa = x.alfa
    assert [change(alfa, old="wrong")[926] for _ in range(5)] == ["4"] * 5
    assert alfa.read().code == try_password(x, PASSWORD) == "locked"


def test_a_right_guess_that_was_checked_alongside_the_locking_one_is_refused(x):
    late = x.connect("ALFA1")
    late.terminal.session.feed(late.encode("A", {98: 0, 108: 30, 553: "alfa-op", 554: PASSWORD}))
    late.terminal.session.take_turn()
    late.terminal.errand.work()
    for _ in range(5):
        try_password(x, "wrong")
    late.terminal.finish(late.terminal.errand)
    x.commit()
    assert late.read().code == "locked"


def test_a_password_beyond_ascii_is_the_same_in_utf_8_and_latin_1(x):
    password = "contraseña del año"
    assert change(x.alfa, new=password.encode())[926] == "5"
    assert try_password(x, password.encode()) is try_password(x, password.encode("latin-1")) is None
    assert try_password(x, "contrasena del ano") == "credentials"


def test_a_new_password_in_the_settings_replaces_a_forgotten_one(x):
    change(x.alfa)
    x.stop()
    x.configure(operators={"alfa-op": {"password": "given out by staff"}})
    x.start()
    assert [try_password(x, p) for p in (NEW, "given out by staff")] == ["credentials", None]


def test_no_password_reaches_the_log_the_data_folder_or_an_answer(spawn):
    x = spawn(operators={"alfa-op": {"password": PASSWORD}})
    assert try_password(x, "a mistyped password") == "credentials"
    assert x.connect("ALFA2").logon({553: PASSWORD, 554: "alfa-op"}).code == "credentials"
    assert change(x.alfa, new="too short")[926] == "6"
    assert change(x.alfa)[926] == "5"
    answers = b"".join(message.raw for message in x.alfa.seen)
    x.stop()
    stored = b"".join(path.read_bytes() for path in x.data.rglob("*") if path.is_file())
    assert "password changed" in x.log()
    assert b"$argon2id$" in stored
    for secret in (PASSWORD, NEW, "a mistyped password", "too short"):
        assert secret.encode() not in stored + answers + x.log().encode()
