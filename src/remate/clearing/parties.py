"""Enrolling members, firms, accounts and commissioners. An entry adds or amends; nothing is removed."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal

import msgspec
from msgspec.structs import replace

from remate.clearing import ledger as pots
from remate.clearing.accounts import move_account, open_account, placement, refuse_account
from remate.clearing.daily.margin import reprice
from remate.clearing.house import unknown
from remate.clearing.money import MAX_PESOS, of_pesos
from remate.clearing.settings import (
    AccountSettings,
    ClearingMemberSettings,
    ClearingRules,
    Holding,
    Parties,
    TradingFirmSettings,
)
from remate.clearing.state import Account, Firm, Member, State
from remate.engine.refusal import Refusal
from remate.engine.rules import Table


def check_set_up(
    state: State,
    rules: ClearingRules,
    parties: Parties,
    firms: Collection[str],
    former: Parties | None = None,
) -> Refusal | None:
    return _refuse(_rule_faults(rules)) or _refuse(_faults(state, _news(state, parties, firms, former)))


def configure(
    state: State, rules: ClearingRules, parties: Parties, firms: Collection[str], former: Parties | None
) -> Refusal | None:
    if refusal := check_set_up(state, rules, parties, firms, former):
        return refusal
    state.rules = rules
    for series in state.series.values():
        reprice(state, series, series.price)
    if not state.configured:
        _pay_in(state, pots.HOUSE, {pots.EQUITY: rules.house_equity, pots.NON_LIQUID: rules.house_non_liquid})
        state.configured = True
    _apply(state, _news(state, parties, firms, former))
    with_lists = {account.firm for account in parties.accounts if account.name != account.firm}
    for firm in state.firms.values():
        firm.only_listed = firm.terms.id in with_lists
    return None


def enrol(state: State, parties: Parties) -> Refusal | None:
    if refusal := _refuse(_faults(state, parties)):
        return refusal
    _apply(state, parties)
    return None


def find_party(state: State, name: str) -> list[Account | Firm | Member] | Refusal:
    """An account by its key; or the clearing member and the firm of that name, whichever exist."""
    if "/" in name:
        return refuse_account(state, name) or [open_account(state, name)]
    found = [party for party in (state.members.get(name), state.firms.get(name)) if party]
    return [*found] or unknown("party", name)


def _news(state: State, parties: Parties, firms: Collection[str], former: Parties | None) -> Parties:
    """The entries that changed, so that what staff amended stays; and one for each new firm with none."""
    listed = {firm.id for firm in parties.trading_firms} | state.firms.keys()
    others = tuple(TradingFirmSettings(firm) for firm in firms if firm not in listed)
    parties = replace(parties, trading_firms=parties.trading_firms + others)
    old = {entry for key in Parties.__struct_fields__ for entry in getattr(former or Parties(), key)}
    changed = {
        key: tuple(e for e in getattr(parties, key) if e not in old) for key in Parties.__struct_fields__
    }
    return Parties(**changed)


def _refuse(faults: Iterator[str]) -> Refusal | None:
    return next((Refusal("set-up", fault, "Asigna 900") for fault in faults), None)


def _type_faults(table: Table) -> Iterator[str]:
    """A table built by a command has met no check yet, and a bad one would make the snapshot unreadable."""
    try:
        msgspec.convert(msgspec.to_builtins(table), type(table))
    except msgspec.ValidationError as error:
        yield str(error)


def _amount_faults(name: str, table: Table) -> Iterator[str]:
    for key, value in msgspec.structs.asdict(table).items():
        most = 100 if key.endswith("_percent") else MAX_PESOS
        if isinstance(value, Decimal) and not (
            value.is_finite() and 0 <= value <= most and value == round(value, 4)
        ):
            yield f"{name}: {key} is {value}; write 0 to {most:_}, with at most four decimals"


def _rule_faults(rules: ClearingRules) -> Iterator[str]:
    yield from _type_faults(rules)
    for table in (rules, *rules.underlyings):
        yield from _amount_faults("clearing", table)
    yield from _repeats("underlyings", (entry.symbol for entry in rules.underlyings))


def _repeats(table: str, names: Iterable[str]) -> Iterator[str]:
    return (f"{table} has {name} twice; keep one" for name, count in Counter(names).items() if count > 1)


def _faults(state: State, parties: Parties) -> Iterator[str]:
    yield from _type_faults(parties)
    for table in ("clearing_members", "trading_firms", "accounts"):
        for entry in getattr(parties, table):
            yield from _amount_faults(table, entry)
    yield from _repeats("clearing_members", (member.id for member in parties.clearing_members))
    yield from _repeats("trading_firms", (firm.id for firm in parties.trading_firms))
    yield from _repeats("accounts", (f"{account.firm}/{account.name}" for account in parties.accounts))
    yield from _repeats("commissioners", (person.id for person in parties.commissioners))
    firms = {name: firm.terms for name, firm in state.firms.items()} | {
        f.id: f for f in parties.trading_firms
    }
    kinds: dict[str, str] = {name: "third-party" for name, firm in firms.items() if not firm.clearing_member}
    kinds |= {name: member.terms.kind for name, member in state.members.items()}
    kinds |= {member.id: member.kind for member in parties.clearing_members}
    for member in parties.clearing_members:
        if member.firm and member.firm not in firms:
            yield f"clearing member {member.id}: {member.firm} is not a trading firm; add it"
    for firm in parties.trading_firms:
        for name in (firm.clearing_member, firm.own_clearing_member):
            if name and name not in kinds:
                yield f"trading firm {firm.id}: {name} is not a clearing member; add it"
    for account in parties.accounts:
        if fault := _account_fault(account, firms.get(account.firm), kinds):
            yield f"account {account.firm}/{account.name}: {fault}"


def _account_fault(account: AccountSettings, firm: TradingFirmSettings | None, kinds: dict[str, str]) -> str:
    if not firm:
        return f"{account.firm} is not a trading firm; add it"
    is_client = account.kind == "client" and account.name != account.firm
    if is_client and kinds.get(member := firm.clearing_member or firm.id) == "own-account":
        return f"{member} clears for its own account only; give {firm.id} a third-party clearing_member"
    if account.global_account and not is_client:
        return "only a client can be in a global account; remove global_account"
    if account.port_to and kinds.get(account.port_to) != "third-party":
        return f"{account.port_to} is not a third-party clearing member; change port_to"
    return ""


def _apply(state: State, parties: Parties) -> None:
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
