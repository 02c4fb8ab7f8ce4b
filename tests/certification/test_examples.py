import pytest

from remate.client import PrivateExchange
from support.terminal import JSPUREFIX, QUICKFIX, Terminal, needs_npm


@pytest.mark.parametrize(
    "program",
    [pytest.param(QUICKFIX, id="quickfix"), pytest.param(JSPUREFIX, id="jspurefix", marks=needs_npm)],
)
def test_an_example_trades_and_gets_the_fill_that_it_missed_between_runs(program, tmp_path):
    with PrivateExchange() as exchange:
        login, other = exchange.login(), exchange.counterparty
        command = [*program, "--port", login.port]
        with Terminal(command, tmp_path, REMATE_PASSWORD=login.password) as trader:
            trader.expect("^logged on")
            trader.type('buy "AMX B" 500 20.005')
            trader.expect("refused AMX B, 0 open tick")
            trader.type('buy "AMX B" 500 19.99')
            trader.expect("accepted AMX B, 500 open")
            [fill] = other.order("sell", 120, "AMX B", "19.99").fills
            trader.expect("filled 120 AMX B at 19.99, holding 120")
            trader.type('leave "AMX B" 200')
            trader.expect("replaced AMX B, 200 open")
            exchange.staff("cancel-trade", trade=fill.trade, reason="system-failure")
            trader.expect("trade cancelled in AMX B, holding 0")
            trader.type("logout")
            assert trader.wait() == 0
        other.order("sell", 150, "AMX B", "19.99")
        with Terminal(command, tmp_path, REMATE_PASSWORD=login.password) as trader:
            trader.expect("filled 150 AMX B at 19.99, holding 150")
            trader.type('cancel "AMX B"')
            trader.expect("cancelled AMX B, 0 open")
        assert other.book("AMX B").bids == ()


@needs_npm
def test_the_jspurefix_example_comes_back_after_a_crash_but_not_after_a_refusal(tmp_path):
    with PrivateExchange() as exchange:
        login = exchange.login()
        command = [*JSPUREFIX, "--port", login.port]
        with Terminal([*command, "--store", "other"], tmp_path, REMATE_PASSWORD="wrong") as trader:
            trader.expect("the exchange says: credentials")
            assert trader.wait() == 1
        with Terminal(command, tmp_path, REMATE_PASSWORD=login.password) as trader:
            trader.expect("^logged on")
            trader.type('buy "AMX B" 500 19.99')
            trader.expect("accepted AMX B, 500 open")
            exchange.restart()
            exchange.counterparty.order("sell", 120, "AMX B", "19.99")
            trader.expect("filled 120 AMX B at 19.99, holding 120")
            exchange.close()
            trader.expect("^disconnected")
            trader.type('cancel "AMX B"')
            trader.expect("nothing was sent")
            trader.type("logout")
            assert trader.wait() == 0
