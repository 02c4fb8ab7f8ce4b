"""`remate admin` and `remate recover-login`."""

import json

import pytest

from remate.cli.admin import admin
from remate.cli.remote.answers import print_answer
from remate.gateway.staff.table import VERBS
from remate.gateway.stored.records import LoginRecovered
from remate.server import recover_login
from support.disk import files
from support.market import PASSWORD
from support.peer import BUY
from support.staff import FIRST, farewell, journaled, knock

STAFF = {"links": {"OPS-CLI": {"role": "admin", "reset_on_logon": True}}, "operators": {"two-op": {}}}


@pytest.fixture
def desk(spawn, remate):
    x = spawn(journal={"sync": "never"}, **STAFF)

    def run(line, status=0, env=None, **options):
        env = {"REMATE_PASSWORD": PASSWORD, "REMATE_FIRST_PASSWORD": None} | (env or {})
        return remate(f"admin {line} --fix-port {x.port}", status, env=env, **options)

    return x, run


def rows(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_commands_give_tables_json_and_a_status(desk):
    x, run = desk
    x.alfa.order(BUY, 1000, "20.00")
    assert "Phase continuous" in rows(run("show").stdout)
    assert "ALFA open no yes 2 1 1" in rows(run("show --what members").stdout)
    assert json.loads(run("cancel-orders --member ALFA --json").stdout) == {"cancelled": 1}
    assert "unknown-link: there is no link ZETA1" in run("lock --link ZETA1", 1).stderr
    assert json.loads(run("lock --link ZETA1 --json", 1).stdout)["code"] == "unknown-link"
    assert "--member" in run("cancel-orders --member '' --symbol 'AMX B'", 2).stderr
    assert "Access locked" in rows(run("lock --operator two-op --as two-op").stdout)
    assert "remate recover-login" in run("show --as two-op", 1).stderr


def test_a_password_comes_from_the_environment_or_a_prompt_and_grave_verbs_ask(desk, monkeypatch):
    x, run = desk
    line = "add-operator --operator new-op --member ALFA"
    assert "REMATE_FIRST_PASSWORD" in run(line, 2).stderr
    run(f"{line} --password x", 2)
    run(line, env={"REMATE_FIRST_PASSWORD": FIRST})
    assert knock(x, "ALFA1", "new-op", FIRST) is None
    for module in ("admin", "common.prompts"):
        monkeypatch.setattr(f"remate.cli.{module}.can_ask", lambda: True)
    assert "Send suspend-member member=ALFA?" in run("suspend-member --member ALFA", 1, input="n\n").stderr
    assert not x.ops.command("show", member="ALFA")["members"][0]["suspended"]
    typed = "a typed password"
    assert typed not in run("reset-password --operator new-op --yes", input=f"{typed}\n{typed}\n").output
    assert knock(x, "ALFA2", "new-op", typed) is None
    assert typed not in x.log()


@pytest.mark.parametrize("verb", VERBS.values(), ids=VERBS)
def test_every_verb_has_help_and_flags_of_its_own(remate, verb):
    assert f"\n  {verb.name} " in remate("admin --help").stdout
    text = remate(f"admin {verb.name} --help").stdout
    assert [n.name for n in verb.names if (f"  --{n.name} " in text) == n.is_secret] == []
    flags = [flag for option in admin.commands[verb.name].params for flag in option.opts]
    assert len(flags) == len(set(flags))


def test_an_answer_of_any_shape_is_shown_as_text(capsys):
    trades = [
        {"trade": 12345, "sides": ["A", "B"]},
        {"trade": 2, "note": "\x1b[2J[red]", "at": {"p": "1.50"}},
    ]
    print_answer({"is_open": True, "until": None, "none": [], "trades": trades, "day": {"volume": 7}})
    lines = [line for line in rows(capsys.readouterr().out) if any(map(str.isalnum, line))]
    assert lines == [
        *("Is open yes", "Until -", "None -"),
        *("Trades", "Trade Sides Note At", "12345 A, B", "2 ?[2J[red] p=1.50"),
        *("Day", "Volume 7"),
    ]


@pytest.mark.parametrize("end", ["kill", "stop"])
def test_the_folders_owner_recovers_a_forgotten_login_of_a_stopped_exchange(launch, remate, end):
    x = launch(**STAFF)
    two = x.connect("OPS-CLI")
    two.logon({553: "two-op"})
    two.command("deny", operator="ops-op")
    two.command("lock", link="OPS1")
    getattr(x, end)()
    password = remate(f"recover-login ops-op --link OPS1 --data {x.data}").stdout.split()[-1]
    assert [(r.operator, r.link) for r in journaled(x, LoginRecovered)] == [("ops-op", "OPS1")]
    assert not [path for path, content in files(x).items() if password.encode() in content]
    x.start()
    assert [knock(x, "OPS1", password=each) for each in (PASSWORD, password)] == ["credentials", None]


def test_a_locked_login_is_recovered_while_the_exchange_runs(desk, remate):
    x, run = desk
    ops = x.ops
    for _ in range(5):
        run("show", 1, env={"REMATE_PASSWORD": "a wrong guess"})
    assert "locked" in run("show", 1).stderr
    assert "give one of ops-op, two-op" in remate(f"recover-login alfa-op --data {x.data}", 2).stderr
    remate(f"recover-login ops-op --keep-password --data {x.data}")
    run("show")
    password = remate(f"recover-login ops-op --data {x.data}").stdout.split()[-1]
    assert farewell(ops) == "password-reset"
    run("show", env={"REMATE_PASSWORD": password})
    assert len(journaled(x, LoginRecovered)) == 2
    assert not list(x.data.glob("login-*"))


def test_a_recovery_that_cannot_be_made_says_why_and_changes_nothing(x, remate, monkeypatch, tmp_path):
    monkeypatch.setattr(recover_login, "PATIENCE_SECONDS", 0.05)
    before = files(x)
    assert "nothing changed" in remate(f"recover-login ops-op --data {x.data}", 2).stderr
    x.kill()
    assert "give one of ops-op" in remate(f"recover-login alfa-op --data {x.data}", 2).stderr
    assert "no admin link" in remate(f"recover-login ops-op --link ALFA1 --data {x.data}", 2).stderr
    assert files(x) == before
    assert "holds no exchange" in remate("recover-login ops-op --data nowhere", 2).stderr
    assert not (tmp_path / "nowhere").exists()


def test_a_table_of_corporate_actions_is_recorded_whole_or_not_at_all(desk, tmp_path):
    x, run = desk
    table = tmp_path / "actions.csv"
    good = (
        "symbol,kind,held,new,price,ex-date\nAMX B,split,1,2,,22/12/2026\nBOLSA A,refund,,,1.50,05/01/2027\n"
    )
    table.write_text(good + "NADA,split,1,2,,2026-12-22\nAMX B,split,1,2,,22 Dec 2026\n")
    faults = run(f"corporate-action --file {table}", 2).stderr
    assert "line 4: unknown-symbol" in faults
    assert "line 5: the same action is on line 2" in faults
    table.write_text(good)
    assert "Would record 2" in rows(run(f"corporate-action --file {table} --dry-run yes").stdout)
    assert "--kind cannot go with --file" in run(f"corporate-action --file {table} --kind split", 2).stderr
    assert "Missing option '--symbol'" in run("corporate-action --kind split", 2).stderr
    assert x.ops.command("show", what="actions") == {"actions": []}
    recorded = json.loads(run(f"corporate-action --file {table} --json").stdout)["actions"]
    assert [action["ex_date"] for action in recorded] == ["2026-12-22", "2027-01-05"]
    assert x.ops.command("show", what="actions") == {"actions": recorded}
