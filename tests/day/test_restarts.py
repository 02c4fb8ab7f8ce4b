from decimal import Decimal

import pytest

from remate.config.errors import ConfigError
from support.market import AMX, DAY
from support.peer import BUY
from support.trading_day import TUESDAY, cross, dynamic_limits, phase
from support.wire import at


def restart(x, time, with_snapshot=False, **settings):
    x.kill(with_snapshot)
    x.configure(**settings)
    x.at = time
    x.start()


@pytest.mark.parametrize("with_snapshot", [False, True])
def test_what_fell_due_during_days_down_happens_at_its_own_time(launch, with_snapshot):
    x = launch(at=f"{DAY}T08:10:00")
    sell, _ = cross(x, 100, "20.10")
    left = x.alfa.order(BUY, 100, "19.00")
    restart(x, "2026-12-28T08:15:00", with_snapshot)
    x.alfa.ask("2", {7: 1, 16: 0})
    reports = [m.pick(37, 150, 60) for m in x.alfa.seen if m[150] in ("F", "C")]
    assert reports == [(sell[37], "F", "20261221-14:30:00.000"), (left[37], "C", "20261221-21:00:00.000")]
    assert (phase(x), x.gama.figure("5")) == ("opening-auction", Decimal("20.10"))


def test_a_new_edition_holds_from_the_restart_and_the_past_replays_under_the_old(x):
    sell, _ = cross(x, 100, "21.50")
    x.clock("09:02:00")
    assert (x.alfa.fills(sell), dynamic_limits(x)) == (at((100, "21.50")), ("20.43", "22.58"))
    for _ in range(2):
        restart(x, x.at, exchange={"edition": "2011"})
        assert dynamic_limits(x) == ("19.35", "23.65")


@pytest.mark.parametrize(
    ("time", "timetable", "expected"),
    [
        ("08:10:00", {"open": "08:05:00"}, "continuous"),
        ("08:10:00", {"open": "09:30:00"}, "opening-auction"),
        ("09:00:00", {"open": "09:30:00"}, "continuous"),
        ("14:00:00", {"close": "13:00:00"}, "after-close"),
        ("20:00:00", {"always_open": True}, "continuous"),
    ],
)
def test_a_new_timetable_holds_from_the_restart_and_undoes_no_stage(launch, time, timetable, expected):
    x = launch(at=f"{DAY}T{time}")
    for with_snapshot in (False, False, True):
        restart(x, x.at, with_snapshot, timetable=timetable)
        assert phase(x) == expected


@pytest.mark.parametrize("timetable", [{}, {"always_open": True}])
def test_a_day_that_gains_a_session_starts_it_afresh(launch, timetable):
    x = launch(timetable={"add_holidays": [TUESDAY]})
    x.trade(100, "21.00")
    x.clock("09:00:00", TUESDAY)
    restart(x, x.at, timetable=timetable)
    assert x.gama.snapshot("245789B").entries(269) == [{269: "5", 270: "21.00", 286: "4"}]
    assert x.gama.status(AMX).pick(625, 333, 332) == ("continuous", "17.85", "24.15")


def test_a_count_of_stale_days_beyond_the_calendar_is_refused(launch):
    with pytest.raises(ConfigError, match="stale_days"):
        launch(auctions={"stale_days": 10**7})
