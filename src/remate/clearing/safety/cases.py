"""Opening and ending cases. An open case only waits: for the money, or for staff to declare the default."""

from remate.clearing.facts import COMPLIANCE, EXCHANGE, Entry, EntryKind
from remate.clearing.house import House
from remate.clearing.ledger import COLLATERAL, split
from remate.clearing.safety.record import Case, Stage
from remate.clearing.state import Account, Member, State


def record(
    state: State, case: Case, article: str, kind: EntryKind, party: str, what: str, amount: int = 0
) -> None:
    case.entries.append(Entry(state.now, article, kind, party, what, amount, case.shortfall))


def miss(house: House, name: str, cause: str, amount: int, reported: int) -> Case:
    """The holder of the book `name` has failed to pay or deliver."""
    pot, holder = split(name)
    if pot == COLLATERAL:
        case = for_account(house, house.state.accounts[holder], cause, "922 I")
    else:
        case = for_member(house, house.state.members[holder], cause, "922 I")
    if name not in case.missed:
        case.missed.append(name)
        case.amount += amount
        case.reported = case.reported or reported
    return case


def for_account(house: House, account: Account, cause: str, article: str) -> Case:
    if account.case:
        return house.state.cases[account.case]
    member = house.state.members[account.member]
    if account.kind == "house":
        case = for_member(house, member, cause, article)
    else:
        case = _open(house, account.key, member, _sequence(account, member), cause, article)
    case.accounts[account.key] = "member" if account.kind == "house" else "client"
    account.case = case.number
    return case


def for_member(house: House, member: Member, cause: str, article: str) -> Case:
    if not member.case:
        sequence = "906" if member.terms.kind == "third-party" else "910"
        member.case = _open(house, member.id, member, sequence, cause, article).number
    return house.state.cases[member.case]


def make_good(house: House, case: Case, name: str) -> None:
    if case.stage == "open" and name in case.missed:
        case.missed.remove(name)
        if not case.missed and case.curable:
            end(house, case, "cured")


def end(house: House, case: Case, stage: Stage) -> None:
    state = house.state
    case.stage, case.ended, case.waiting, case.orders = stage, state.now, None, {}
    if case.number in state.declared:
        state.declared.remove(case.number)
        for key, role in case.accounts.items():
            account = state.accounts[key]
            account.held &= role == "unported" or account.case in state.declared
    accounts = (state.accounts[key] for key in case.accounts)
    members = (state.members[name] for name in (case.member, *case.intervened))
    for parties in (accounts, members):
        for party in parties:
            if party.case == case.number:
                party.case = 0
    text = f"case {case.number} against {case.defaulter} is {stage.replace('-', ' ')}"
    house.notify("case", case.article, case.defaulter, text, EXCHANGE, case.member)


def _sequence(account: Account, member: Member) -> str:
    if account.global_account:
        return "901.02" if account.firm == member.firm else "901.01"
    return "903" if account.kind == "firm" else "902"


def _open(house: House, defaulter: str, member: Member, sequence: str, cause: str, article: str) -> Case:
    state = house.state
    state.last_case += 1
    case = Case(state.last_case, defaulter, member.id, sequence, cause, article, state.now)
    state.cases[case.number] = case
    house.notify("case", article, defaulter, f"case {case.number}: {cause}", EXCHANGE, COMPLIANCE, member.id)
    return case
