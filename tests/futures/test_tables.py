"""The settings of futures, and the tables of rates and dividends."""

import json
from datetime import date, timedelta

import pytest
from click.testing import CliRunner
from openpyxl import Workbook

from remate.cli.main import main
from remate.config.errors import ConfigError
from remate.config.reference.carry import read_curve, read_dividends
from support.futures import BOLSA, LISTINGS, settlement
from support.market import PASSWORD
from support.staff import refusal

FILES = {"rates": "rates.csv", "dividends": "dividends.csv"}


def write(folder, rates="days,rate\n28,6\n91,8.1\n", dividends="symbol,date,amount\nBOLSA A,2027-02-08,2\n"):
    (folder / "rates.csv").write_text(rates)
    (folder / "dividends.csv").write_text(dividends)


def rates(x):
    return [(point["days"], point["rate"]) for point in x.ops.command("show", what="rates")["rates"]]


def test_the_tables_in_the_settings_give_the_settlement_price(x, restart):
    write(x.folder)
    restart(x, listings=LISTINGS, futures=FILES)
    x.clock("15:00:00")
    assert settlement(x) == ("38.76", "c")


def test_a_loaded_table_stays_until_its_file_changes(x, restart):
    write(x.folder)
    restart(x, listings=LISTINGS, futures=FILES)
    x.ops.command("load-rates", rates="30 9.5")
    x.ops.command("load-dividends", dividends="none")
    restart(x, listings=LISTINGS, futures=FILES | {"series": 5})
    assert rates(x) == [(30, "9.5")]
    write(x.folder, rates="days,rate\n28,5\n")
    restart(x, listings=LISTINGS, futures=FILES)
    assert (rates(x), x.ops.command("show", what="dividends")) == ([(28, "5")], {"dividends": []})


@pytest.mark.parametrize(
    "text",
    [
        "days,rate\n91,7.125\n28,7.05\n",
        "TIIE\n\nDays;Rate\n28;7,05 %\n91;7,125%\n",
        "days,rate\n28,7.04999999\n91,7.12504\n10920,9\n",
    ],
)
def test_a_curve_is_read_as_vendors_write_it(tmp_path, text):
    write(tmp_path, rates=text)
    curve, notices = read_curve(tmp_path / "rates.csv")
    assert (curve, len(notices)) == (((28, 70_500), (91, 71_250)), text.count("10920"))


def test_a_workbooks_percentages_are_read_as_shown(tmp_path):
    book = Workbook()
    for row in [("days", "rate"), (28, 0.0705), (91, 7.125)]:
        book.active.append(row)
    book.active["B2"].number_format = "0.00%"
    book.save(tmp_path / "rates.xlsx")
    assert read_curve(tmp_path / "rates.xlsx")[0] == ((28, 70_500), (91, 71_250))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("", "there is no rate"),
        ("28,7\n28,8", "line 3: line 2 has the same days"),
        ("0,7", "line 2: days"),
        ("28,-1", "line 2: rate: .* from 0 to 100"),
        ("28,0.0705\n91,0.072", "every rate is under 1%"),
        ("4000,7", "every term is over 3,660"),
    ],
)
def test_a_bad_curve_names_its_line_and_the_mend(tmp_path, rows, words):
    write(tmp_path, rates=f"days,rate\n{rows}\n")
    with pytest.raises(ConfigError, match=words):
        read_curve(tmp_path / "rates.csv")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("BOLSA,2027-02-08,2", "line 2: symbol: BOLSA is not listed; did you mean BOLSA A"),
        ("BOLSA A,02/08/2027,2", "line 2: date: .* may be 08 February or 02 August"),
        ("BOLSA A,2027-02-08,0", "line 2: amount"),
        ("BOLSA A,2027-02-08,2\nbolsa a,2027-02-08,1", "line 3: line 2 has the same symbol and date"),
        ("BOLSA A,2027-02-08,2\n" * 1001, "over the limit of 1,000"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_dividend_names_its_line_and_the_mend(tmp_path, rows, words):
    write(tmp_path, dividends=f"symbol,date,amount\n{rows}\n")
    with pytest.raises(ConfigError, match=words):
        read_dividends(tmp_path / "dividends.csv", {BOLSA})


def test_a_command_with_one_bad_entry_loads_nothing(x):
    assert "rates: entry 2: rate" in refusal(x, "load-rates", rates="28 7; 91 high")
    assert "write days, rate" in refusal(x, "load-rates", rates="28:7")
    assert "BOL MR27 is not listed" in refusal(x, "load-dividends", dividends="BOL MR27 2027-02-08 1")


@pytest.mark.parametrize(
    ("futures", "words"),
    [
        ({"tick": 0}, "futures.tick: 0 is no tick"),
        ({"close": "07:30"}, "futures.close: this must be later than open"),
        ({"end": "15:10"}, "futures.end: this is before second_stage"),
        ({"flat_rate_percent": 700}, "futures.flat_rate_percent: this is over 100"),
        ({"rates": "tiie.csv"}, "futures.rates: there is no file"),
    ],
)
def test_bad_settings_stop_the_start(launch, futures, words):
    with pytest.raises(ConfigError, match=words):
        launch(futures=futures)


def test_the_largest_tables_load_from_files_into_a_running_exchange(spawn, tmp_path):
    symbol = "L" * 32
    link = {"OPS-CLI": {"role": "admin", "reset_on_logon": True}}
    x = spawn(listings=f"{LISTINGS}{symbol},share,5,,,", links=link, journal={"sync": "never"})
    points = [f"{days},12.3456" for days in range(1, 3661)]
    payments = [f"{symbol},{date(2027, 1, 1) + timedelta(n)},999999999.1234" for n in range(1000)]
    write(tmp_path, "\n".join(["days,rate", *points]), "\n".join(["symbol,date,amount", *payments]))
    for table, count in [("rates", 3660), ("dividends", 1000)]:
        line = ["admin", f"load-{table}", "--file", str(tmp_path / FILES[table]), "--fix-port", str(x.port)]
        result = CliRunner().invoke(main, [*line, "--json"], env={"REMATE_PASSWORD": PASSWORD})
        assert (result.exit_code, json.loads(result.stdout)) == (0, {"loaded": count})
        assert len(x.ops.command("show", what=table)[table]) == count
