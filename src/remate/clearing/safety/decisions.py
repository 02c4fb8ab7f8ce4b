"""What staff, the commissioner and the committee decide in a case. Each decision goes in its record."""

from collections.abc import Sequence

from remate.clearing.accounts import open_account, runs_global_accounts, whole_key
from remate.clearing.daily.calls import review_account
from remate.clearing.facts import COMMITTEE
from remate.clearing.house import House, unknown
from remate.clearing.ledger import PENALTIES
from remate.clearing.safety import cases
from remate.clearing.safety.record import Case
from remate.clearing.safety.sequences import SEQUENCES
from remate.clearing.safety.steps.intervention import has_commissioner
from remate.clearing.safety.steps.play import Play, Step
from remate.clearing.safety.steps.porting import can_receive
from remate.clearing.state import Account, State
from remate.engine.prices import show_price
from remate.engine.refusal import Refusal
from remate.engine.times import show_time

_GROUNDS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI")
_REPEATS = ("909 IV", "913 IV")


def refuse_stage(case: Case, *stages: str) -> Refusal | None:
    if case.stage in stages:
        return None
    return Refusal("case", f"case {case.number} is {case.stage}, not {' or '.join(stages)}", "Asigna 904")


def open_case(house: House, party: str, ground: str, cause: str) -> int | Refusal:
    state = house.state
    member = state.members.get(party)
    article, grounds = ("922", _GROUNDS[:-1]) if member else ("922.01", _GROUNDS)
    if ground not in grounds or not cause.strip():
        return Refusal(
            "case", f"give the cause, and its ground, a fraction from I to {grounds[-1]}", f"Asigna {article}"
        )
    if member:
        case = cases.for_member(house, member, cause, f"{article} {ground}")
    elif (account := _account_of(state, party)) and not account.held:
        case = cases.for_account(house, account, cause, f"{article} {ground}")
    else:
        return Refusal("case", f"{party[:130]} has no account, or is already in default", f"Asigna {article}")
    case.curable = False
    return case.number


def _account_of(state: State, party: str) -> Account | None:
    """A firm's case hangs on its own account, which one that trades only for clients has yet to open."""
    return open_account(state, whole_key(party)) if party in state.firms else state.accounts.get(party)


def dismiss(house: House, case: Case, by: str) -> Refusal | None:
    if refusal := refuse_stage(case, "open"):
        return refusal
    _decision(house, case, case.article, by, "the case is dismissed")
    cases.end(house, case, "dismissed")
    for key in case.accounts:
        review_account(house, house.state.accounts[key], house.call_deadline())
    return None


def declare(
    house: House,
    case: Case,
    by: str,
    commissioner: str | None,
    receiver: str | None,
    documents: Sequence[str],
) -> Refusal | None:
    state = house.state
    if refusal := refuse_stage(case, "open") or _refuse_names(house, case, commissioner, receiver):
        return refusal
    case.stage, case.declared, case.declared_by = "running", state.now, by
    case.commissioner, case.receiver, case.documents = commissioner, receiver, list(documents)
    state.declared.append(case.number)
    play = Play(house, case, SEQUENCES[case.sequence][0])
    for key, role in case.accounts.items():
        play.hold(state.accounts[key], role)
    play.recount()
    _decision(house, case, "925", by, f"default declared: {case.cause}")
    return None


def appoint(house: House, case: Case, by: str, commissioner: str) -> Refusal | None:
    if refusal := refuse_stage(case, "running", "covered", "exhausted") or _refuse_commissioner(
        house, commissioner
    ):
        return refusal
    case.commissioner = commissioner
    _decision(house, case, "928", by, f"{commissioner} is appointed commissioner")
    return None


def ratify(house: House, case: Case, by: str, votes: int, seats: int) -> Refusal | None:
    if not case.intervened and not case.firms:
        return Refusal("case", f"case {case.number} has no intervention to ratify", "Asigna 915")
    if not 0 < votes <= seats or 3 * votes < 2 * seats:
        return Refusal("votes", "it takes the votes of two thirds of all the committee's seats", "Asigna 915")
    case.ratified = True
    house.clear_timers("ratification", str(case.number))
    _decision(house, case, "915", by, f"the committee ratifies the intervention by {votes} of {seats}")
    return None


def decide(house: House, case: Case, by: str, approved: bool, minute: str) -> Refusal | None:
    if case.waiting not in ("committee", "credit-line"):
        return Refusal("case", f"case {case.number} is not waiting for a decision", "Asigna 908 IV")
    if case.waiting == "credit-line":
        case.credit, article, what = approved, "914", "the credit line"
    elif not minute.strip():
        return Refusal("minute", "give the minute of the committee's decision", f"Asigna {case.waits_under}")
    elif case.waits_under in _REPEATS:
        case.may_repeat, article, what = approved, case.waits_under, "another repeat of I to III"
    else:
        article, what = case.waits_under, "another rebuilding of the fund"
        case.approvals += approved
        case.committee_refused = not approved
    _decision(house, case, article, by, f"{what} is {'approved' if approved else 'refused'}: {minute}")
    return None


def defer(house: House, case: Case, until: int, reason: str) -> Refusal | None:
    if refusal := refuse_stage(case, "running"):
        return refusal
    if not (case.commissioner and has_commissioner(house.state, case) and reason.strip()):
        return Refusal(
            "deferral", "only an eligible commissioner can defer the closing, and with a reason", "Asigna 921"
        )
    until = max(until, house.state.now)
    case.deferred_until = until
    house.set_timer(until, "deferral", str(case.number))
    text = f"closing is deferred until {show_time(until)}: {reason}"
    _decision(house, case, "921", case.commissioner, text)
    house.notify("default", "921", case.defaulter, text, COMMITTEE)
    return None


def note_limit(house: House, case: Case, by: str, symbol: str, price: int) -> Refusal | None:
    if case.deferred_until is not None or all(symbol not in orders for orders in case.orders.values()):
        return Refusal("case", f"case {case.number} is not closing any {symbol} now", "Asigna 921")
    _decision(house, case, "921", by, f"{symbol} is to be closed with a limit of {show_price(price)}")
    return None


def use_penalties(house: House, case: Case, by: str) -> Refusal | None:
    if refusal := refuse_stage(case, "running", "exhausted"):
        return refusal
    if not case.shortfall or not house.ledger.balance(PENALTIES):
        return Refusal("penalties", "there is no shortfall, or no penalty has been collected", "Asigna 905")
    _decision(house, case, "905", by, "the penalties collected are to be used")
    Play(house, case, Step("905", "penalties collected", lambda _: None)).take(PENALTIES, case.shortfall)
    return None


def _refuse_names(house: House, case: Case, commissioner: str | None, receiver: str | None) -> Refusal | None:
    state = house.state
    if commissioner and (refusal := _refuse_commissioner(house, commissioner)):
        return refusal
    if not commissioner and case.defaulter in state.members:
        return Refusal("commissioner", "a clearing member's default needs a commissioner", "Asigna 904")
    if (
        not commissioner
        and case.sequence == "903"
        and runs_global_accounts(state, state.accounts[case.defaulter].firm)
    ):
        return Refusal("commissioner", "a firm with global accounts needs a commissioner", "Asigna 922.01")
    if receiver and not (receiver in state.members and can_receive(state, state.members[receiver])):
        return Refusal(
            "transfer", f"{receiver[:64]} is not a sound third-party clearing member", "Asigna 916"
        )
    return None


def _refuse_commissioner(house: House, name: str) -> Refusal | None:
    if name not in house.state.commissioners:
        return unknown("commissioner", name, "Asigna 928")
    if not house.state.commissioners[name]:
        return Refusal("commissioner", f"{name} is not eligible", "Asigna 929, 930")
    return None


def _decision(house: House, case: Case, article: str, by: str, what: str) -> None:
    cases.record(house.state, case, article, "decision", by, what)
