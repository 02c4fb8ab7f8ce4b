"""What holds for every verb of the table."""

from pathlib import Path

import pytest

from remate.gateway.staff import reference
from remate.gateway.staff.table import VERBS
from remate.gateway.stored.records import StaffCommand, StaffRefused
from support import house
from support.after import ERROR, claim
from support.futures import LISTINGS
from support.market import AMX, DAY, PASSWORD
from support.peer import BUY
from support.staff import journaled, refusal

TOMORROW = "2026-12-22"
# For each verb, a command that succeeds, with those that must come before it.
GOOD = {
    "show": [{}],
    "set-clock": [{"to": "09:30"}],
    "suspend-session": [{"reason": "force-majeure"}],
    "resume-session": [{}, "suspend-session"],
    "defer-start": [{"to": "09:30", "date": TOMORROW}],
    "set-hours": [{"close": "14:00"}],
    "suspend": [{"symbol": AMX, "reason": "review"}],
    "resume": [{"symbol": AMX}, "suspend"],
    "announce": [{"headline": "Interest", "text": "7.5% from tomorrow"}],
    "set-home-close": [{"symbol": "AAPL *", "price": "4000"}],
    "weigh-volume": [{"symbol": "NUEVA A", "elsewhere": 5000}, "list-symbol"],
    "call-auction": [{"symbol": AMX}],
    "set-scheme": [{"symbol": AMX, "scheme": "auction"}],
    "list-symbol": [{"symbol": "NUEVA A", "kind": "share", "close": "7", "avg-volume": 100}],
    "name-agent": [{"symbol": AMX, "member": "ALFA"}],
    "authorize-registration": [{"symbol": AMX, "member": "ALFA", "quantity": 100, "reference": "153/2026"}],
    "set-filter": [{"max-quantity": 10, "until": "2026-12-23T15:00:00"}],
    "set-range": [{"symbol": AMX, "static": 20, "until": f"{DAY}T12:00:00"}],
    "cancel-orders": [{"member": "ALFA"}],
    "list-series": [{"symbol": "BOLSA A", "month": "2027-01"}],
    "expire-early": [{"symbol": "BOL MR27", "date": TOMORROW}],
    "load-rates": [{"rates": "28 7.05; 91 7.20"}],
    "load-dividends": [{"dividends": "BOLSA A 2027-05-10 2.10"}],
    "cancel-trade": [{"trade": 1, "reason": "agreement"}],
    "cancel-trades": [{"symbols": "BOLSA A", "reason": "system-failure"}],
    "review-trades": [{"member": "ALFA", "cause": "an outage"}],
    "review-claim": [{"claim": 1}],
    "decide-claim": [{"claim": 1, "decision": "cancel"}],
    "corporate-action": [{"symbol": AMX, "kind": "split", "held": 1, "new": 2, "ex-date": TOMORROW}],
    "withdraw-action": [{"action": 2}, "corporate-action"],
    "suspend-member": [{"member": "ALFA"}],
    "reinstate-member": [{"member": "ALFA"}, "suspend-member"],
    "set-short-sales": [{"member": "BETA", "enabled": "yes"}],
    "set-rate": [{"link": "ALFA1", "rate": 5}],
    "lock": [{"link": "ALFA1"}],
    "unlock": [{"link": "ALFA1"}, "lock"],
    "deny": [{"member": "ALFA"}],
    "allow": [{"member": "ALFA"}, "deny"],
    "reset-password": [{"operator": "alfa-op", "password": PASSWORD}],
    "enable-contingency": [{"operator": "alfa-op"}],
    "disable-contingency": [{"operator": "alfa-op"}, "enable-contingency"],
    "add-member": [{"member": "NUEVO"}],
    "add-operator": [{"operator": "new-op", "member": "ALFA", "password": PASSWORD}],
    "add-link": [{"link": "ALFA3", "member": "ALFA"}],
    "set-role": [{"operator": "eye-op", "role": "operate"}],
    "remove": [{"member": "NUEVO"}, "add-member"],
    "fault": [{"link": "ALFA1", "kind": "skip"}],
} | {verb: [names] for verb, names in house.GOOD.items()}
# A name that takes any text.
FREE_TEXT = {("list-symbol", "name"), ("authorize-registration", "reference"), ("review-trades", "cause")}
FREE_TEXT |= house.FREE_TEXT | {("announce", "headline"), ("announce", "text")}


@pytest.fixture
def ready(launch, verb):
    """An exchange on which the verb's good command would succeed."""
    files = {"tls_certificate": "listings.csv", "tls_key": "listings.csv"}  # never opened in memory
    x = launch(
        exchange={"faults": True},
        listings=LISTINGS + "AAPL *,sic,5000.00" + "," * (LISTINGS.split("\n")[0].count(",") - 2) + "\n",
        network=files | {"contingency_port": 0},
        operators={"eye-op": {"role": "look"}},
        links={"EYE1": {"role": "admin"}},
    )
    claim(x.alfa, ERROR, x.trade(30_000, "43.00", "BOLSA A"))
    x.alfa.order(BUY, 100, "19.90")
    assert verb in GOOD, "a new verb needs its line in GOOD"
    if verb in house.GOOD:
        house.prepare(x, verb)
    for earlier in GOOD[verb][1:]:
        x.ops.command(earlier, **GOOD[earlier][0])
    return x


every_verb = pytest.mark.parametrize("verb", VERBS)


@every_verb
def test_a_command_is_journaled_with_who_gave_it_and_survives_a_restart(ready, verb, restart):
    ready.ops.command(verb, **GOOD[verb][0])
    last = journaled(ready, StaffCommand)[-1]
    assert (last.operator, last.verb, set(last.arguments)) == ("ops-op", verb, set(GOOD[verb][0]))
    assert ("staff command", {"operator": "ops-op", "verb": verb, "outcome": "ok"}) in ready.notes
    restart(ready)


@every_verb
def test_a_bad_command_is_refused_clearly_journaled_and_changes_nothing(ready, verb):
    good, earlier = GOOD[verb][0], len(journaled(ready, StaffCommand, StaffRefused))
    errors = [refusal(ready, verb, **good, colour="red")]
    assert errors[0].startswith(f"bad-name: {verb} takes")
    for name in VERBS[verb].names:
        nonsense = [] if (verb, name.name) in FREE_TEXT else ["¿-1?"]
        for value in ["", "x" * 501, "a\x1bb", *nonsense]:
            errors.append(refusal(ready, verb, **good | {name.name: value}))
            assert name.name.split("-")[0] in errors[-1] or value.upper() in errors[-1].upper()
        if name.default is None:
            errors.append(refusal(ready, verb, **{k: v for k, v in good.items() if k != name.name}))
            assert f"{name.name} is required" in errors[-1]
    records = journaled(ready, StaffCommand, StaffRefused)[earlier:]
    assert [(record.operator, record.verb) for record in records] == [("ops-op", verb)] * len(errors)
    ready.ops.command(verb, **good)


@every_verb
def test_staff_who_only_look_can_change_nothing(ready, verb):
    eye = ready.link("EYE1")
    if VERBS[verb].only_looks:
        assert eye.command(verb, **GOOD[verb][0])
    else:
        assert refusal(ready, verb, by=eye, **GOOD[verb][0]).startswith("role: eye-op may only look")
        assert journaled(ready, StaffRefused)[-1] == StaffRefused("eye-op", verb, "role")


def test_an_unknown_verb_gets_a_hint_and_is_not_itself_journaled(x):
    assert "did you mean unlock?" in refusal(x, "unlok")
    assert journaled(x, StaffRefused) == [StaffRefused("ops-op", "", "unknown-verb")]


def test_a_name_given_twice_is_refused(x):
    assert "link is given twice" in refusal(x, "lock", link="ALFA1", LINK="ALFA2")


def test_the_reference_page_is_that_of_the_table():
    page = (Path(__file__).parents[2] / "docs" / "commands.md").read_text("utf-8")
    assert page == reference.write_page(), f"docs/commands.md is stale; run: {reference.COMMAND}"
