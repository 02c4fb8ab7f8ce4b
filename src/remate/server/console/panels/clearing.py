"""The clearing house for staff. Accounts can be very many, so they are left to `show`."""

from collections import defaultdict

from remate.engine.prices import show_price
from remate.gateway.staff.verb import Answer, Values
from remate.gateway.staff.verbs.clearing import views
from remate.gateway.state import State

_ROWS = 50


def describe_house(state: State) -> Answer:
    house, everything = state.keeper.clearing.state, Values(state, "", defaultdict(str), "")
    cases = sorted(house.cases.values(), key=lambda case: (case.ended is not None, -case.number))
    series = [
        {"symbol": name, "price": show_price(each.price), "open_interest": each.open_interest}
        for name, each in house.series.items()
        if each.open_interest
    ]
    return views.members(state, everything) | {
        "calls": views.calls(state, everything),
        "series": series,
        "cases": [views.describe_case(case) for case in cases[:_ROWS]],
    }


def describe_case(state: State, number: int) -> Answer | None:
    """Number 0 is the latest case that has not ended, or else the latest."""
    cases = state.keeper.clearing.state.cases
    latest = max(cases.values(), key=lambda case: (case.ended is None, case.number), default=None)
    case = cases.get(number) if number else latest
    return None if case is None else views.describe_in_full(state, case)
