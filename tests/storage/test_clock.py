import pytest
from click.testing import CliRunner

from remate.cli.main import main
from remate.engine.times import SECOND, parse_time
from remate.server.clock import Clock
from support.market import DAY

NINE = parse_time(f"{DAY}T09:00:00")


def test_the_wall_clock_gives_whole_milliseconds_and_never_goes_back():
    assert Clock().read(NINE + 1999, 0, 0) == NINE + 1000
    assert Clock().read(NINE - SECOND, 0, NINE) == NINE


@pytest.mark.parametrize(("speed", "passed"), [(0, 0), (0.5, 1), (1, 2), (60, 120)])
def test_a_set_clock_runs_at_its_speed_whatever_the_machine_s_date_does(speed, passed):
    clock = Clock(NINE, speed)
    assert clock.read(NINE, 5 * SECOND, 0) == NINE
    assert clock.read(0, 7 * SECOND, NINE) == NINE + passed * SECOND


def test_a_set_clock_goes_on_from_where_the_market_has_reached():
    clock, later = Clock(NINE), NINE + 100 * SECOND
    assert clock.read(0, 0, later) == later
    assert clock.read(0, SECOND, later) == later + SECOND
    assert clock.read(0, 2 * SECOND, 2 * later) == 2 * later
    assert clock.read(0, 3 * SECOND, 2 * later) == 2 * later + SECOND


@pytest.mark.parametrize("with_snapshot", [False, True])
def test_neither_a_restart_nor_the_staff_take_the_clock_back(x, with_snapshot):
    x.clock("11:00:00")
    x.kill(with_snapshot)
    assert x.start().ops.try_command("set-clock", to=f"{DAY}T10:00:00")[0] == "refused"
    assert x.state.tape.now == parse_time(f"{DAY}T11:00:00")


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        (["--speed", "nan"], "must be 0 to"),
        (["--speed", "-1"], "must be 0 to"),
        (["--speed", "2"], "--speed needs --at"),
        (["--at", "tomorrow"], "is not a time"),
    ],
)
def test_a_clock_that_cannot_be_is_refused(tmp_path, flags, fault):
    result = CliRunner().invoke(main, ["serve", "--config", str(tmp_path / "absent.toml"), *flags])
    assert result.exit_code == 2
    assert fault in result.output
