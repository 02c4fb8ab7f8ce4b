"""The steps that move sound accounts, with their collateral, out of a defaulter's hands (903, 916 to 919)."""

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
    _take_over(play, None)
    members = [play.state.members[name] for name in play.case.intervened]
    return _port(play, members, ("client", "group", "firm"), None)


def take_over_clients(play: Play) -> None:
    _take_over(play, _defaulted_pool(play))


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


def _take_over(play: Play, but: str | None) -> None:
    """The clearing member becomes the administrator of a barred firm's clients."""
    for account in play.state.accounts.values() if play.case.firms else ():
        member = play.state.members[account.member]
        is_client = account.firm in play.case.firms and account.kind in ("client", "group")
        stays = account.held or (but and account.global_account == but) or account.firm == member.firm
        if is_client and not stays:
            _hand_over(play.house, account, member, member.firm, play.step.article)
            play.note("ported", account.key, f"now administered by {member.firm}")


def _port(play: Play, members: list[Member], kinds: tuple[str, ...], but: str | None) -> Wait | None:
    state, accounts = play.state, _sound(play, members, kinds, but)
    if not (receivers := _receivers(play)):
        _leave(play, accounts)
        return _close_unported(play)
    chosen: dict[str, Member] = {}
    for account in accounts:
        wish = receivers.get((account.terms and account.terms.port_to) or "", next(iter(receivers.values())))
        # A global account moves whole.
        receiver = chosen.setdefault(account.global_account or account.key, wish)
        old = state.members[account.member]
        if (firm := state.firms.get(account.firm)) and firm.member == old.id and account.firm != old.firm:
            firm.member = receiver.id
        new_firm = receiver.firm if account.firm == old.firm else account.firm
        _hand_over(play.house, account, receiver, new_firm, "918")
        play.note("ported", account.key, f"moved to {receiver.id} with its collateral")
    for name in sorted({receiver.id for receiver in chosen.values()}):
        reassess_member(play.house, state.members[name], play.house.call_deadline())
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
