"""Puts checked entries into the state. Opening amounts are paid in once, on joining."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec.structs import replace

from remate.clearing import ledger as pots
from remate.clearing.accounts import move_account, open_account, placement
from remate.clearing.money import of_pesos
from remate.clearing.settings import (
    AccountSettings,
    ClearingMemberSettings,
    ClearingRules,
    Holding,
    Parties,
    TradingFirmSettings,
)
from remate.clearing.state import Account, Firm, Member, State


def add_house(state: State, rules: ClearingRules) -> None:
    _pay_in(state, pots.HOUSE, {pots.EQUITY: rules.house_equity, pots.NON_LIQUID: rules.house_non_liquid})


def add_parties(state: State, parties: Parties) -> None:
    for member in parties.clearing_members:
        _add_member(state, member)
    for firm in parties.trading_firms:
        if not firm.clearing_member and firm.id not in state.members:
            _add_member(
                state, ClearingMemberSettings(firm.id, automatic_payments=state.rules.automatic_payments)
            )
    changed = {firm.id for firm in parties.trading_firms if _add_firm(state, firm)}
    for account in state.accounts.values() if changed else ():
        if account.firm in changed and account.key.startswith(f"{account.firm}/"):
            _place(state, account)
    for terms in parties.accounts:
        _add_account(state, terms)
    state.commissioners |= {person.id: person.eligible for person in parties.commissioners}


def _add_member(state: State, terms: ClearingMemberSettings) -> None:
    is_new = terms.id not in state.members
    member = state.members.setdefault(terms.id, Member(terms))
    member.terms = terms
    member.minimum_equity = max(member.minimum_equity, of_pesos(terms.minimum_equity))
    if not is_new:
        return
    cash = {pots.EQUITY: terms.equity, pots.FUND: terms.fund}
    _pay_in(
        state,
        terms.id,
        cash | {pots.NON_LIQUID: terms.non_liquid, pots.EXCHANGE_SHARES: terms.exchange_shares},
    )
    _lodge(state, pots.book(pots.EQUITY, terms.id), terms.securities)


def _add_firm(state: State, terms: TradingFirmSettings) -> bool:
    """Whether a known firm changed clearing member. The same entry again leaves ported accounts be."""
    member = terms.clearing_member or terms.id
    own_member = terms.own_clearing_member or member
    if not (firm := state.firms.get(terms.id)):
        state.firms[terms.id] = Firm(terms, member, own_member)
        _pay_in(state, terms.id, {pots.CAPITAL: terms.capital})
        return False
    changed = replace(firm.terms, capital=terms.capital) != terms
    firm.terms = terms
    if changed:
        firm.member, firm.own_member = member, own_member
    return changed


def _add_account(state: State, terms: AccountSettings) -> None:
    account = open_account(state, f"{terms.firm}/{terms.name}")
    before, account.terms = account.terms, terms
    if before and before.client:
        state.clients[before.client].remove(account.key)
    if terms.client:
        state.clients.setdefault(terms.client, []).append(account.key)
    if (before.kind if before else "client") != terms.kind:
        _place(state, account)
    if not before:
        _pay_in(state, account.key, {pots.COLLATERAL: terms.cash})
        _lodge(state, pots.book(pots.COLLATERAL, account.key), terms.securities)


def _place(state: State, account: Account) -> None:
    # An account in default stays with the member that answers for it.
    if not account.case and not account.held:
        member, account.kind = placement(state, account.key, account.terms)
        move_account(state, account, member)


def _pay_in(state: State, holder: str, amounts: dict[str, Decimal]) -> None:
    for pot, pesos in amounts.items():
        state.ledger.move(pots.OUTSIDE, pots.book(pot, holder), of_pesos(pesos))


def _lodge(state: State, name: str, holdings: Iterable[Holding]) -> None:
    for holding in holdings:
        state.ledger.move_shares(pots.OUTSIDE, name, holding.symbol, holding.shares)
