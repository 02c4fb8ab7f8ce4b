"""Each example's amounts, worked out from its file. A fall from 40 to 30 costs a long contract 1,000 pesos,
and leaves it needing 450 of margin."""

import json

import msgspec
import pytest
from click.testing import CliRunner

from remate.clearing.drill import run_drill
from remate.clearing.safety.sequences import SEQUENCES
from remate.cli.main import main
from remate.config.drills.reader import EXAMPLES, is_weekday, read_drill
from support.clearing import check_books, payments, pesos

MARGIN = 450


def play(name):
    described = read_drill(EXAMPLES[name])
    before = msgspec.json.encode(described.state)
    outcome = run_drill(described.state, described.scenario, is_weekday)
    assert msgspec.json.encode(described.state) == before
    check_books(outcome.state)
    [case] = outcome.cases
    return case, outcome.state


def cash(state, key):
    return pesos(state.ledger.balance(f"collateral:{key}"))


def with_the_rest(loss, *paid, last):
    return [*paid, (*last, loss - sum(amount for *_, amount in paid))]


def test_a_clients_default_follows_902():
    case, state = play("902")
    assert payments(case) == with_the_rest(
        1_000_000,
        ("902 I.1", "ALFA/ana", 600_000 + 5_000 * 20 - 1_000 * MARGIN),
        ("902 I.4", "SLT", 350_000 - 200_000),
        ("902 II.1", "ALFA/ana", 1_000 * MARGIN),
        ("902 II.2", "ALFA/ana", 1_000 * 60),
        last=("902 II.3", "SLT"),
    )
    assert cash(state, "ALFA/bruno") == 150_000 + 200_000


def test_the_credit_line_of_914_stops_at_the_minimum_equity():
    assert payments(play("914")[0]) == with_the_rest(
        1_000_000,
        ("902 I.1", "ALFA/ana", 600_000 - 1_000 * MARGIN),
        ("902 I.4", "SLT", 250_000 - 200_000),
        ("902 I.5", "SLT", 200_000),
        ("902 II.1", "ALFA/ana", 1_000 * MARGIN),
        last=("902 II.3", "SLT"),
    )


def test_a_firms_default_follows_903():
    case, state = play("903")
    assert payments(case) == with_the_rest(
        500_000,
        ("902 I.1", "ALFA/ALFA", 300_000 - 500 * MARGIN),
        ("902 I.4", "SLT", 500_000 - 200_000),
        last=("902 II.1", "ALFA/ALFA"),
    )
    assert payments(case, "returned") == [("920", "SLT", 100_000)]
    assert (state.firms["ALFA"].barred, state.accounts["ALFA/ana"].firm) == (True, "SLT")
    assert [notice.to for notice in state.notices if notice.article == "903 II"] == [("ALFA", "SLT")]


def test_a_default_in_a_firms_global_account_follows_901_01():
    case, state = play("901.01")
    assert payments(case) == with_the_rest(
        2_000_000,
        ("901.01 II", "ALFA/ana", 1_200_000 - 2_000 * MARGIN),
        ("901.01 II", "ALFA/ana", 2_000 * MARGIN),
        ("901.01 III", "BETA/ana", 30_000 + 50_000),
        ("901.01 IV", "ALFA", 100_000),
        ("901.01 IV", "ALFA/ALFA", 12_000 + 20_000 - 20 * MARGIN),
        ("901.01 IV", "ALFA/ALFA", 20 * MARGIN),
        ("901.01 V", "ALFA/bruno", 60_000 + 100_000),
        ("901.01 V", "ALFA/carla", 120_000 - 40_000),
        ("901.01 VI", "SLT", 150_000 - 100_000),
        ("901.01 VI", "SLT", 100_000),
        ("901.01 VI", "SLT", 100_000),
        ("901.01 VII", "SLP", 38_000),
        ("901.01 VIII", "SLB", 30_000),
        ("901.01 VIII", "SLC", 10_000),
        ("901.01 IX", "SLB", 20_000 * 3 // 4),
        last=("901.01 IX", "SLC"),
    )
    assert (cash(state, "ALFA/dora"), state.accounts["ALFA/dora"].member) == (16_000, "SLB")
    assert pesos(state.ledger.balance("fund:SLB")) == 30_000


def test_a_default_in_a_members_global_account_follows_901_02():
    case, state = play("901.02")
    assert payments(case) == with_the_rest(
        1_000_000,
        ("901.02 II", "SLT/ana", 600_000 - 1_000 * MARGIN),
        ("901.02 II", "SLT/ana", 1_000 * MARGIN),
        ("901.02 IV", "SLT", 150_000 - 100_000),
        ("901.02 IV", "SLT", 60_000),
        ("901.02 IV", "SLT", 100_000),
        ("901.02 V", "SLP", 40_000),
        ("901.02 VI", "SLT/bruno", 150_000 * 200 // 250),
        last=("901.02 VI", "SLT/carla"),
    )
    # Carla is left 20,000, which margins 44 contracts.
    held = [state.accounts[f"SLT/{name}"].positions["BOL MR27"].contracts for name in ("bruno", "carla")]
    assert (held, cash(state, "SLT/carla"), cash(state, "SLT/dora")) == ([-100, 44], 20_000, 16_000)


def test_a_third_party_members_default_follows_906_to_909():
    case, state = play("906")
    minimum = 11_000 * MARGIN * 4 // 100
    assert payments(case) == with_the_rest(
        10_000_000,
        ("906 I", "ALFA/ana", 6_000_000),
        ("906 III", "SLT", 250_000 + 2_500 * 20 + 40_000 - minimum),
        ("906 IV", "SLT", 500_000),
        ("906 V", "SLT", minimum - 100_000),
        ("906 VIII", "SLT", 100_000 - 40_000),
        ("906 IX", "SLT", 60_000),
        ("906 X", "SLT", 40_000),
        ("907 I", "SLP", 30_000),
        ("907 II", "SLP", 6_000 * 20 - 100_000),
        ("907 V", "SLP/SLP", 120_000 + 200_000),
        ("907 VI", "SLP", 20_000),
        ("907 VIII", "SLP", 100_000),
        ("907 IX", "SLP", 10_000),
        ("908 I", "SLB", 300_000),
        ("908 I", "SLC", 200_000),
        ("908 I", "SLD", 100_000),
        *(
            (f"908 {n}", *share)
            for n in ("II", "III", "IV")
            for share in (("SLB", 300_000), ("SLC", 200_000))
        ),
        ("909 II", "SLD", 150_000),
        ("909 III", "SLD", 50_000),
        ("909 IV", "(house)", 200_000),
        last=("909 V", "(house)"),
    )
    assert (cash(state, "ALFA/bruno"), state.accounts["ALFA/bruno"].member) == (1_600_000, "SLC")


def test_an_own_account_members_default_follows_910_to_913():
    case, state = play("910")
    assert [*payments(case), (case.stage, pesos(case.shortfall))] == with_the_rest(
        3_000_000,
        ("910 I", "SLP", 20_000),
        ("910 II", "SLP", 6_500 * 20 - 100_000),
        ("910 IV", "SLP/SLP", 1_800_000),
        ("910 VI", "SLP", 150_000),
        ("910 VIII", "SLP", 100_000),
        ("910 IX", "SLP", 50_000),
        ("911 II", "SLT", 180_000 - 100_000),
        ("911 IV", "SLT", 40_000),
        ("911 VI", "SLT", 100_000),
        *((f"912 {n}", *share) for n in ("I", "II", "III") for share in (("SLB", 100_000), ("SLC", 50_000))),
        ("913 IV", "(house)", 100_000),
        ("913 V", "(house)", 50_000),
        last=("exhausted",),
    )
    assert [state.accounts[key].member for key in ("SLP/seguros", "ALFA/ana")] == ["SLB", "SLB"]
    assert (cash(state, "DELTA/DELTA"), state.accounts["DELTA/DELTA"].margin) == (80_000, 0)


def fractions(article, last):
    numerals = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"]
    return [f"{article} {numeral}" for numeral in numerals[:last]]


CLIENT = [*(f"902 I.{n}" for n in range(1, 6)), "902 II", *(f"902 II.{n}" for n in range(1, 6)), "904"]
ORDER = {
    "901.01": fractions("901.01", 9) + fractions(909, 5),
    "901.02": fractions("901.02", 8) + fractions(909, 5),
    "902": CLIENT,
    "903": fractions(903, 2) + CLIENT,
    "906": ["904", *fractions(906, 10), *fractions(907, 10), *fractions(908, 4), *fractions(909, 5)],
    "910": ["904", "910", *fractions(910, 10), *fractions(911, 8), *fractions(912, 4), *fractions(913, 5)],
}


@pytest.mark.parametrize("name", SEQUENCES)
def test_a_sequence_has_every_fraction_in_the_rules_order(name):
    articles = [step.article for step in SEQUENCES[name]]
    assert articles == sorted(articles, key=[*ORDER[name], "916", "921", "920"].index)
    assert set(ORDER[name]) <= set(articles)


def drill(*words, status=0):
    result = CliRunner().invoke(main, ["drill", *map(str, words)], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def test_the_command_prints_a_table_or_json():
    rows = [" ".join(line.split()) for line in drill("--example", "914").splitlines()]
    assert "902 I.5 SLT credit line (914) 200000.00 600000.00" in rows
    assert "Case 1: ALFA/ana, under 902, covered" in rows
    report = json.loads(drill("--example", "914", "--json"))
    assert (report["paid"], report["uncovered"]) == ({"ALFA/ana": "600000.00", "SLT": "400000.00"}, "0.00")


def test_the_command_line_can_change_the_scenario():
    assert "Nobody defaults" in drill("--example", "914", "--move", "BOLSA A=5%")
    report = json.loads(drill("--example", "914", "--move", "-50%", "--fail", "SLT", "--json"))
    assert [case["sequence"] for case in report["cases"]] == ["906"]
    assert report["uncovered"] == f"{2_000_000 - 600_000 - 250_000 - 160_000}.00"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"-25%"', '"-100%"', "scenario.moves.BOLSA A: "),
        ('{ "BOLSA A" =', '{ "BOLSA" =', "there is no underlying BOLSA"),
        ('fail = ["ALFA/ana"]', 'fail = ["ALFA/anna"]', "there is no party ALFA/anna"),
        ('fail = ["ALFA/ana"]', "", "nobody fails"),
        ('account = "ALFA/ana"', 'account = "ALFA/x"', "[[positions]] entry 1: account: x is not one of"),
        ('series = "BOL MR27"', 'series = "BOL"', "has no [[series]] entry"),
        ("minimum_equity", "minimum_equty", "did you mean minimum_equity?"),
        ('prices = { "AMX B" = 20.00 }', "", "give its price"),
        ('clearing_member = "SLT"', 'clearing_member = "X"', "X is not a clearing member"),
    ],
)
def test_a_bad_file_gets_one_message_with_the_cause(tmp_path, old, new, words):
    path = tmp_path / "mine.toml"
    path.write_text(drill("--example", "902", "--source").replace(old, new))
    assert words in drill(path, status=2)
