"""The client against a real exchange."""

from decimal import Decimal

import pytest
import trustme

from remate.client import (
    Claim,
    Client,
    Disconnected,
    Level,
    LogonRefused,
    Order,
    PasswordDue,
    Refused,
    Security,
    Unreachable,
)
from support.market import AMX, DAY, PASSWORD
from support.peer import BUY


def connect(exchange, link="ALFA1", password=PASSWORD, **options):
    return Client(link, f"{link[:-1].lower()}-op", password, port=exchange.port, **options)


def test_an_order_from_entry_to_cancel(spawn):
    exchange = spawn()
    with connect(exchange) as alfa, connect(exchange, "BETA1") as beta:
        sell = alfa.order("sell", 300, AMX, Decimal("20.05"), account="7")
        buy = beta.order("buy", 100, AMX, "20.10")
        assert buy.status == "filled"
        assert [(fill.quantity, fill.price) for fill in buy.fills] == [(100, Decimal("20.05"))]
        assert alfa.status(sell).left == 200
        assert Order.from_reports(alfa.receive(5)).fills == buy.fills
        moved = alfa.replace(sell, price="20.20")
        assert alfa.open_orders() == [moved]
        assert (moved.id, moved.left, moved.account) == (sell.id, 200, "7")
        book = beta.book(AMX)
        assert (book.bids, book.offers) == ((), (Level(Decimal("20.20"), 200, 1),))
        assert (book.last, book.close, book.volume) == (Decimal("20.05"), 20, 100)
        assert beta.order("buy", 201, AMX, 21, tif="fok").status == "cancelled"
        assert alfa.cancel(moved).status == "cancelled"
        assert alfa.open_orders() == alfa.sync() == []
        assert beta.securities()[0] == Security(AMX, "América Móvil", "share", "MX01AM050019", 1)


def test_each_kind_of_refusal_raises_its_code_and_the_session_goes_on(spawn):
    exchange = spawn()
    with connect(exchange) as alfa, connect(exchange, "OPS1") as ops:
        done = alfa.cancel(alfa.order("buy", 1, AMX, 20))
        for code, request in {
            "tick": lambda: alfa.order("buy", 1, AMX, "20.005"),
            "wrong-format": lambda: alfa.order("buy", 1, AMX, "1e3"),
            "too-late": lambda: alfa.cancel(done),
            "unknown-symbol": lambda: alfa.book("NADA"),
            "role": lambda: alfa.command("unlock", operator="alfa-op"),
            "weak-password": lambda: alfa.change_password(PASSWORD, "short"),
            "unknown-verb": lambda: ops.command("dance"),
        }.items():
            with pytest.raises(Refused, match=f"^{code}: ") as caught:
                request()
            assert caught.value.code == code
        assert ops.command("set-clock", to=f"{DAY}T10:00:00")["time"].startswith(f"{DAY}T10:00:00")
        assert alfa.sync() == []


def test_gaps_on_both_sides_are_mended_and_the_missed_fill_comes(spawn):
    exchange = spawn()
    with connect(exchange) as alfa:
        sell = alfa.order("sell", 100, AMX, 20)
    exchange.beta.order(BUY, 100, "20.00")
    with pytest.raises(LogonRefused, match="too low"):
        connect(exchange)
    with connect(exchange, numbers=alfa.numbers._replace(outgoing=50)) as alfa:
        assert [(m[37], m[150], m[43]) for m in alfa.sync()] == [(sell.id, "F", "Y")]
        assert alfa.status(sell).status == "filled"
    with connect(exchange, reset=True) as alfa:
        assert alfa.numbers == (3, 3)
        exchange.kill()
        with pytest.raises(Disconnected):
            alfa.sync()


def test_tls_is_verified_and_a_first_password_is_changed(spawn, tmp_path):
    authority, ca_file, pem = trustme.CA(), tmp_path / "ca.pem", str(tmp_path / "server.pem")
    authority.cert_pem.write_to_path(ca_file)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem)
    exchange = spawn(network={"tls_certificate": pem, "tls_key": pem}, access={"change_first_password": True})
    with pytest.raises(Unreachable, match="not trusted"):
        connect(exchange, tls=True)
    with connect(exchange, ca_file=ca_file) as alfa:
        with pytest.raises(PasswordDue):
            alfa.open_orders()
        alfa.change_password(PASSWORD, "contraseña de 20 €")
    with connect(exchange, "ALFA2", "contraseña de 20 €", ca_file=ca_file) as alfa:
        assert alfa.open_orders() == []


def test_a_logon_that_carries_on_and_is_turned_down_in_silence_is_still_a_refusal(spawn):
    exchange = spawn()
    with connect(exchange) as alfa:
        pass
    with pytest.raises(LogonRefused, match="Check the password") as refusal:
        connect(exchange, password="wrong", numbers=alfa.numbers)
    assert refusal.value.code == "unexplained"
    connect(exchange, numbers=alfa.numbers).logout()


def test_members_ask_for_confirm_decline_and_claim_cancellations(spawn):
    exchange = spawn()
    with connect(exchange) as alfa, connect(exchange, "BETA1") as beta:
        alfa.order("sell", 30_000, "BOLSA A", "43.00")
        buy = beta.order("buy", 30_000, "BOLSA A", "43.00")
        trade = buy.fills[0].trade
        assert beta.ask_to_cancel(trade, "a slip") == Claim(1, "asked")
        assert alfa.decline_cancellation(trade) == Claim(1, "declined")
        with pytest.raises(Refused, match="unknown-claim"):
            alfa.confirm_cancellation(trade)
        assert beta.claim_error(buy, "a slip") == Claim(2, "asked")
        beta.ask_to_cancel(buy, "a slip")
        assert alfa.confirm_cancellation(trade) == Claim(3, "confirmed")
