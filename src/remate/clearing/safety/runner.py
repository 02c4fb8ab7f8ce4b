"""Takes each declared case as far down its sequence as it can go."""

from remate.clearing.facts import EXCHANGE
from remate.clearing.house import House
from remate.clearing.safety.record import Case, Stage, Wait
from remate.clearing.safety.sequences import SEQUENCES
from remate.clearing.safety.steps.play import Play
from remate.engine.prices import show_price
from remate.engine.refusal import Refusal


def resume(house: House) -> None:
    """One case can free the fund for another, or pass a debt on to it, so this goes on until none moves."""
    while any([_run(house, case) for case in house.declared_cases()]):  # noqa: C419
        pass


def resume_unless(house: House, refusal: Refusal | None) -> Refusal | None:
    """A command that took effect may have changed what a case is owed, or waits for."""
    if not refusal:
        resume(house)
    return refusal


def _run(house: House, case: Case) -> bool:
    before, entries = _status(case), len(case.entries)
    play = Play(house, case, SEQUENCES[case.sequence][0])
    play.recount()
    case.stage, case.orders = "running", {}
    if not case.shortfall:
        case.fund_called = None
    case.waiting = _walk(play)
    case.waits_under = play.step.article if case.waiting else ""
    if case.ended is None:
        case.stage = "running" if case.waiting else "exhausted" if case.shortfall else "covered"
        if before != _status(case):
            status = f"waits for {case.waiting}" if case.waiting else f"is {case.stage}"
            text = f"case {case.number} {status}, with {show_price(case.shortfall)} owing"
            house.notify("case", play.step.article, case.defaulter, text, EXCHANGE)
    return before != _status(case) or entries != len(case.entries)


def _status(case: Case) -> tuple[Stage, Wait | None, str]:
    """The committee can be asked two things in a row, and staff must hear of the second."""
    return case.stage, case.waiting, case.waits_under if case.waiting == "committee" else ""


def _walk(play: Play) -> Wait | None:
    case, steps, index = play.case, SEQUENCES[play.case.sequence], 0
    while index < len(steps) and case.ended is None:
        step = play.step = steps[index]
        owed, repeats = case.shortfall, case.repeats
        if index not in case.done and (owed or step.always):
            if wait := step.action(play):
                return wait
            if step.pays and index not in case.reached:
                case.reached.append(index)
                if not any((e.article, e.what) == (step.article, step.what) for e in reversed(case.entries)):
                    play.note("empty", "")
            if step.once and (case.shortfall or not step.pays):
                case.done.append(index)
        # 905: a new loss goes back to the first layer. So does a repeat of 909 IV.
        index = 0 if case.shortfall > owed or case.repeats > repeats else index + 1
    return None
