"""Enrolling members, firms, accounts and commissioners. An entry adds or amends; nothing is removed."""

from collections.abc import Collection

from msgspec.structs import replace

from remate.clearing.accounts import open_account, refuse_account
from remate.clearing.daily.margin import reprice
from remate.clearing.enrolment.entries import add_house, add_parties
from remate.clearing.enrolment.faults import refuse_parties, refuse_rules
from remate.clearing.house import unknown
from remate.clearing.settings import (
    ClearingRules,
    Parties,
    TradingFirmSettings,
)
from remate.clearing.state import Account, Firm, Member, State
from remate.engine.refusal import Refusal


def check_set_up(
    state: State,
    rules: ClearingRules,
    parties: Parties,
    firms: Collection[str],
    former: Parties | None = None,
) -> Refusal | None:
    return refuse_rules(rules) or refuse_parties(state, _changes(state, parties, firms, former))


def configure(
    state: State, rules: ClearingRules, parties: Parties, firms: Collection[str], former: Parties | None
) -> Refusal | None:
    if refusal := check_set_up(state, rules, parties, firms, former):
        return refusal
    state.rules = rules
    for series in state.series.values():
        reprice(state, series, series.price)
    if not state.configured:
        add_house(state, rules)
        state.configured = True
    add_parties(state, _changes(state, parties, firms, former))
    with_lists = {account.firm for account in parties.accounts if account.name != account.firm}
    for firm in state.firms.values():
        firm.only_listed = firm.terms.id in with_lists
    return None


def enrol(state: State, parties: Parties) -> Refusal | None:
    if refusal := refuse_parties(state, parties):
        return refusal
    add_parties(state, parties)
    return None


def find_party(state: State, name: str) -> list[Account | Firm | Member] | Refusal:
    """An account by its key; or the clearing member and the firm of that name, whichever exist."""
    if "/" in name:
        return refuse_account(state, name) or [open_account(state, name)]
    found = [party for party in (state.members.get(name), state.firms.get(name)) if party]
    return [*found] or unknown("party", name)


def set_failing(state: State, name: str, failing: bool) -> Refusal | None:
    if isinstance(found := find_party(state, name), Refusal):
        return found
    for party in found:
        party.failing = failing
    return None


def _changes(state: State, parties: Parties, firms: Collection[str], former: Parties | None) -> Parties:
    """The entries that changed, so that what staff amended stays; and one for each new firm with none."""
    listed = {firm.id for firm in parties.trading_firms} | state.firms.keys()
    others = tuple(TradingFirmSettings(firm) for firm in firms if firm not in listed)
    parties = replace(parties, trading_firms=parties.trading_firms + others)
    old = {entry for key in Parties.__struct_fields__ for entry in getattr(former or Parties(), key)}
    changed = {
        key: tuple(e for e in getattr(parties, key) if e not in old) for key in Parties.__struct_fields__
    }
    return Parties(**changed)
