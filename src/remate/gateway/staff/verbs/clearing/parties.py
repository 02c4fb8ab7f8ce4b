"""Enrolling with the clearing house. A name that is left out keeps its value."""

from typing import Final, TypeVar

import msgspec

from remate.clearing import settings
from remate.clearing.settings import Parties
from remate.config.toml.values import check_value
from remate.engine.rules import Name as Id
from remate.engine.rules import Table
from remate.gateway.staff.verb import YES_NO, Answer, Name, Values, Verb, refuse_if
from remate.gateway.staff.verbs.clearing import views
from remate.gateway.state import State

T = TypeVar("T", bound=Table)

ACCOUNT: Final = Name("account", "as FIRM/name; a firm's name alone is its own account")
CLEARING_MEMBER: Final = Name("clearing-member", "the clearing member")
PARTY: Final = Name("party", "a clearing member, a firm, or an account as FIRM/name")

_ID: Final = msgspec.inspect.type_info(Id)
_MEMBER_TERMS: Final = [
    Name("kind", "whether it clears clients; third-party for a new one", "", ("third-party", "own-account")),
    Name("group", "its financial group", ""),
    Name("firm", "the exchange member that is its house", ""),
    Name("automatic-payments", "whether its calls are met automatically; no for a new one", "", YES_NO),
    Name("minimum-equity", "the floor of its minimum equity, in pesos", ""),
    Name("credit-line", "in pesos", ""),
]
_FIRM_TERMS: Final = [
    Name("clearing-member", "who clears its clients", ""),
    Name("own-clearing-member", "who clears its own and its group's accounts, if another", ""),
]
_ACCOUNT_TERMS: Final = [
    Name("kind", "whose it is; client for a new one", "", ("client", "group")),
    Name("client", "one owner's name across accounts", ""),
    Name("global-account", "the global account that it is in", ""),
    Name("port-to", "the clearing member that takes it in a default", ""),
]


def _id(values: Values, name: str, text: str) -> str:
    try:
        check_value(text, _ID)
    except ValueError as error:
        values.refuse("bad-value", f"{name}: {error}")
    return text


def _amend(terms: T, values: Values, names: list[Name]) -> T:
    changes: dict[str, object] = {}
    for name in (name for name in names if values.has(name.name)):
        key, text = name.name.replace("-", "_"), values.text(name.name)
        if name.choices == YES_NO:
            changes[key] = values.flag(name.name)
        elif key in ("minimum_equity", "credit_line"):
            values.pesos(name.name)
            changes[key] = text
        else:
            changes[key] = _id(values, name.name, text)
    return msgspec.convert(msgspec.to_builtins(terms) | changes, type(terms))


def _enrol(state: State, entries: Parties) -> None:
    refuse_if(state.keeper.clearing.enrol(state.keeper.catch_up(), entries))


def _enrol_member(state: State, values: Values) -> Answer:
    name = _id(values, "clearing-member", values.text("clearing-member"))
    known = state.keeper.clearing.state.members.get(name)
    terms = _amend(known.terms if known else settings.ClearingMemberSettings(name), values, _MEMBER_TERMS)
    _enrol(state, Parties(clearing_members=(terms,)))
    return views.describe_member(state, name)


def _enrol_firm(state: State, values: Values) -> Answer:
    name = values.member()
    terms = _amend(state.keeper.clearing.state.firms[name].terms, values, _FIRM_TERMS)
    _enrol(state, Parties(trading_firms=(terms,)))
    return views.describe_firm(state, name)


def _enrol_account(state: State, values: Values) -> Answer:
    key, accounts = views.read_account(values), state.keeper.clearing.state.accounts
    firm, name = (_id(values, "account", part) for part in key.split("/", 1))
    known = accounts[key].terms if key in accounts else None
    terms = _amend(known or settings.AccountSettings(name, firm), values, _ACCOUNT_TERMS)
    _enrol(state, Parties(accounts=(terms,)))
    return views.describe_account(state, accounts[key])


def _enrol_commissioner(state: State, values: Values) -> Answer:
    name, eligible = _id(values, "commissioner", values.text("commissioner")), values.flag("eligible")
    _enrol(state, Parties(commissioners=(settings.CommissionerSettings(name, eligible),)))
    return {"commissioner": name, "eligible": eligible}


def _transfer(state: State, values: Values) -> Answer:
    clearing, key = state.keeper.clearing, views.read_account(values)
    member, firm = values.text("clearing-member"), values.member() or None
    refuse_if(clearing.safety_net.transfer(state.keeper.catch_up(), key, member, firm))
    return views.describe_account(state, clearing.state.accounts[key])


def _set_hedge(state: State, values: Values) -> Answer:
    client, share = values.text("client"), values.symbol()
    contracts, proven = values.integer("contracts", 0, 10**12), values.flag("proven")
    refuse_if(state.keeper.clearing.set_hedge(state.keeper.catch_up(), client, share, contracts, proven))
    return {"client": client, "symbol": share, "contracts": contracts, "proven": proven}


def _set_failing(state: State, values: Values) -> Answer:
    party, failing = values.text("party"), values.flag("failing")
    refuse_if(state.keeper.clearing.set_failing(state.keeper.catch_up(), party, failing))
    return {"party": party, "failing": failing}


VERBS: Final[list[Verb]] = [
    Verb(
        "enrol-clearing-member",
        "Add a clearing member, or change the terms that are given.",
        "Asigna 900",
        _enrol_member,
        [CLEARING_MEMBER, *_MEMBER_TERMS],
    ),
    Verb(
        "enrol-firm",
        "Change who clears an exchange member. Its accounts move with their collateral.",
        "Asigna 900",
        _enrol_firm,
        [Name("member", "the exchange member"), *_FIRM_TERMS],
    ),
    Verb(
        "enrol-account",
        "Open a futures account, or change the terms that are given.",
        "Asigna 901",
        _enrol_account,
        [ACCOUNT, *_ACCOUNT_TERMS],
    ),
    Verb(
        "enrol-commissioner",
        "Put a commissioner on the register, or mark one as no longer eligible.",
        "Asigna 928",
        _enrol_commissioner,
        [
            Name("commissioner", "the name on the register"),
            Name("eligible", "under 929 and 930", "yes", YES_NO),
        ],
    ),
    Verb(
        "transfer-account",
        "Move a sound account, or its whole global account, with its collateral. Its orders are cancelled.",
        "Asigna 919",
        _transfer,
        [ACCOUNT, CLEARING_MEMBER, Name("member", "the exchange member that runs it from now on", "")],
        is_grave=True,
    ),
    Verb(
        "set-hedge",
        "Let a client pass its position limit. Unless proven, that ends after the next business day.",
        "MexDer V.2",
        _set_hedge,
        [
            Name("client", "an account as FIRM/name, or its owner's name"),
            Name("symbol", "the underlying"),
            Name("contracts", "beyond the limit; 0 ends the exemption"),
            Name("proven", "whether the hedge is proven", "no", YES_NO),
        ],
    ),
    Verb(
        "set-failing",
        "Stop a party's automatic payments, to rehearse a default; or start them again.",
        "Asigna 922 I",
        _set_failing,
        [PARTY, Name("failing", "whether it stops paying", "yes", YES_NO)],
        is_grave=True,
    ),
]
