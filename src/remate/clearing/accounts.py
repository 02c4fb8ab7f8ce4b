"""Finding and opening accounts, and moving them between members. An account's key is `FIRM/name`."""

from typing import Final

from remate.clearing.house import unknown
from remate.clearing.settings import AccountSettings
from remate.clearing.state import Account, AccountKind, State
from remate.engine.refusal import Refusal

MAX_NAME: Final = 64


def key_of(state: State, firm: str, name: str | None) -> str:
    """A firm names an account that it took over from another firm by that account's whole key."""
    taken_over = state.accounts.get(name or "")
    return taken_over.key if taken_over and taken_over.firm == firm else f"{firm}/{name or firm}"


def whole_key(name: str) -> str:
    """A firm's name alone stands for its own account."""
    return name if "/" in name else f"{name}/{name}"


def accounts_of_client(state: State, client: str) -> list[Account]:
    return [state.accounts[key] for key in state.clients.get(client, [client]) if key in state.accounts]


def runs_global_accounts(state: State, firm: str) -> bool:
    return any(account.firm == firm and account.global_account for account in state.accounts.values())


def refuse_account(state: State, key: str) -> Refusal | None:
    """Whether the account exists, or may come into being."""
    if key in state.accounts:
        return None
    firm_id, _, name = key.partition("/")
    if not (firm := state.firms.get(firm_id)):
        return unknown("firm", firm_id)
    if name == firm_id:
        return None
    if not 0 < len(name) <= MAX_NAME or "/" in name or not name.isprintable():
        why = f"an account's name is 1 to {MAX_NAME} printable characters, without /"
    elif firm.only_listed:
        why = f"{name} is not one of {firm_id}'s accounts"
    elif state.members[firm.member].terms.kind == "own-account":
        why = f"{firm.member} clears for its own account only, so {firm_id} can have no clients"
    elif firm.accounts >= state.rules.max_accounts_per_firm:
        why = f"{firm_id} already has {firm.accounts} accounts, the most allowed"
    else:
        return None
    return Refusal("unknown-account", why, "Asigna 901")


def placement(state: State, key: str, terms: AccountSettings | None) -> tuple[str, AccountKind]:
    """The clearing member that the set-up gives an account, and the account's kind there."""
    firm_id, _, name = key.partition("/")
    firm = state.firms[firm_id]
    if name == firm_id:
        return firm.own_member, "house" if state.members[firm.own_member].firm == firm_id else "firm"
    if terms and terms.kind == "group":
        return firm.own_member, "group"
    return firm.member, "client"


def open_account(state: State, key: str) -> Account:
    if not (account := state.accounts.get(key)):
        firm = key.partition("/")[0]
        account = state.accounts[key] = Account(key, firm, *placement(state, key, None))
        state.firms[firm].accounts += 1
    return account


def move_account(state: State, account: Account, member: str) -> None:
    """Collateral is kept by account, so it goes along (916, 917)."""
    state.members[account.member].margin -= account.margin
    state.members[member].margin += account.margin
    account.member = member


def pays_automatically(state: State, account: Account) -> bool:
    member = state.members[account.member]
    if account.failing or member.failing or not member.terms.automatic_payments:
        return False
    return account.kind in ("client", "group") or not state.firms[account.key.partition("/")[0]].failing
