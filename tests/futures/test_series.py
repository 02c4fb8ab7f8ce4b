"""Listing, expiry and the roll."""

import pytest

from remate.config.errors import ConfigError
from support.futures import BOLSA, EXPIRY, JUNE, LISTINGS, MARCH, listed, notice, settlement
from support.kinds import LONGEST, deal
from support.peer import BUY
from support.staff import refusal
from support.trading_day import TUESDAY, phase

FIRST_FOUR = {MARCH: "20270319", JUNE: "20270618", "BOL SP27": "20270917", "BOL DC27": "20271217"}


def test_a_root_lists_the_next_four_quarterly_series(x):
    series = listed(x)
    assert {symbol: entry[541] for symbol, entry in series.items()} == FIRST_FOUR
    assert [series[MARCH][tag] for tag in (200, 231, 58)] == ["202703", "100", "tick 0.01"]
    # 40 x (1 + 0.07 x days / 360), for 88, 179, 270 and 361 days
    assert [settlement(x, symbol)[0] for symbol in series] == ["40.68", "41.39", "42.10", "42.81"]
    shown = x.ops.command("show", symbol=MARCH)
    assert (shown["underlying"], shown["expiry"], shown["size"]) == (BOLSA, EXPIRY, 100)


def test_each_month_has_its_code(x):
    months = [f"2028-{month:02}" for month in range(1, 13)]
    symbols = [x.ops.command("list-series", symbol=BOLSA, month=month)["symbol"] for month in months]
    assert "".join(symbol[4:6] for symbol in symbols) == "ENFBMRABMYJNJLAGSPOCNVDC"


@pytest.mark.parametrize(
    ("month", "expiry"),
    [
        ("2027-01", "2027-01-15"),
        ("2027-05", "2027-05-21"),
        ("2033-09", "2033-09-15"),  # the Friday is Independence Day
        ("2030-04", "2030-04-17"),  # Holy Thursday and Good Friday
    ],
)
def test_a_series_expires_on_the_third_friday_or_the_business_day_before(x, month, expiry):
    assert x.ops.command("list-series", symbol=BOLSA, month=month)["expiry"] == expiry


def test_series_expire_and_roll_through_a_year(x, restart):
    mondays = ["2027-03-22", "2027-06-21", "2027-09-20", "2027-12-20"]
    for (old, day), monday in zip(FIRST_FOUR.items(), mondays, strict=True):
        friday, new = f"{day[:4]}-{day[4:6]}-{day[6:]}", old.replace("27", "28")
        x.clock("14:00:00", friday)
        order = x.alfa.order(BUY, 1, "30.00", old, LONGEST)
        assert x.alfa.try_order(BUY, 1, "30.00", new).code == "unknown-symbol"
        x.clock("15:00:00", friday)
        assert x.alfa.last(order)[150] == "C"
        restart(x)
        x.clock("07:30:00", monday)
        assert (len(listed(x)), list(listed(x))[-1]) == (4, new)
        assert x.alfa.try_order(BUY, 1, "30.00", old)[58].startswith(f"phase: {old} expired on {friday}")
        assert (phase(x, old), phase(x, new)) == ("closed", "continuous")
    assert x.alfa.try_order(BUY, 1, "30.00", MARCH).code == "unknown-symbol"


def test_a_series_that_never_trades_stays_continuous(x):
    x.clock("09:00:00", "2027-02-15")
    assert (phase(x, BOLSA), phase(x, MARCH)) == ("auction", "continuous")
    assert x.ops.command("show", symbol=MARCH)["scheme"] == "continuous"


def test_an_extra_series_trades_from_the_next_business_day(x, restart):
    assert x.ops.command("list-series", symbol=BOLSA, month="2027-01")["first_day"] == TUESDAY
    restart(x)
    assert x.alfa.try_order(BUY, 1, "40.00", "BOL EN27")[58].startswith(
        f"phase: BOL EN27 trades from {TUESDAY}"
    )
    assert f"trades from {TUESDAY}" in x.gama.status("BOL EN27")[58]
    x.clock("07:30:00", TUESDAY)
    x.trade(1, "40.20", "BOL EN27")
    x.clock("09:00:00", "2027-01-18")
    assert list(listed(x)) == list(FIRST_FOUR)


@pytest.mark.parametrize(
    ("symbol", "month", "words"),
    [
        (BOLSA, "2027-03", "duplicate: BOL MR27 is already listed"),
        (BOLSA, "2026-12", "would expire before 2026-12-22"),
        (BOLSA, "2027-13", "not a month"),
        ("AMX B", "2027-01", "has no futures_root"),
        (MARCH, "2027-01", "has no futures_root"),
    ],
)
def test_a_series_that_cannot_be_listed_is_refused(x, symbol, month, words):
    assert words in refusal(x, "list-series", symbol=symbol, month=month)


def test_an_early_expiry_ends_at_the_final_price_and_is_not_listed_again(x, restart):
    order = x.alfa.order(BUY, 1, "30.00", JUNE, LONGEST)
    x.ops.command("expire-early", symbol=JUNE, date=TUESDAY)
    assert [listed(x)[JUNE][tag] for tag in (200, 541)] == ["202706", "20261222"]
    restart(x)
    x.clock("15:00:00", TUESDAY)
    assert (settlement(x, JUNE), x.alfa.last(order)[150]) == (("40.00", "final"), "C")
    assert "no session before that" in refusal(x, "expire-early", symbol=JUNE)
    x.clock("09:00:00", "2027-02-15")
    assert list(listed(x)) == [MARCH, "BOL SP27", "BOL DC27"]


def test_an_early_expiry_needs_a_series_and_a_session_still_to_close(x):
    assert "no series" in refusal(x, "expire-early", symbol=BOLSA)
    assert "no business day" in refusal(x, "expire-early", symbol=MARCH, date="2026-12-25")
    assert f"before {EXPIRY}" in refusal(x, "expire-early", symbol=MARCH, date=EXPIRY)
    assert x.ops.command("expire-early", symbol=JUNE)["expiry"] == "2026-12-21"
    x.clock("15:00:00")
    assert f"from {TUESDAY}" in refusal(x, "expire-early", symbol=MARCH)


def test_a_new_holiday_moves_an_expiry(x, restart):
    x.ops.command("expire-early", symbol=JUNE, date="2027-01-12")
    restart(x, listings=LISTINGS, timetable={"add_holidays": [EXPIRY, "2027-01-12"]})
    assert [listed(x)[symbol][541] for symbol in (MARCH, JUNE)] == ["20270318", "20270111"]
    assert "2027-03-18" in notice(x, f"Expiry moved: {MARCH}")
    x.clock("15:00:00", "2027-03-18")
    assert settlement(x) == ("40.00", "final")


def test_a_security_has_no_futures_until_it_is_placed(x):
    x.ops.command("list-symbol", symbol="NUEVA A", kind="share", close=10, futures_root="NVA", agent="ALFA")
    assert "awaits its placement" in refusal(x, "list-series", symbol="NUEVA A", month="2027-01")
    assert "NVA MR27" not in listed(x)
    deal(x.alfa, 1000, "10.00", "NUEVA A", {9002: "placement"})
    x.clock("07:30:00", TUESDAY)
    assert phase(x, "NVA MR27") == "continuous"


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("OTRA A,share,5,,,BOL", "line 5: futures_root: BOL is also that of BOLSA A"),
        ("BOL EN31,share,5,,,", "line 3: futures_root: .* would clash with the symbol BOL EN31"),
        ("OTRA W,warrant,5,,,OTR", "line 5: futures_root: there are no futures on warrants"),
        ("OTRA C,coupon,5,,,OTR", "line 5: futures_root: there are no futures on coupons"),
        ("OTRA *,sic,5,,,OTR", "line 5: futures_root: there are no futures on foreign securities"),
    ],
)
def test_a_root_that_cannot_stand_stops_the_start(launch, row, words):
    with pytest.raises(ConfigError, match=words):
        launch(listings=LISTINGS + row)


def test_neither_staff_nor_a_later_file_can_take_a_series_symbol(x):
    share = {"kind": "share", "close": 5}
    assert "would clash" in refusal(x, "list-symbol", symbol="BOL MR28", **share)
    assert "also that of" in refusal(x, "list-symbol", symbol="OTRA A", futures_root="BOL", **share)
    action = {"kind": "split", "held": 1, "new": 2, "ex_date": TUESDAY, "coupon_until": TUESDAY}
    assert "kept for a series" in refusal(x, "corporate-action", symbol=BOLSA, coupon="BOL MR28", **action)
    x.stop()
    x.configure(LISTINGS.replace(",BOL\n", ",\n").replace("1000,", "1000,BOL"))
    with pytest.raises(ConfigError, match=r"AMX B: futures_root: .* would clash with the symbol BOL MR27"):
        x.start()
