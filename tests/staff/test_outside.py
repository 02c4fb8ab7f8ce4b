import pytest

from support.market import AMX

APPLE = "AAPL *"
LISTINGS = "symbol,kind,close,avg_volume\nAMX B,share,20.00,1000\nAAPL *,sic,5000.00,\n"


def test_staff_publish_what_issuers_and_placers_report(x):
    x.gama.snapshot("2", mode=1)
    x.ops.command("announce", symbol=AMX, headline="Stabilization", text="ALFA bought 5000 at 19.90")
    assert [m.pick(35, 55, 148, 58) for m in x.gama.sync()] == [
        ("B", AMX, "Stabilization", "ALFA bought 5000 at 19.90")
    ]


@pytest.mark.parametrize("end", ["kill", "stop"])
def test_a_home_close_is_the_next_static_base_for_one_session(x, end):
    x.ops.command("set-home-close", symbol=APPLE, price="4000")
    getattr(x, end)()
    x.start()
    limits = [x.alfa.status(APPLE).pick(333, 332)]
    for day in ("2026-12-22", "2026-12-23"):
        x.clock("09:00:00", day)
        limits.append(x.alfa.status(APPLE).pick(333, 332))
    assert limits == [("3500.00", "6500.00"), ("2800.00", "5200.00"), ("3500.00", "6500.00")]


def test_a_home_close_before_the_open_applies_at_once_and_to_foreign_securities_only(launch):
    x = launch(at="2026-12-21T07:00:00")
    x.ops.command("set-home-close", symbol=APPLE, price="4000")
    assert x.alfa.status(APPLE).pick(333, 332) == ("2800.00", "5200.00")
    assert x.ops.try_command("set-home-close", symbol=AMX, price="19")[1]["code"] == "not-allowed"


@pytest.mark.parametrize("given", ["2026-12-21T16:00:00", "2026-12-22T07:00:00"])
def test_a_home_close_is_adjusted_on_an_ex_date(x, given):
    x.ops.command("corporate-action", symbol=APPLE, kind="split", held=1, new=4, ex_date="2026-12-22")
    x.ops.command("set-clock", to=given)
    x.ops.command("set-home-close", symbol=APPLE, price="4000")
    x.clock("09:00:00", "2026-12-22")
    assert x.alfa.status(APPLE).pick(333, 332) == ("700.00", "1300.00")
    notices = x.ops.command("show", what="notices", symbol=APPLE)["notices"]
    assert "drawn around 1000.00" in notices[-1]["text"]
    x.ops.command("set-home-close", symbol=APPLE, price="1100")
    x.clock("09:00:00", "2026-12-23")
    assert x.alfa.status(APPLE).pick(333, 332) == ("770.00", "1430.00")


@pytest.mark.parametrize(
    ("elsewhere", "warnings"), [(2899, []), (2900, ["For the staff: Unusual volume: AMX B"])]
)
def test_other_exchanges_volume_counts_towards_an_unusual_one(launch, elsewhere, warnings):
    x = launch(listings=LISTINGS)
    x.trade(100, "20.00")
    assert x.ops.command("weigh-volume", symbol=AMX, elsewhere=elsewhere)["unusual"] == bool(warnings)
    assert [m[148] for m in x.ops.seen if m[35] == "B"] == warnings
