import json

import pytest

from support.disk import files
from support.market import AMX, DAY, settings_text
from support.mixer import MARKET, Mixer
from support.peer import BUY, SELL
from support.trading_day import BOLSA, TUESDAY, cross


@pytest.fixture
def replay(read):
    return lambda x, line="": json.loads(read(x, f"replay {line} --format json"))


def differences(outcome, what):
    found = outcome["differences"]
    return [(each["symbol"], each["recorded"], each["replayed"]) for each in found if each["what"] == what]


def totals(outcome, name):
    return tuple(outcome["totals"][name].values())


def test_under_the_2011_ranges_a_move_of_seven_percent_needs_no_auction(x, replay):
    cross(x, 100, "21.40")
    x.clock("15:30:00")
    before = files(x)
    outcome = replay(x, "--edition 2011")
    assert outcome["changed"] == ["exchange.edition = 2011 (was current)"]
    assert totals(outcome, "auctions") == (1, 0)
    trade = "100 at 21.40, BETA from ALFA"
    assert differences(outcome, "trade") == [
        (AMX, f"{trade} (auction)", f"{trade} (continuous), at {DAY}T09:00:00.000")
    ]
    assert files(x) == before


def test_a_narrower_range_shows_its_suspension_refusals_and_close(x, replay, read):
    x.trade(100, "20.80")
    x.alfa.order(SELL, 100, "20.90")
    x.clock("15:30:00")
    line = "--set ranges.static_share=3 --set ranges.suspension_minutes=0"
    outcome = replay(x, line)
    assert (totals(outcome, "suspensions"), totals(outcome, "trades")) == ((0, 1), (1, 0))
    assert differences(outcome, "refusal")[0][2].startswith("refused: suspended: ")
    assert differences(outcome, "close") == [(AMX, "20.80", "20.00")]
    assert f"Differences: {len(outcome['differences'])}" in read(x, f"replay {line}")


@pytest.mark.parametrize("always_open", [False, True])
@pytest.mark.parametrize("with_snapshot", [False, True])
def test_the_days_before_keep_their_rules(launch, replay, with_snapshot, always_open):
    x = launch(timetable={"always_open": always_open})
    x.clock("23:00:00" if always_open else "14:00:00")
    x.trade(300, "20.10")
    x.trade(300, "20.30")
    x.kill(with_snapshot)
    x.start().clock("09:00:00", TUESDAY)
    x.trade(300, "40", BOLSA)
    x.clock("09:00:00", "2026-12-23")
    line = "--set filters.max_quantity=200 --set prices.closing_minutes=120"
    outcome = replay(x, line)
    assert (outcome["day"], outcome["cut_at"], totals(outcome, "trades")) == (TUESDAY, None, (1, 0))
    assert {each["symbol"] for each in outcome["differences"]} == {BOLSA}
    assert totals(replay(x, f"{line} --day {DAY}"), "trades") == (2, 0)


def test_a_command_follows_its_target_to_another_number_or_is_left_out(x, replay):
    x.trade(900, "20")
    x.trade(100, "20.01")
    x.trade(100, "20.02")
    big, first, second = (x.gama.order(BUY, size, "19.90") for size in (900, 100, 100))
    x.ops.command("cancel-trade", trade=1, reason="system-failure")
    x.ops.command("cancel-trade", trade=2, reason="system-failure")
    x.ops.command("cancel-orders", order=big[37])
    x.gama.cancel(first, {37: first[37]})
    x.gama.cancel(x.gama.replace(second, {38: 900}))
    x.alfa.order(SELL, 100, "19.90")
    outcome = replay(x, "--set filters.max_quantity=500")
    assert differences(outcome, "trade") == [(AMX, "900 at 20.00, BETA from ALFA (continuous)", None)]
    assert differences(outcome, "cancellation") == [(AMX, "900 at 20.00, BETA from ALFA", None)]
    assert [now for _, _, now in differences(outcome, "refusal") if "quantity-filter" not in now] == [
        "left out: there is no counterpart of trade 1",
        "left out: there is no counterpart of order 7",
    ]


def test_a_claim_that_was_never_made_decides_no_other(x, replay):
    x.trade(900, "40", BOLSA)
    x.trade(100, "20")
    for symbol in (BOLSA, AMX):
        x.ops.command("review-trades", symbols=symbol, cause="a fault")
    x.ops.command("decide-claim", claim=1, decision="cancel")
    x.ops.command("decide-claim", claim=2, decision="uphold")
    outcome = replay(x, "--set filters.max_quantity=500")
    assert totals(outcome, "cancellations") == (1, 0)
    assert differences(outcome, "refusal")[-1][2] == "left out: there is no counterpart of claim 1"


@pytest.mark.parametrize("seed", range(3))
def test_with_no_change_nothing_differs_and_other_rules_break_nothing(launch, replay, rows, seed):
    x = launch(**MARKET, auctions={"random_end_seconds": 20, "random_seed": 7})
    mixer = Mixer(x, seed)
    for step in range(400):
        mixer.step()
        if step % 30 == 0:
            x.ops.try_command("cancel-trade", trade=x.state.tape.trades, reason="system-failure")
        if step % 150 == 149:
            x.stop()
            x.start()
    days = sorted({time[:10] for (time,) in rows(x, "orders", "entered")})
    assert len(days) > 1
    changed = 0
    for day in days:
        outcome = replay(x, f"--day {day}")
        assert outcome["differences"] == []
        assert totals(outcome, "trades") == (len(rows(x, f"trades --day {day}", "trade")),) * 2
        rules = "--set filters.max_quantity=300 --set ranges.dynamic_high=0.5 --set timetable.close=12:00:00"
        changed += len(replay(x, f"--day {day} {rules}")["differences"])
    assert changed > 20


def test_a_file_gives_the_rules_and_they_outlast_a_restart_in_the_day(x, replay, tmp_path):
    x.stop()
    x.configure(prices={"closing_minutes": 10})
    x.start().trade(300, "20")
    file = tmp_path / "other.toml"
    file.write_text(settings_text(filters={"max_quantity": 200}, links={"ALFA1": None}), "utf-8")
    assert totals(replay(x, f"--config {file}"), "trades") == (1, 0)
    assert totals(replay(x, f"--config {file} --set filters.max_quantity=300"), "trades") == (1, 1)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--set static_share=3", "as table.key=value"),
        ("--set ranges.static_shares=3", "did you mean static_share?"),
        ("--set network.fix_port=1", "is no rule"),
        ("--set ranges.static_share=wide", "ranges.static_share"),
        ("--set timetable.close=08:00:00", "this is before open"),
        ("--day 2026-12-18", "does not cover"),
        (f"--day {TUESDAY}", "does not cover"),
    ],
)
def test_a_bad_change_or_day_is_refused(x, read, line, words):
    x.trade(100, "20")
    assert words in read(x, f"replay {line}", 2)
