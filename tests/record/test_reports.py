import csv
import io
from decimal import Decimal

import pytest

from remate.record.reports.table import REPORTS
from support import kinds
from support.disk import files
from support.market import AMX, DAY
from support.mixer import MARKET, Mixer
from support.peer import BUY, SELL, SHORT
from support.staff import FIRST, knock, utf8
from support.trading_day import BOLSA, TUESDAY

NINE = f"{DAY}T09:00:00.000"


def cancel(x, fill, reason="agreement"):
    x.ops.command("cancel-trade", trade=fill[527], reason=reason)


def every_report(read, x, form):
    needed = {"audit": "--member ALFA", "certificate": "--symbol 'AMX B'"}
    return {name: read(x, f"report {name} {needed.get(name, '')} --format {form}") for name in REPORTS}


def test_trades_are_filtered_by_day_member_and_symbol_and_show_a_later_cancellation(x, rows):
    first = x.trade(100, "20.05")
    x.gama.order(BUY, 10, "40", BOLSA)
    x.alfa.order(SELL, 10, "40", BOLSA)
    x.clock("09:00:00", TUESDAY)
    x.trade(200, "20")
    cancel(x, first, "system-failure")
    columns = "trade time symbol quantity price amount buyer seller taker settles_on status"
    assert rows(x, f"trades --day {DAY}", columns) == [
        (1, NINE, AMX, 100, "20.05", "2005.00", "BETA", "ALFA", "buyer", TUESDAY, "cancelled"),
        (2, NINE, BOLSA, 10, "40.00", "400.00", "GAMA", "ALFA", "seller", TUESDAY, "stands"),
    ]
    assert rows(x, "trades --member BETA", "trade") == [(1,), (3,)]
    assert rows(x, "trades --symbol 'bolsa  a'", "trade") == [(2,)]
    assert rows(x, f"trades --from {TUESDAY}", "trade") == [(3,)]
    assert rows(x, f"trades --member GAMA --day {TUESDAY}", "trade") == []


def test_orders_stand_as_their_last_report_left_them_and_a_drop_copy_adds_none(launch, rows):
    x = launch(links={"ALFA2": {"role": "drop_copy"}})
    sell = x.alfa.order(SELL, 300, "20", tags={11: "s", 1: "own"})
    x.beta.order(BUY, 100, "20", tags={11: "b"} | kinds.IOC)
    x.alfa.replace(sell, {38: 250})
    x.alfa.try_order(SELL, 100, "20.001", tags={11: "odd"})
    x.alfa.try_order(SELL, "9" * 30, "20", tags={11: "huge"})
    x.clock("15:30:00")
    columns = "order member operator client_id side validity quantity price filled status"
    assert rows(x, "orders", columns) == [
        (1, "ALFA", "alfa-op", "s", "sell", "day", 250, "20.00", 100, "expired"),
        (2, "BETA", "beta-op", "b", "buy", "ioc", 100, "20.00", 100, "filled"),
        (None, "ALFA", "alfa-op", "odd", "sell", "day", 100, "20.001", 0, "refused"),
        (None, "ALFA", "alfa-op", "huge", "sell", None, "9" * 30, "20", 0, "refused"),
    ]
    assert rows(x, "orders --member BETA", "order") == [(2,)]
    assert rows(x, f"orders --day {TUESDAY}", "order") == []


def test_the_bulletin_leaves_cancelled_trades_out_and_takes_the_corrected_close(x, rows):
    x.trade(100, "20.10")
    x.trade(300, "19.90")
    last = x.trade(100, "20.50")
    columns = "previous open high low close change_percent vwap trades volume amount status"
    line = f"bulletin --day {DAY} --symbol 'AMX B'"
    assert rows(x, line, "last close status") == [("20.50", None, "in-session")]
    x.clock("09:00:00", TUESDAY)
    assert rows(x, line, "close change_percent status") == [("20.50", "2.50", "closed")]
    cancel(x, last, "system-failure")
    assert rows(x, line, columns) == [
        ("20.00", "20.10", "20.10", "19.90", "19.90", "-0.50", "19.95", 2, 400, "7980.00", "corrected")
    ]


def test_the_bulletin_has_one_row_for_each_session_of_a_long_record(x, rows):
    x.clock("16:00:00", "2027-02-26")
    days = rows(x, "bulletin --symbol 'AMX B'", "day")
    assert (days[0], days[-1], len(days)) == ((DAY,), ("2027-02-26",), 47)
    assert days == sorted(set(days))


def test_settlement_nets_each_members_standing_trades_by_date(x, rows):
    x.trade(100, "20")
    x.trade(10, "40", BOLSA)
    cancel(x, x.trade(500, "20"))
    x.alfa.order(BUY, 30, "20.10")
    x.beta.order(SELL, 30, "20.10")
    x.clock("09:00:00", "2026-12-23")
    x.trade(1, "20")
    assert rows(x, f"settlement --due {TUESDAY} --member ALFA", "symbol net_quantity pays net_cash") == [
        (AMX, -70, "603.00", "1397.00"),
        (BOLSA, -10, "0.00", "400.00"),
        ("(total)", None, "603.00", "1797.00"),
    ]
    assert rows(x, "settlement --member BETA", "settles_on net_cash")[2:] == [
        (TUESDAY, "-1797.00"),
        *[("2026-12-24", "-20.00")] * 2,
    ]


def test_short_sales_name_the_seller_and_whose_account_it_is(x, rows):
    x.trade(100, "20")
    x.beta.order(BUY, 100, "20")
    x.alfa.order(SHORT, 100, "20", tags={528: "A", 529: "6"})
    assert rows(x, "short-sales", "trade member account purpose") == [(2, "ALFA", "client", "warrant-hedge")]
    assert rows(x, "short-sales --member BETA", "trade") == []


def test_cancellations_have_their_fees_and_the_regulators_notice(x, rows):
    cancel(x, x.trade(100, "20"))
    cancel(x, x.trade(100, "20"), "system-failure")
    assert rows(x, "cancellations", "trade reason buyer_fee seller_fee") == [
        (1, "agreement", "500.00", "500.00"),
        (2, "system-failure", "0.00", "0.00"),
    ]
    told = [text for to, text in rows(x, "notices --symbol 'AMX B'", "to text") if to == "regulator"]
    assert [text.split(":")[0] for text in told] == ["trade 1", "trade 2"]


def test_staff_actions_have_their_outcomes_and_the_changes_of_settings(x, rows):
    x.ops.command("lock", link="GAMA2")
    x.ops.try_command("resume", symbol="amx b")
    x.ops.try_command("nonsense")
    x.stop()
    x.configure(ranges={"static_share": 10}, journal={"sync": "never"})
    x.start()
    assert rows(x, "staff", "operator action outcome terms") == [
        (None, "configure", "done", "first start"),
        ("ops-op", "lock", "done", "link=GAMA2"),
        ("ops-op", "resume", "refused", "symbol=amx b"),
        ("ops-op", None, "refused", None),
        (None, "configure", "done", "changed ranges"),
    ]
    assert rows(x, "staff --member GAMA", "action") == [("lock",)]
    assert rows(x, "staff --symbol 'AMX B'", "refusal") == [
        ("not-suspended: AMX B is not suspended (10.003)",)
    ]


def test_an_audit_trail_has_all_that_its_member_did_and_was_told_and_nothing_of_others(x, rows, read):
    knock(x, "ALFA2", password="a wrong password")
    x.trade(100, "20")
    order = x.alfa.order(SELL, 50, "21")
    x.alfa.cancel(order)
    x.alfa.cancel(order)
    x.ops.command("suspend-member", member="ALFA")
    x.alfa.logout()
    assert [event for (event,) in rows(x, "audit --member ALFA", "event")] == [
        *("password-set", "password-failed", "logged-on", "logon-answer", "request", "accepted", "filled"),
        *("request", "accepted", "request", "cancelled", "request", "change-refused"),
        *("staff-command", "disconnected", "logout"),
    ]
    trail = read(x, "report audit --member ALFA")
    assert "from 127.0.0.1" in trail
    assert "BETA" not in trail


def test_a_certificate_names_a_record_that_verify_finds_again(x, read):
    x.trade(100, "20.10")
    x.clock("15:30:00")
    certificate = read(x, "report certificate --symbol 'AMX B'")
    assert f"{DAY} AMX B 20.00 20.10 20.10 20.10 20.10 20.10 0.50" in " ".join(certificate.split())
    position = x.store.journal.position
    x.clock("09:00:00", TUESDAY)
    assert f"that of position {position}." in read(x, f"verify --chain {certificate.split()[-1]}")
    assert "no record has the chain" in read(x, f"verify --chain {'0' * 64}", 1)
    assert "no trade or close" in read(x, f"report certificate --symbol 'AMX B' --day {TUESDAY}", 2)


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1+1", '"=1+1'])
def test_a_members_text_is_no_formula(x, read, text):
    x.alfa.order(BUY, 100, "20", tags={11: text, 1: f"a;{text}"})
    (row,) = csv.DictReader(io.StringIO(read(x, "report orders --format csv")))
    assert (row["client_id"], row["account"]) == (f"'{text}", f"a;'{text}")


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_no_report_has_a_control_character_or_a_password_hash_or_changes_a_file(x, read, form):
    x.trade(100, "20")
    x.alfa.order(BUY, 100, "20", tags={11: "\x1b[2J\x9b\x7f\r", 1: utf8("Peña \u202e")})
    x.ops.command("add-operator", operator="new", member="ALFA", password=utf8(FIRST))
    before = files(x)
    printed = "".join(every_report(read, x, form).values())
    assert "password=(hidden)" in printed
    assert ("Pe\\u00f1a" if form == "json" else "Peña") in printed
    assert printed.replace("\n", "").isprintable()
    assert "argon2" not in printed
    assert files(x) == before


def test_on_a_mixed_run_the_reports_agree_with_what_members_were_told(launch, rows, read):
    x = launch(**MARKET)
    mixer = Mixer(x, 1)
    for _ in range(400):
        mixer.step()
    for peer in x.peers.values():
        peer.read_all()
    told = [m for peer in x.peers.values() for m in peer.seen if m[35] == "8"]
    bought = {(int(m[527]), int(m[32]), Decimal(m[31])) for m in told if m.pick(150, 54) == ("F", BUY)}
    assert len(bought) > 20
    assert {
        (n, size, Decimal(price)) for n, size, price in rows(x, "trades", "trade quantity price")
    } == bought
    filled = {int(m[37]): int(m[14]) for m in told if m[37] != "NONE"}
    assert {order: size for order, size in rows(x, "orders", "order filled") if order} == filled
    undone = {int(m[527]) for m in told if m[150] == "H"}
    standing = sum(size for number, size, _ in bought if number not in undone)
    assert sum(size for (size,) in rows(x, "bulletin", "volume")) == standing
    assert sum(Decimal(cash) for (cash,) in rows(x, "settlement", "net_cash")) == 0
    assert all(every_report(read, x, "table").values())


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("trades --member ALFO", "did you mean ALFA?"),
        ("bulletin --symbol AMXB", "did you mean AMX B?"),
        ("trades --member ''", "it is empty"),
        ("audit", "Missing option '--member'"),
        ("trades --day 21/12/2026", "write a date as"),
        (f"trades --from {TUESDAY} --until {DAY}", "is before"),
    ],
)
def test_a_bad_filter_is_refused_rather_than_an_empty_report(x, read, line, words):
    assert words in read(x, f"report {line}", 2)
