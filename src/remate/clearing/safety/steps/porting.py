"""The steps that move sound accounts, with their collateral, out of a defaulter's hands (903, 916 to 919)."""

from collections.abc import Iterable

from remate.clearing.accounts import move_account
from remate.clearing.daily import margin
from remate.clearing.daily.calls import reassess_member, review_account
from remate.clearing.house import House, unknown
from remate.clearing.safety.record import Wait
from remate.clearing.safety.steps.closing import close_accounts
from remate.clearing.safety.steps.play import Play
from remate.clearing.state import Account, Member, State
from remate.engine.refusal import Refusal


def can_receive(state: State, member: Member) -> bool:
    is_sound = not (member.barred or member.case or member.failing)
    return is_sound and member.terms.kind == "third-party" and margin.excess_equity(state, member) >= 0


def port(play: Play) -> Wait | None:
    """The defaulter's own global account stays, since a later step may need it."""
    return _port(play, play.members(), ("client", "group", "firm"), _defaulted_pool(play))


def port_group_accounts(play: Play) -> Wait | None:
    return _port(play, play.members(), ("client", "group"), None)


def close_firm_accounts(play: Play) -> Wait | None:
    """910 IV: a sound firm's positions are closed, but its money stays its own."""
    _leave(play, _sound(play, play.members(), ("firm",), None))
    return _close_unported(play)


def port_the_rest(play: Play) -> Wait | None:
    _take_over(play, None, as_wished=True)
    members = [play.state.members[name] for name in play.case.intervened]
    return _port(play, members, ("client", "group", "firm"), None)


def take_over_clients(play: Play) -> None:
    """903 II: the clearing member administers a suspended firm's clients."""
    _take_over(play, None, as_wished=False)


def move_clients(play: Play) -> None:
    """901.01 IV: an intervened firm's clients go where they wish, or else to their clearing member."""
    _take_over(play, _defaulted_pool(play), as_wished=True)


def transfer(house: House, key: str, member_id: str, firm: str | None) -> Refusal | None:
    state = house.state
    if not (account := state.accounts.get(key)):
        return unknown("account", key, "Asigna 919")
    if not (member := state.members.get(member_id)):
        return unknown("clearing-member", member_id, "Asigna 919")
    if firm and firm not in state.firms:
        return unknown("firm", firm, "Asigna 919")
    pool = account.global_account
    moving = [a for a in state.accounts.values() if a.global_account == pool] if pool else [account]
    if any(a.case or a.held or a.kind == "house" for a in moving):
        return Refusal("transfer", f"{key} is a member's own account, or is tied to a default", "Asigna 916")
    if not can_receive(state, member) or (firm and state.firms[firm].barred):
        return Refusal("transfer", "the receiver must be a sound third-party member, and firm", "Asigna 916")
    for each in moving:
        _hand_over(house, each, member, firm or each.firm, "919")
    reassess_member(house, member, house.call_deadline())
    return None


def _defaulted_pool(play: Play) -> str | None:
    defaulter = play.state.accounts.get(play.case.defaulter)
    return defaulter.global_account if defaulter else None


def _sound(play: Play, members: list[Member], kinds: tuple[str, ...], but: str | None) -> list[Account]:
    names = {member.id for member in members if member.barred}
    return [
        account
        for account in (play.state.accounts.values() if names else ())
        if account.member in names and account.kind in kinds and not (account.case or account.held)
        if account.key not in play.case.accounts and not (but and account.global_account == but)
    ]


def _take_over(play: Play, but: str | None, as_wished: bool) -> None:
    state = play.state
    accounts = [
        account
        for account in (state.accounts.values() if play.case.firms else ())
        if account.firm in play.case.firms and account.kind in ("client", "group") and not account.held
        if account.firm != state.members[account.member].firm and not (but and account.global_account == but)
    ]
    wished = _wishes(accounts, _receivers(play)) if as_wished else {}
    for account in accounts:
        member = wished.get(_unit(account), state.members[account.member])
        _hand_over(play.house, account, member, member.firm, play.step.article)
        play.note("ported", account.key, f"now administered by {member.firm}")
    _call_receivers(play, wished.values())


def _unit(account: Account) -> str:
    """A global account moves whole."""
    return f"global {account.global_account}" if account.global_account else account.key


def _wishes(accounts: list[Account], receivers: dict[str, Member]) -> dict[str, Member]:
    """By unit, the first wish that can be met."""
    wished: dict[str, Member] = {}
    for account in accounts:
        if account.terms and account.terms.port_to in receivers:
            wished.setdefault(_unit(account), receivers[account.terms.port_to])
    return wished


def _call_receivers(play: Play, receivers: Iterable[Member]) -> None:
    """916: each must raise its fund contribution and its minimum equity."""
    for name in sorted({receiver.id for receiver in receivers}):
        reassess_member(play.house, play.state.members[name], play.house.call_deadline())


def _port(play: Play, members: list[Member], kinds: tuple[str, ...], but: str | None) -> Wait | None:
    state, accounts = play.state, _sound(play, members, kinds, but)
    if not (receivers := _receivers(play)):
        _leave(play, accounts)
        return _close_unported(play)
    chosen = _wishes(accounts, receivers)
    for account in accounts:
        receiver = chosen.setdefault(_unit(account), next(iter(receivers.values())))
        old = state.members[account.member]
        if (firm := state.firms.get(account.firm)) and firm.member == old.id and account.firm != old.firm:
            firm.member = receiver.id
        new_firm = receiver.firm if account.firm == old.firm else account.firm
        _hand_over(play.house, account, receiver, new_firm, "918")
        play.note("ported", account.key, f"moved to {receiver.id} with its collateral")
    _call_receivers(play, chosen.values())
    return _close_unported(play)


def _receivers(play: Play) -> dict[str, Member]:
    """Best first: the one that staff named, then by excess equity. None is of the defaulter's group."""
    state, named = play.state, play.case.receiver
    group = state.members[play.case.member].terms.group
    able = [
        m for m in state.members.values() if can_receive(state, m) and not (group and m.terms.group == group)
    ]
    able.sort(key=lambda member: (member.id != named, -margin.excess_equity(state, member), member.id))
    return {member.id: member for member in able}


def _hand_over(house: House, account: Account, member: Member, firm: str, article: str) -> None:
    text = f"{account.key} is now cleared by {member.id} and administered by {firm}"
    house.notify("ported", article, account.key, text, account.firm, firm, member.id)
    move_account(house.state, account, member.id)
    account.firm = firm


def _leave(play: Play, accounts: list[Account]) -> None:
    play.case.accounts |= {account.key: "unported" for account in accounts}


def _close_unported(play: Play) -> Wait | None:
    accounts = [account for account in play.accounts("unported") if not account.held]
    if wait := close_accounts(play, accounts):
        return wait
    for account in accounts:
        del play.case.accounts[account.key]
        margin.remargin(play.state, account)
        review_account(play.house, account, play.house.call_deadline())
    return None
