"""Seeded markets, in which prices jump and some parties fail."""

from collections import Counter
from random import Random

import pytest

from remate.clearing import drill
from remate.clearing.facade import Clearing
from remate.clearing.safety.sequences import SEQUENCES
from remate.clearing.safety.steps.play import Play
from remate.config.drills.reader import is_weekday
from support.clearing import JUNE, MARCH, SHARE, Desk, check_books

SEEDS = range(300)
SHARED = ("901.01 V", "901.02 VI")


def market(seed):
    rng = Random(seed)

    def money(most):
        return f"{rng.choice([0, rng.randrange(most * 100)]) / 100:.2f}"

    def shares():
        return [{"symbol": rng.choice(["AMX B", SHARE]), "shares": rng.choice([0, rng.randrange(500)])}]

    pots = ("minimum_equity", "credit_line", "equity", "non_liquid", "exchange_shares", "fund")
    members = [
        {
            "id": f"{kind[0]}{n}",
            "kind": kind,
            "group": f"G{n}",
            "securities": shares(),
            "automatic_payments": True,
        }
        | {pot: money(20_000) for pot in pots}
        for n in range(rng.randint(1, 3))
        for kind in ("third-party", "own-account")
    ]
    carriers = [member["id"] for member in members if member["kind"] == "third-party"]
    firms = [{"id": member["id"]} for member in members] + [
        {"id": f"F{n}", "clearing_member": rng.choice(carriers), "capital": money(9_000)}
        | {"own_clearing_member": rng.choice(members)["id"]}
        for n in range(2)
    ]
    accounts = [
        {"name": f"c{n}", "firm": firm, "cash": money(9_000), "securities": shares()}
        | {"client": rng.choice([None, f"C{n}"]), "global_account": rng.choice([None, "A", "A", "B"])}
        for firm in (*carriers, "F0", "F1")
        for n in range(4)
    ] + [{"name": firm["id"], "firm": firm["id"]} for firm in firms]
    rules = {"house_equity": money(50_000), "house_non_liquid": money(50_000)}
    d = Desk((), rules, clearing_members=members, trading_firms=firms, accounts=accounts)
    keys = list(d.state.accounts)
    for _ in range(30):
        d.trade(*rng.sample(keys, 2), rng.choice([3, 17, 90, 400]), series=rng.choice([MARCH, MARCH, JUNE]))
    if rng.random() < 0.2:
        d.ok("expire", JUNE, 400_000)
    d.settle("40.00")
    fail = rng.sample(keys, 3) + rng.sample([firm["id"] for firm in firms], rng.randint(0, 2))
    move, slip = rng.randint(-700_000, 700_000), rng.randint(-80_000, 80_000)
    return d.state, drill.Scenario(tuple(fail), move, {}, slip, rng.randint(0, 2), rng.random() < 0.7)


def left_in_layer(play, step):
    """What an earlier step could still have given, read from the ledger and not from the step's code."""
    state, case, name = play.state, play.case, step.action.__name__
    own = state.members[case.member]
    members = {
        "member": [own],
        "sister": [m for m in state.members.values() if m is not own and m.terms.group == own.terms.group],
        "failed": [state.members[member] for member in case.intervened],
    }.get(step.who, [])
    members = [member for member in members if step.who == "member" or not play.is_short_elsewhere(member)]
    worth = play.house.worth
    pots = {
        "liquid_equity": "equity",
        "exchange_shares": "exchange-shares",
        "non_liquid_equity": "non-liquid",
    }
    if name in pots:
        return sum(worth(f"{pots[name]}:{member.id}") for member in members)
    # A step that releases equity has just made a new excess, which is its own to take.
    is_releasing = play.step.action.__name__ == "released_equity" and play.step.who == step.who
    if name in ("excess_equity", "released_equity") and not is_releasing:
        liquid = [(worth(f"equity:{m.id}"), worth(f"non-liquid:{m.id}") - m.minimum_equity) for m in members]
        return sum(max(0, min(cash, cash + other)) for cash, other in liquid)
    if name == "released_fund":
        return sum(max(0, worth(f"fund:{member.id}") - member.fund_required) for member in members)
    if name in ("account_margin", "account_gains"):
        pot = "collateral" if name == "account_margin" else "gains"
        owing = [a for a in play.accounts(step.who) if a.kind == "house" or play.owed([a])]
        return sum(worth(f"{pot}:{account.key}") for account in owing)
    if name == "house_equity":
        return worth("equity:(house)")
    if name == "use_fund" and play.step.article.startswith(("909", "913")):
        return sum(worth(f"fund:{m.id}") for m in state.members.values() if m.case == case.number)
    if name == "firm_capital" and play.owed(play.accounts("client")):
        return worth(f"capital:{case.defaulter.split('/')[0]}")
    return 0


@pytest.fixture(scope="module")
def played():
    """Every drill, with each payment as it was about to be made."""
    drills, pay = [], Play.pay

    def watch(play, name, amount, debtors):
        if amount > 0:
            steps = SEQUENCES[play.case.sequence]
            earlier = steps[: next(n for n, step in enumerate(steps) if step is play.step)]
            left = [(step.article, value) for step in earlier if (value := left_in_layer(play, step))]
            drills[-1]["payments"].append((play.case, play.step.article, name, debtors, left))
        return pay(play, name, amount, debtors)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Play, "pay", watch)
        for seed in SEEDS:
            state, scenario = market(seed)
            drills.append({"seed": seed, "before": state, "scenario": scenario, "payments": []})
            drills[-1]["outcome"] = drill.run_drill(state, scenario, is_weekday)
    return drills


def test_the_seeds_reach_every_sequence_and_its_deep_layers(played):
    reached = Counter(article for run in played for _, article, *_ in run["payments"])
    deep = {*SHARED, "901.02 VIII", "902 II.4", "907 X", "908 IV", "909 V", "911 VIII", "913 V"}
    assert deep <= reached.keys()
    assert {case.sequence for run in played for case in run["outcome"].cases} == SEQUENCES.keys()


def test_the_ledger_balances_to_the_centavo_and_every_case_ends(played):
    for run in played:
        state = run["outcome"].state
        check_books(state)
        assert {case.stage for case in run["outcome"].cases} <= {"covered", "exhausted", "passed-on"}, run[
            "seed"
        ]
        dues = (state.ledger.balance(f"due:{key}") for key, a in state.accounts.items() if a.case)
        assert -sum(min(0, due) for due in dues) == run["outcome"].uncovered, run["seed"]


def test_a_defaulted_client_keeps_only_what_it_can_margin_with_its_debts_paid(played):
    kept = 0
    for run in played:
        state = run["outcome"].state
        for case in (case for case in run["outcome"].cases if case.sequence in ("902", "903")):
            standing = Clearing(state, is_weekday).standing(case.defaulter)
            if any(line.contracts for line in standing.lines):
                debts = (case.stage, standing.call, case.advances.get(case.defaulter, []))
                assert debts == ("covered", 0, []), run["seed"]
                kept += 1
    assert kept > 10


def test_no_layer_is_touched_before_the_earlier_ones_are_empty(played):
    assert [
        (run["seed"], article, left) for run in played for _, article, _, _, left in run["payments"] if left
    ] == []


def test_a_sound_clients_money_is_used_only_inside_the_defaulters_global_account(played):
    for run in played:
        accounts = run["outcome"].state.accounts
        for case, article, name, debtors, _ in run["payments"]:
            payer = accounts.get(name.partition(":")[2])
            if not payer or payer.kind == "house":
                continue
            if article in SHARED:
                assert {payer.global_account} == {debtor.global_account for debtor in debtors} != {None}
            elif case.accounts[payer.key] == "firm":
                assert payer.key.split("/") == [case.defaulter.split("/")[0]] * 2
            else:
                assert {debtor.client for debtor in debtors} == {payer.client}, (run["seed"], article)


def test_a_client_outside_every_case_ends_as_if_nobody_had_failed(played):
    compared = 0
    for run in played[::3]:
        calm = drill.Scenario((), run["scenario"].move)
        calm, after = drill.run_drill(run["before"], calm, is_weekday).state, run["outcome"].state
        entries = (entry for case in after.cases.values() for entry in case.entries)
        touched = {entry.party for entry in entries if entry.kind in ("paid", "closed")}
        for key, account in after.accounts.items():
            if account.kind == "client" and not (
                account.barred or key in touched or JUNE not in after.series
            ):
                name = f"collateral:{key}"
                assert after.ledger.worth(name, after.prices) == calm.ledger.worth(name, calm.prices)
                compared += 1
    assert compared > 300
