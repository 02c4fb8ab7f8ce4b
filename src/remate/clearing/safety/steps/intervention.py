"""The steps that tell of a default, and that put a commissioner in charge (904, 915, 918, 922 to 925)."""

from remate.clearing.accounts import runs_global_accounts, whole_key
from remate.clearing.daily.calls import drop_call
from remate.clearing.facts import AUTHORITIES, COMMITTEE, COMPLIANCE, EXCHANGE, MEMBERS, PUBLIC
from remate.clearing.house import House
from remate.clearing.ledger import COLLATERAL, EQUITY, FUND, book
from remate.clearing.safety import cases
from remate.clearing.safety.record import Case, Wait
from remate.clearing.safety.steps.play import DEBTORS, Play
from remate.clearing.state import Member, State
from remate.engine.prices import show_price
from remate.engine.times import show_time


def ask_client(play: Play) -> None:
    """A client is reached through its firm."""
    tell(play, play.state.accounts[play.case.defaulter].firm)


def tell(play: Play, *others: str) -> None:
    """Who defaulted, for how much, with what excess margin and what positions."""
    case, details = play.case, []
    for account in play.accounts(*DEBTORS)[:10]:
        excess = max(0, play.house.worth(book(COLLATERAL, account.key)) - account.margin)
        held = [f"{p.contracts:+} {symbol}" for symbol, p in account.positions.items() if p.contracts]
        details.append(
            f"{account.client} has {show_price(excess)} of excess and {', '.join(held) or 'no position'}"
        )
    text = "; ".join([f"{case.defaulter} is in default, owing {show_price(case.shortfall)}", *details])
    play.house.notify("default", play.step.article, case.defaulter, text, *play.step.to, *others, case.member)
    play.note("notice", case.defaulter)


def suspend_firm(play: Play) -> None:
    """922.01: one that runs global accounts is intervened as well."""
    firm = _suspend(play)
    if runs_global_accounts(play.state, firm):
        play.note("notice", firm, "intervention (922.01)")
        _announce(play, firm)


def _suspend(play: Play) -> str:
    firm = play.state.accounts[play.case.defaulter].firm
    play.case.firms.append(firm)
    # A ported account's administrator may be a clearing member with no trading firm.
    if firm in play.state.firms:
        play.state.firms[firm].barred = True
    play.bar(firm)
    play.note("notice", firm)
    return firm


def intervene_firm(play: Play) -> Wait | None:
    if not has_commissioner(play.state, play.case):
        return "commissioner"
    firm = _suspend(play)
    _announce(play, firm)
    if (own := play.state.accounts.get(whole_key(firm))) and not own.held and own.kind == "firm":
        play.hold(own, "firm")
    return None


def has_commissioner(state: State, case: Case) -> bool:
    """930: one who has become ineligible since the appointment can no longer act."""
    return state.commissioners.get(case.commissioner or "", False)


def intervene(play: Play) -> Wait | None:
    return intervene_in(play, [member for member in play.members() if member.id not in play.case.intervened])


def intervene_in(play: Play, members: list[Member]) -> Wait | None:
    if members and not has_commissioner(play.state, play.case):
        return "commissioner"
    for member in members:
        _intervene(play, member)
    return None


def _intervene(play: Play, member: Member) -> None:
    state, case = play.state, play.case
    # A house account, or one that missed a call, is in default along with its member.
    failed = [a for a in state.accounts.values() if a.member == member.id and (a.case or a.kind == "house")]
    other = state.cases.get(member.case)
    if other and other is not case and other.stage == "open":
        play.absorb(other)
    member.case = member.case or case.number
    member.barred = True
    case.intervened.append(member.id)
    for pot in (FUND, EQUITY):
        drop_call(state, book(pot, member.id))
    play.bar(member.id)
    for account in failed:
        if not account.held:
            play.hold(account, play.step.who)
    play.note("notice", member.id)
    _announce(play, member.id)
    publish(play.house, member.id, 1)


def _announce(play: Play, party: str) -> None:
    house, case = play.house, play.case
    reported = f", reported at {show_time(case.reported)}" if case.reported else ""
    text = (
        f"{party} is under intervention by {case.commissioner}, in case {case.number}, "
        f"on the ground of {case.article}: {case.cause}{reported}"
    )
    to = (party, AUTHORITIES, EXCHANGE, COMPLIANCE, MEMBERS)
    house.notify("default", "925", party, text, *to, case.commissioner or "")
    # 915: a vote covers only the interventions that came before it.
    case.ratified = False
    due = house.end_of_business_day(play.state.rules.ratification_days)
    house.set_timer(due, "ratification", str(case.number), party)


def publish(house: House, member: str, number: int) -> None:
    rules = house.state.rules
    text = f"{member} is under intervention (notice {number} of {rules.publications})"
    house.notify("default", "918", member, text, PUBLIC)
    if number < rules.publications:
        # Whole business days must lie between two notices.
        due = house.call_deadline(house.business_day(rules.publication_days))
        house.set_timer(due, "publication", member, str(number + 1))


def chase_ratification(house: House, number: int, party: str) -> None:
    if case := house.state.cases.get(number):
        text = f"the committee has not ratified the intervention in {party} in time"
        cases.record(house.state, case, "915", "notice", party, text)
        house.notify("default", "915", party, text, COMMITTEE, COMPLIANCE, EXCHANGE)


def pass_to_member(play: Play) -> None:
    """What the member's own net cannot cover, the member has failed to pay the clearing house."""
    case, house, debtors = play.case, play.house, play.accounts("client")
    play.note("notice", case.member)
    cases.end(house, case, "passed-on")
    cause = f"{case.member} has not covered {show_price(case.shortfall)} that {case.defaulter} owes"
    heir = cases.for_member(house, play.state.members[case.member], cause, "922 I")
    heir.amount += case.shortfall
    heir.reported = heir.reported or play.state.now
    heir.advances |= case.advances
    for account in debtors:
        heir.missed.append(book(COLLATERAL, account.key))
        heir.accounts[account.key] = "member"
        account.case, account.held = heir.number, heir.stage != "open"
