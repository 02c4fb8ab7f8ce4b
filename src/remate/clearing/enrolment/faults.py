"""What is wrong with a set-up. All of it is checked before any of it takes effect."""

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain

import msgspec

from remate.clearing.money import MAX_PESOS
from remate.clearing.settings import (
    AccountSettings,
    ClearingRules,
    Parties,
    TradingFirmSettings,
)
from remate.clearing.state import State
from remate.engine.refusal import Refusal
from remate.engine.rules import Table


def refuse_rules(rules: ClearingRules) -> Refusal | None:
    return _refuse(_rule_faults(rules))


def refuse_parties(state: State, parties: Parties) -> Refusal | None:
    return _refuse(chain(_shape_faults(parties), _reference_faults(state, parties)))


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


def _shape_faults(parties: Parties) -> Iterator[str]:
    yield from _type_faults(parties)
    for table in ("clearing_members", "trading_firms", "accounts"):
        for entry in getattr(parties, table):
            yield from _amount_faults(table, entry)
    yield from _repeats("clearing_members", (member.id for member in parties.clearing_members))
    yield from _repeats("trading_firms", (firm.id for firm in parties.trading_firms))
    yield from _repeats("accounts", (f"{account.firm}/{account.name}" for account in parties.accounts))
    yield from _repeats("commissioners", (person.id for person in parties.commissioners))


def _reference_faults(state: State, parties: Parties) -> Iterator[str]:
    firms = {name: firm.terms for name, firm in state.firms.items()}
    firms |= {firm.id: firm for firm in parties.trading_firms}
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
