"""What falls due by itself, done one bounded piece at a time."""

from typing import Final

from remate.clearing.daily import calls, limits, runs
from remate.clearing.house import House
from remate.clearing.safety import conclusion
from remate.clearing.safety.runner import resume
from remate.clearing.safety.steps import intervention
from remate.clearing.state import State, Timer

SLICE: Final = 100  # accounts


def next_due(state: State) -> int | None:
    if state.run:
        return state.now
    return min([*state.calls, *(timer.due for timer in state.timers[:1])], default=None)


def catch_up(house: House, now: int) -> House:
    while advance(house, now, SLICE):
        pass
    house.state.now = max(house.state.now, now)
    return house


def advance(house: House, now: int, most: int) -> bool:
    state = house.state
    if (due := next_due(state)) is None or due > max(now, state.now):
        return False
    # The piece is done as of its own time, so neither the slices' size nor their timing changes the result.
    state.now = max(state.now, due)
    if state.run:
        runs.continue_run(house, state.run, most)
    elif due in state.calls:
        calls.miss_calls(house, due, most)
    else:
        _ring(house, state.timers.pop(0))
    if not state.run and due not in state.calls:
        resume(house)
    return True


def _ring(house: House, timer: Timer) -> None:
    match timer.kind:
        case "delivery":
            runs.start_delivery(house)
        case "hedge":
            limits.end_hedge(house, timer.subject, timer.detail)
        case "ratification":
            intervention.chase_ratification(house, int(timer.subject), timer.detail)
        case "publication":
            intervention.publish(house, timer.subject, int(timer.detail))
        case "holdback":
            conclusion.release_holdback(house, timer.subject)
        case "deferral":
            if case := house.state.cases.get(int(timer.subject)):
                case.deferred_until = None
