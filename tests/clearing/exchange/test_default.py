"""A default in the running exchange."""

import json
import re
import shlex
from decimal import Decimal
from pathlib import Path

import msgspec
from click.testing import CliRunner

from remate.cli.main import main
from remate.gateway.stored.facts import NoticeFact
from remate.gateway.stored.records import Round
from support.disk import files, frames
from support.futures import BOLSA, MARCH
from support.house import (
    ANA,
    TUESDAY,
    WEDNESDAY,
    deal,
    miss_a_call,
    news,
    pay_by_hand,
    payers,
    positions,
    settle_at,
)
from support.peer import BUY, SELL, new_id
from support.process import ProcessExchange
from support.wire import at

PAGE = (Path(__file__).parents[3] / "docs" / "clearing.md").read_text("utf-8")


def remate(*words, status=0):
    result = CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def test_a_defaulter_is_barred_and_closed_out_in_the_book(x, restart):
    miss_a_call(x)
    own, cash = x.alfa.order(BUY, 1, "20.00", MARCH, {1: "ana"}), x.alfa.order(BUY, 100, "19.90")
    sound = x.alfa.order(BUY, 1, "20.00", MARCH, {1: "bruno"})
    x.gama.order(BUY, 40, "29.00", MARCH)
    assert x.ops.command("declare-default", case=1)["waiting"] == "closing"
    assert (x.alfa.last(own).code, x.alfa.last(cash)[39], x.alfa.last(sound)[39]) == ("barred", "0", "0")
    assert x.alfa.try_order(SELL, 1, "31.00", MARCH, {1: "ana"}).code == "barred"
    x.alfa.ask("q", {11: new_id(), 530: 7, 60: "20261222-16:00:00", 9003: "member"})
    restart(x)
    assert x.gama.depth(SELL, MARCH) == at((60, "28.50"))
    x.gama.order(BUY, 60, "28.50", MARCH)
    restart(x)
    case = x.ops.command("show", case=1)
    # 100,000 of variation and 13,000 on closing. SLT's excess equity and its released fund are not enough.
    assert (case["stage"], payers(case)) == ("passed-on", {ANA: 60_000, "SLT": 40_000})
    assert [(step["article"], step["paid"]) for step in case["waterfall"] if step["paid"] != "0.00"] == [
        ("902 I.1", "15000.00"),
        ("902 I.4", "30000.00"),
        ("902 II.1", "45000.00"),
        ("902 II.3", "10000.00"),
    ]
    assert x.ops.command("show", case=2)["missed"] == "13000.00"
    assert positions(x.alfa) == {}
    assert news(x.alfa, "Position closed")[0] == f"{ANA} sold 40 {MARCH} at 29.00, in case 1 (Asigna 921)"
    facts = [fact for frame in frames(x) for fact in msgspec.msgpack.decode(frame.payload, type=Round).facts]
    told = {fact.to for fact in facts if isinstance(fact, NoticeFact) and fact.headline == "Default"}
    assert told == {"staff", "regulator", "member ALFA", "member BETA", "member GAMA"}


def test_closing_waits_for_a_deferral_a_suspension_and_the_next_session(x, restart):
    miss_a_call(x)
    x.ops.command("declare-default", case=1, commissioner="vega")
    x.ops.command("defer-closing", case=1, until="11:00", reason="a thin book")
    assert x.gama.depth(SELL, MARCH) == []
    x.ops.command("suspend", symbol=BOLSA, reason="review")
    x.clock("11:30:00", TUESDAY)
    restart(x)
    assert x.gama.depth(SELL, MARCH) == []
    x.ops.command("resume", symbol=BOLSA, scheme="continuous")
    assert x.gama.depth(SELL, MARCH) == at((100, "28.50"))
    x.ops.command("price-closing", case=1, symbol=MARCH, price="29.75")
    restart(x)
    assert x.ops.command("show", case=1)["close_outs"][0]["limit"] == "29.75"
    settle_at(x, "29.00", TUESDAY)
    x.clock("07:30:00", WEDNESDAY)
    assert [contracts for contracts, _ in x.gama.depth(SELL, MARCH)] == [100]


def test_a_cancelled_close_out_trade_is_closed_again(x):
    miss_a_call(x)
    x.ops.command("declare-default", case=1)
    fill = x.gama.last(x.gama.order(BUY, 30, "28.50", MARCH))
    x.ops.command("cancel-trade", trade=fill[527], reason="system-failure")
    assert x.gama.depth(SELL, MARCH) == at((100, "28.50"))


def test_close_outs_that_offset_meet_at_the_reference_price(x):
    pay_by_hand(x)
    deal(x.alfa, x.beta, 10, "40.00", "ana")
    deal(x.beta, x.alfa, 4, "40.00", other="bruno")
    for number, party in enumerate((ANA, "ALFA/bruno", "SLT"), 1):
        assert (
            x.ops.command("open-case", party=party, ground="II", cause="a measure ignored")["case"] == number
        )
    x.ops.command("declare-default", case=3, commissioner="vega")
    assert news(x.alfa, "Position closed")[0].startswith(f"ALFA/bruno bought 4 {MARCH} at 40.00")
    assert x.gama.depth(SELL, MARCH) == at((6, "38.00"))


def test_a_ported_account_loses_its_orders_and_trades_through_its_new_firm(x, restart):
    pay_by_hand(x, firm="ALFA")
    deal(x.alfa, x.beta, 10, "40.00", "ana")
    resting = x.alfa.order(BUY, 1, "30.00", MARCH, {1: "ana"})
    x.ops.command("open-case", party="SLT", ground="VII", cause="an audit refused")
    x.ops.command("declare-default", case=1, commissioner="vega", receiver="GAMA")
    assert x.alfa.last(resting).code == "ported"
    restart(x)
    assert x.alfa.try_order(BUY, 1, "30.00", MARCH, {1: "ana"}).code == "barred"
    deal(x.gama, x.beta, 1, "40.00", ANA)
    assert (positions(x.gama), positions(x.alfa)) == ({(ANA, MARCH): 11}, {})


def test_a_drill_on_the_real_state_changes_no_file(x):
    pay_by_hand(x)
    deal(x.alfa, x.beta, 100, "40.00", "ana")
    x.clock("14:58:00")
    deal(x.beta, x.gama, 1, "40.00")
    x.clock("09:00:00", TUESDAY)
    with max((x.data / "journal").iterdir()).open("ab") as journal:
        journal.write(b"RMJ1")  # a round that is being written
    before = files(x)
    report = json.loads(remate("drill", "--data", x.data, "--move", "-20%", "--fail", ANA, "--json"))
    assert (report["paid"], report["uncovered"]) == ({ANA: "60000.00", "SLT": "20000.00"}, "0.00")
    assert "there is no party NADIE" in remate("drill", "--data", x.data, "--fail", "NADIE", status=2)
    assert "holds no exchange" in remate("drill", "--data", x.folder, "--fail", ANA, status=2)
    assert files(x) == before


def test_the_default_in_the_manual_plays_through_in_the_sandbox(tmp_path, monkeypatch):
    section = PAGE.partition("## Play a default in the sandbox")[2].partition("\n## ")[0]
    serve, *commands = [shlex.split(line)[1:] for line in section.splitlines() if line.startswith("remate ")]
    promised = {
        who: Decimal(pesos.replace(",", ""))
        for who, pesos in re.findall(r"`(\S+)` \| .* \| ([\d,]+) \|", section)
    }
    sandbox = ProcessExchange(tmp_path)
    sandbox.flags = lambda: serve[1:]
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("REMATE_PASSWORD", raising=False)
    port = ["--fix-port", sandbox.start().port]
    try:
        outputs = [remate(*words, *([] if words[0] == "drill" else port)) for words in commands]
        case = json.loads(remate(*commands[-1], "--json", *port))
    finally:
        sandbox.kill()
    remate("verify", "--data", "remate-data")
    remate("replay", "--data", "remate-data")
    assert "CLEARING.HOUSE" in remate("report", "orders", "--data", "remate-data")
    assert "Case 2: SLT, under 906, covered" in "".join(outputs)
    assert (case["stage"], payers(case)) == ("concluded", promised)
    assert sum(promised.values()) == (40 - Decimal("27.50")) * 1000 * 100
    assert {"party": "DELTA/bruno", "what": "moved to ALFA with its collateral"}.items() <= next(
        entry for entry in case["record"] if entry["kind"] == "ported"
    ).items()
