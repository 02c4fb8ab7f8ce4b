"""A stock QuickFIX initiator, validating all that it receives, against a real exchange."""

import pytest

from support.market import AMX, PASSWORD
from support.peer import BUY, SELL
from support.process import REMATE
from support.quickfix import Initiator

TIME = {60: "20261221-15:00:00"}


@pytest.fixture
def exchange(spawn):
    return spawn()


@pytest.fixture
def start(exchange, tmp_path):
    started = []

    def start(password=PASSWORD):
        started.append(Initiator(tmp_path / "engine", exchange.port, password))
        return started[-1]

    yield start
    for engine in started:
        engine.kill()


def order(client_id, quantity, price, symbol=AMX):
    return {11: client_id, 55: symbol, 54: SELL, 38: quantity, 40: 2, 44: price} | TIME


def rest_an_order(engine):
    engine.expect("logon")
    engine.send("D", order("rests", 100, "20.00"))
    engine.expect({11: "rests", 150: "0"})


def test_quickfix_trades_and_watches_the_market_with_no_reject(exchange, start):
    engine = start()
    rest_an_order(engine)
    kinds = [(269, kind) for kind in "01245789B"]
    engine.send("V", [(262, "md"), (263, 1), (264, 0), (265, 1), (267, 9), *kinds, (146, 1), (55, AMX)])
    assert engine.expect({35: "W"}).pick(269, 270, 271) == ("1", "20.00", "100")
    exchange.beta.order(BUY, 40, "20.00")
    assert engine.expect({150: "F"}).pick(32, 31, 151) == ("40", "20.00", "60")
    assert engine.expect({35: "X"}).pick(269, 270, 271) == ("2", "20.00", "40")
    engine.send("G", order("moved", 200, "20.10") | {41: "rests"})
    assert engine.expect({150: "5"}).pick(44, 151) == ("20.10", "160")
    for client_id, answer in {"gone": {150: "4"}, "late": {35: "9", 102: "0"}}.items():
        engine.send("F", {41: "moved", 11: client_id, 55: AMX, 54: SELL} | TIME)
        engine.expect({11: client_id} | answer)
    engine.send("D", order("off", 100, "20.005"))
    assert engine.expect({150: "8"}).code == "tick"
    engine.send("D", order("none", 100, "20.00", "NADA *"))
    assert engine.expect({150: "8"}).code == "unknown-symbol"
    engine.send("x", {320: "all", 559: 4})
    assert engine.expect({35: "y"}).pick(146, 55, 107) == ("6", AMX, "América Móvil")
    assert engine.sent("3") == engine.sent("j") == engine.sent("2") == []


def test_quickfix_gets_the_fill_that_it_missed_while_the_exchange_was_killed(exchange, start, monkeypatch):
    engine = start()
    rest_an_order(engine)
    port = exchange.port
    exchange.kill()
    engine.expect("logout")
    # On another port the engine cannot find it, so the fill is sure to be missed.
    exchange.start().beta.order(BUY, 100, "20.00")
    exchange.kill()
    on_the_first_port = ["sh", "-c", f'exec "$@" --fix-port {port}', "sh", *REMATE]
    monkeypatch.setattr("support.process.REMATE", on_the_first_port)
    exchange.start()
    assert engine.expect({150: "F"}).pick(11, 43, 39, 32) == ("rests", "Y", "2", "100")
    engine.send("D", order("after", 100, "20.00"))
    engine.expect({11: "after", 150: "0"})
    assert engine.sent("3") == engine.sent("j") == []


def refuse_a_logon(start):
    engine = start("not the password")
    engine.expect("logout")
    engine.kill()


def test_quickfix_logs_on_with_the_right_password_after_a_wrong_one(start):
    refuse_a_logon(start)
    engine = start()
    rest_an_order(engine)
    assert engine.sent("3") == []


def test_a_wrong_password_costs_quickfix_no_report(exchange, start):
    engine = start()
    rest_an_order(engine)
    engine.kill()
    exchange.beta.order(BUY, 100, "20.00")
    refuse_a_logon(start)
    engine = start()
    engine.expect("logon")
    engine.send("D", order("after", 100, "20.00"))
    assert engine.expect({35: "8"}).pick(11, 150, 43) == ("rests", "F", "Y")
