from datetime import date, time

import pytest

from remate.config.errors import ConfigError

CHRISTMAS = date(2026, 12, 25)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("opening_auction = 07:49:59", "timetable.opening_auction: this is before cancel_only"),
        ("open = 07:59:59", "timetable.open: this is before opening_auction"),
        ("close = 08:29:59", "timetable.close: this is before open"),
        ("close = 16:00:00", "timetable.second_stage: this is before close; keep the order cancel_only,"),
        ("end = 15:00:59", "timetable.end: this is before second_stage"),
        ("close = 08:30:00", "timetable.close: this must be later than open"),
        ("cancel_only = 00:59:59", "timetable.cancel_only: an hour earlier this is the day before"),
        ('open = "25:00"', 'timetable.open: "25:00" will not do; write a time of day'),
        ("open = 2026-12-21T08:30:00", "will not do; write a time of day"),
        ('add_holidays = ["24/12/2026"]', "will not do; write a date"),
    ],
)
def test_a_timetable_that_cannot_be_run_is_refused_by_its_key(load, lines, message):
    with pytest.raises(ConfigError) as caught:
        load(f"[timetable]\n{lines}")
    assert message in str(caught.value)


def test_any_stage_but_continuous_trading_may_be_skipped(load):
    before = 'cancel_only = "08:30"\nopening_auction = "08:30"\n'
    after = 'second_stage = "15:00"\nend = "15:00"\n'
    table = load(f"[timetable]\n{before}{after}").settings.timetable
    assert (table.cancel_only, table.end) == (table.open, table.close)


@pytest.mark.parametrize(("start", "follows"), [(time(1), "true"), (time(0), "false")])
def test_the_day_may_start_at_midnight_but_no_earlier(load, start, follows):
    text = f"[timetable]\ncancel_only = {start}\nfollows_new_york = {follows}"
    assert load(text).settings.timetable.cancel_only == start


def test_holidays_are_the_exchanges_with_those_added_and_removed(load):
    usual = set(load("").almanac.holidays)
    changed = set(
        load(f"[timetable]\nadd_holidays = [2026-12-22]\nremove_holidays = [{CHRISTMAS}]").almanac.holidays
    )
    assert (usual - changed, changed - usual) == ({CHRISTMAS}, {date(2026, 12, 22)})


def test_an_exchange_that_is_always_open_has_no_holidays(load):
    assert load("[timetable]\nalways_open = true\nadd_holidays = [2026-12-22]").almanac.holidays == ()
