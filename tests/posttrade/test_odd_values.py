"""No value in a message or a command may stop the exchange, or make it send what a stock engine refuses."""

import random

import pytest

from remate.gateway.staff.table import GROUPS
from support.after import ASK, CALL, ERROR, SWING, WEDNESDAY, cancel, capture, claim, exercise, index
from support.market import AMX
from support.staff import utf8
from support.trading_day import TUESDAY

ODD = [
    None,
    "0",
    "-1",
    "1",
    "01",
    "2",
    "1.5",
    "1e9",
    "9" * 12,
    "9" * 18,
    "9" * 19,
    "9" * 400,
    " ",
    "ñ\xff",
    "a\nb",
]
ODD += ["²", "=1+1", "x" * 3000, "[N/A]", "IPC", AMX, CALL, "20261301", "Y"]
MOMENTS = ["0001-01-01", "9999-12-31", "2099-12-31", "2000-01-03", "2026-W52-2", "24:00", "23:59:59"]
MOMENTS += ["9999-12-31T23:59:59", "2026-12-21T09:00:00+14:00", ",", "0.0001", "1" + "0" * 12, utf8("€ 漢")]


def test_odd_values_in_messages_are_each_answered(x, restart):
    fill = x.trade(10_000, "106.00", SWING)
    for value in ODD:
        for tag in (571, 487, 856, 527, 37, 58, 55, 552):
            assert all(claim(x.alfa, step, fill, {tag: value}) for step in (ASK, ERROR))
        assert claim(x.alfa, ASK, tags={37: value})
        for tag in (568, 569, 263, 55, 37, 11, 17, 9007, 580, 75):
            assert capture(x.alfa, {tag: value})
        for tag in (710, 709, 712, 1, 55, 702, 703, 704):
            assert exercise(x.alfa, 10**11, tags={tag: value})
    x.clock("15:00:00")
    restart(x)


@pytest.mark.parametrize("seed", range(3))
def test_odd_values_in_commands_are_each_answered(x, restart, seed):
    dice, ratio = random.Random(seed), {"symbol": AMX, "held": 1, "new": 2, "ex-date": TUESDAY}
    good = {
        "cancel-trade": {"trade": 1, "reason": "error", "dry-run": "yes"},
        "cancel-trades": {"member": "ALFA", "reason": "agreement", "dry-run": "yes"},
        "review-trades": {"member": "ALFA", "cause": "why"},
        "review-claim": {"claim": 1},
        "decide-claim": {"claim": 1, "decision": "uphold"},
        "corporate-action": ratio | {"kind": "subscription", "price": 1},
        "withdraw-action": {"action": 1},
    }
    fill, values = x.trade(100, "20.50"), [*filter(None, ODD), *MOMENTS]
    for verb in GROUPS["Trades"] + GROUPS["Corporate actions"]:
        for name in verb.names:
            for value in dice.sample(values, 12):
                assert x.ops.try_command(verb.name, **good[verb.name] | {name.name: value})
    x.clock("09:00:00", TUESDAY)
    cancel(x, fill)
    x.clock("09:00:00", WEDNESDAY)
    restart(x)


@pytest.mark.parametrize(
    "names",
    [
        {"kind": "split", "held": 1, "new": 10**12},
        {"kind": "reverse-split", "held": 40_000_000, "new": 1},
        {"kind": "subscription", "held": 1, "new": 10**12, "price": 10**9},
        {"kind": "refund", "price": "20.49"},
    ],
)
def test_the_most_extreme_actions_leave_a_market_that_runs(x, restart, names):
    fill = x.trade(100, "20.50")
    for day in (TUESDAY, WEDNESDAY):
        x.ops.command("corporate-action", symbol=AMX, ex_date=day, **names)
    x.clock("09:00:00", TUESDAY)
    cancel(x, fill)
    exercise(x.alfa, 10**11)
    x.clock("09:00:00", WEDNESDAY)
    restart(x)
    assert min(index(x)) > 0
