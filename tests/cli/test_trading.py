"""`remate order`, `remate book` and `remate password`."""

import json

import pytest

from support.market import AMX, LISTINGS, PASSWORD
from support.peer import BUY, SELL

LINKS = {f"{member}-CLI": {"member": member, "reset_on_logon": True} for member in ("ALFA", "BETA")}
NEW = "another long password"


@pytest.fixture
def market(spawn, remate):
    """Starts an exchange, and returns it with a way to run commands against it."""

    def start(**settings):
        exchange = spawn(links=LINKS, **settings)

        def run(line, status=0, password=PASSWORD, env=None, **options):
            env = {"REMATE_PASSWORD": password} | (env or {})
            return remate(f"{line} --fix-port {exchange.port}", status, env=env, **options)

        return exchange, run

    return start


def rows(result):
    return [" ".join(line.split()) for line in result.stdout.splitlines()]


def test_orders_are_entered_listed_shown_and_cancelled(market):
    _, run = market()
    assert "1 sell 1,000 AMX B 20.05 0 1,000 open" in rows(run('order sell 1000 "AMX B" 20.05'))
    run('order sell 5 "AMX B" 20.10')
    assert "Trade 1: 400 at 20.05" in rows(run("order buy 400 amx b 20.10 --member beta"))
    assert "fill-or-kill" in run("order buy 999 AMX B 21 --member BETA --tif FOK").stdout
    listed = json.loads(run("order list --json").stdout)
    assert [(o["id"], o["price"], o["left"]) for o in listed] == [("1", "20.05", 600), ("2", "20.10", 5)]
    assert rows(run("book AMX B --depth 1"))[-1] == "20.05 600 1"
    assert json.loads(run("book AMX B --json").stdout)["volume"] == 400
    assert "AMX B América Móvil 20.00 20.05 20.05 400" in rows(run("book"))
    assert json.loads(run("book --json").stdout)[3]["lot"] == 100
    assert 'BETA-CLI has no open order "1"' in run("order cancel 1 --member BETA", 1).stderr
    assert "1 sell 1,000 AMX B 20.05 400 0 cancelled" in rows(run("order cancel 1"))


def test_each_failure_names_its_cause_and_the_mend(market):
    exchange, run = market()
    assert 'Did you mean "AMX B"?' in run("order buy 1 amx 20", 1).stderr
    assert 'Did you mean "BOLSA A"?' in run("book bolza a", 1).stderr
    assert "lists them all" in run("book zzz", 1).stderr
    assert "tick: 20.005 is not a multiple" in run("order buy 1 AMX B 20.005", 1).stderr
    assert "Latin-1" in run("order buy 1 AMX B 20 --account €", 1).stderr
    assert "link ALFA-CLI and operator alfa-op" in run("order list", 1, password="wrong").stderr
    exchange.kill()
    assert "Is the exchange running?" in run("book", 1).stderr


def test_an_engines_link_keeps_its_unread_reports(market):
    exchange, run = market()
    sell = exchange.alfa.order(SELL, 100, "20.00")
    exchange.alfa.logout()
    exchange.beta.order(BUY, 100, "20.00")
    assert "reset_on_logon" in run("order list --link ALFA1", 1).stderr
    assert (sell[37], "F") in [m.pick(37, 150) for m in exchange.alfa.ask("2", {7: 1, 16: 0})]


def test_text_from_the_exchange_is_neither_markup_nor_an_escape(market):
    _, run = market(listings=LISTINGS + "ODD A,share,1,,,,[red]x[/b] :smile:\n")
    assert "[red]x[/b] :smile:" in run("book").stdout
    assert "[b]?[2J?" in run(f"order buy 1 {AMX} 20 --account '[b]\x1b[2J\x9b'", color=True).stdout
    assert "?[2J is not listed" in run("book '\x1b[2J'", 1, color=True).stderr


def test_a_due_password_is_changed_by_a_script_or_at_a_terminal(market, monkeypatch):
    _, run = market(access={"change_first_password": True})
    assert "remate password" in run("order list", 1).stderr
    assert "weak-password" in run("password", 1, env={"REMATE_NEW_PASSWORD": "short"}).stderr
    run("password", env={"REMATE_NEW_PASSWORD": NEW})
    assert "no open orders" in run("order list", password=NEW).stdout
    for module in ("common.prompts", "remote.visit"):
        monkeypatch.setattr(f"remate.cli.{module}.can_ask", lambda: True)
    typed = f"{PASSWORD}\ny\n{NEW}\n{NEW}\n"
    result = run("order buy 1 AMX B 20 --json --member BETA --operator beta-op", password=None, input=typed)
    assert json.loads(result.stdout)["status"] == "open"
    assert NEW not in result.output
    assert len(json.loads(run("order list --json --member BETA", password=NEW).stdout)) == 1


@pytest.mark.parametrize(
    ("line", "status", "advice"),
    [
        ("order buy 100 AMX B 20,05", 2, "as 20.05"),
        ("order buy 100 AMX B 1,250", 2, "not a price"),
        ("order buy 100 AMX B 1e3", 2, "not a price"),
        ("order buy 1.5 AMX B 20", 2, "not a number of shares"),
        ("order buy AMX B 100 20", 2, "not a number of shares"),
        ("book", 1, "Start it with `remate serve`"),
        ("book --operator alfa-op", 2, "REMATE_PASSWORD"),
        ("password", 2, "--host or --operator"),
    ],
)
def test_a_slip_is_caught_before_connecting(remate, line, status, advice):
    assert advice in remate(line, status).stderr
