"""Looking at the state of anything."""

from collections.abc import Callable
from typing import Final

from remate.engine.times import show_time
from remate.gateway.staff import views
from remate.gateway.staff.verb import Answer, Name, Values, Verb
from remate.gateway.staff.verbs.orders import choose_orders
from remate.gateway.state import State

MOST_ROWS: Final = 1000


def _session(state: State, values: Values) -> Answer:
    return views.describe_session(state.market) | {
        "hours": views.describe_hours(state.market, values.day("date"))
    }


def _symbols(state: State, values: Values) -> Answer:
    market = state.market
    if values.has("symbol"):
        return views.describe_in_full(market, values.instrument())
    return {"symbols": views.describe_symbols(market, list(market.instruments.values()))}


def _orders(state: State, values: Values) -> Answer:
    orders = choose_orders(state, values)
    return {
        "total": len(orders),
        "orders": [views.describe_order(state.market, order) for order in orders[:MOST_ROWS]],
    }


def _filters(state: State, values: Values) -> Answer:
    filters = state.desk.filters
    usual = views.describe_limits(filters.usual.price_parts, filters.usual.quantity, filters.usual.amount)
    return usual | {"changes": [views.describe_filter_change(change) for change in filters.changes]}


def _notices(state: State, values: Values) -> Answer:
    symbol = values.symbol()
    notices = [notice for notice in state.market.day.notices if symbol in ("", notice.symbol)]
    return {
        "notices": [
            {"time": show_time(notice.time), "headline": notice.headline, "text": "; ".join(notice.lines)}
            for notice in notices
        ]
    }


_SUBJECTS: Final[dict[str, Callable[[State, Values], Answer]]] = {
    "session": _session,
    "symbols": _symbols,
    "orders": _orders,
    "filters": _filters,
    "notices": _notices,
}


def _show(state: State, values: Values) -> Answer:
    return _SUBJECTS[values.text("what")](state, values)


VERBS: Final = [
    Verb(
        "show",
        f"Show the state of something. Of orders, the first {MOST_ROWS} are listed.",
        "5.075 I",
        _show,
        [
            Name("what", "what to show", "session", tuple(_SUBJECTS)),
            Name("symbol", "only this symbol, in more detail", ""),
            Name("member", "only this member's", ""),
            Name("date", "the date whose hours are shown", ""),
        ],
        only_looks=True,
    ),
]
