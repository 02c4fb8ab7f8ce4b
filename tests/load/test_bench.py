"""`remate bench` against real exchanges."""

import json
from decimal import Decimal
from types import SimpleNamespace

import pytest
import trustme
from click.testing import CliRunner
from hdrh.histogram import HdrHistogram

from remate.cli.main import main
from remate.client import PrivateExchange
from remate.client.load.driver import Pace
from remate.client.load.flow import Market
from remate.client.load.run import Target, run_load
from support.market import AMX, PASSWORD


def bench(line, *more):
    return CliRunner().invoke(
        main, ["bench", *line.split(), *map(str, more)], env={"REMATE_PASSWORD": PASSWORD}
    )


def test_a_private_run_answers_every_request_and_leaves_only_its_results(tmp_path):
    files = ("--folder", tmp_path, "--json", tmp_path / "run.json", "--plot", tmp_path / "run.svg")
    outcome = bench("--requests 2000 --links 3 --symbols 5", *files)
    assert (outcome.exit_code, "each exactly once" in outcome.stdout) == (0, True), outcome.output
    assert sorted(path.name for path in tmp_path.iterdir()) == ["run.json", "run.svg"]
    result = json.loads((tmp_path / "run.json").read_text())
    assert result["answered"] == HdrHistogram.decode(result["histogram"]).get_total_count() == 2000
    assert result["fills"] > 0
    assert set(result["refusals"]) <= {"too-late", "unknown-order"}


def test_a_result_for_standard_output_needs_no_folder_that_can_be_written(monkeypatch):
    monkeypatch.setattr("remate.cli.common.options.os", SimpleNamespace(W_OK=0, access=lambda *_: False))
    assert "is not a folder that can be written" in bench("--json run.json").stderr
    assert json.loads(bench("--requests 10 --links 1 --symbols 1 --json -").stdout)["answered"] == 10


def test_a_run_at_an_address_keeps_its_rate_over_tls_and_warns_of_refusals(spawn, tmp_path):
    authority, ca_file, pem = trustme.CA(), tmp_path / "ca.pem", str(tmp_path / "server.pem")
    authority.cert_pem.write_to_path(ca_file)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem)
    exchange = spawn(network={"tls_certificate": pem, "tls_key": pem})
    line = (
        f"--address 127.0.0.1:{exchange.port} --link ALFA1 --link ALFA2 --requests 300 --rate 1000 --json -"
    )
    more = ("--symbol", f"{AMX}=20", "--symbol", "NADA=5", "--ca-file", ca_file)
    assert "Give --yes" in bench(line, *more).stderr
    assert "credentials: " in bench(f"{line} --yes --operator beta-op", *more).stderr
    outcome = bench(f"{line} --yes --operator alfa-op", *more)
    result = json.loads(outcome.stdout)
    assert (outcome.exit_code, result["answered"], result["seconds"] >= 0.299) == (0, 300, True)
    assert result["refusals"]["unknown-symbol"] > 0
    assert "of the orders were refused" in outcome.stderr


@pytest.fixture(scope="module")
def exchange():
    with PrivateExchange() as exchange:
        yield exchange


@pytest.mark.parametrize(
    ("kind", "problem"),
    [("skip", "requests with no answer"), ("repeat", "second answers to a request"), ("drop", "ALFA1: ")],
)
def test_a_lost_or_repeated_answer_fails_the_run(exchange, kind, problem):
    faults = [{} if kind == "drop" else {"count": 10}]

    def strike(answered):
        if faults:
            exchange.fault(kind, **faults.pop())

    target = Target([exchange.login()], Market({AMX: Decimal(20)}))
    result = run_load(target, 200, Pace(rate=250), 1, 1, strike)
    assert any(line.startswith(problem) for line in result.problems), result.problems


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("--link A", "--link needs --address"),
        ("--rate 5 --window 3", "does not go with --rate"),
        ("--json nowhere/run.json", "nowhere is not a folder"),
        ("--address 9880", "write HOST:PORT"),
        ("--address {} --links 2", "is for a private exchange"),
        ("--address {} --link A", "each symbol with its price"),
        ("--address {} --link A --symbol X=1,5", "as 1.5"),
        ("--address {} --link A --link A --symbol X=1", "all different"),
    ],
)
def test_bad_arguments_are_named_before_anything_is_sent(exchange, line, error):
    outcome = bench(line.format(f"127.0.0.1:{exchange.login().port}"))
    assert (outcome.exit_code, error in outcome.stderr) == (2, True), outcome.output
