"""Looking at the state of anything."""

from collections.abc import Callable
from typing import Final

from remate.engine.times import show_time
from remate.gateway.staff import parties, views
from remate.gateway.staff.verb import MOST_ROWS, Answer, Name, Values, Verb
from remate.gateway.staff.verbs.actions import describe_action
from remate.gateway.staff.verbs.clearing import views as clearing
from remate.gateway.staff.verbs.futures import show_dividends, show_rates
from remate.gateway.staff.verbs.orders import choose_orders
from remate.gateway.staff.verbs.trades import choose_trades, describe_claim, describe_trade
from remate.gateway.state import State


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


def _trades(state: State, values: Values) -> Answer:
    trades = choose_trades(state, values, [values.symbol()] if values.has("symbol") else [])
    return {"total": len(trades), "trades": [describe_trade(trade) for trade in trades[-MOST_ROWS:]]}


def _claims(state: State, values: Values) -> Answer:
    return {"claims": [describe_claim(claim) for claim in state.market.day.files.claims]}


def _actions(state: State, values: Values) -> Answer:
    symbol, pending = values.symbol(), state.market.day.files.actions
    return {"actions": [describe_action(action) for action in pending if symbol in ("", action.symbol)]}


def _members(state: State, values: Values) -> Answer:
    directory = state.directory
    members = [values.member()] if values.has("member") else directory.members
    return {"members": [parties.describe_member(directory, member) for member in members]}


def _operators(state: State, values: Values) -> Answer:
    directory, member = state.directory, values.member()
    if values.has("operator"):
        return parties.describe_operator(directory, parties.read_operator(directory, values))
    operators = [each for each in directory.operators.values() if member in ("", each.settings.member)]
    return {"operators": [parties.describe_operator(directory, operator) for operator in operators]}


def _links(state: State, values: Values) -> Answer:
    directory, member = state.directory, values.member()
    if values.has("link"):
        return parties.describe_link_in_full(directory, parties.read_link(directory, values))
    links = [link for link in directory.listed_links() if member in ("", link.settings.member)]
    return {"links": [parties.describe_link(directory, link) for link in links]}


# Each subject, with the names that narrow it.
_SUBJECTS: Final[dict[str, tuple[Callable[[State, Values], Answer], tuple[str, ...]]]] = {
    "session": (_session, ("date",)),
    "symbols": (_symbols, ("symbol",)),
    "orders": (_orders, ("member", "symbol")),
    "trades": (_trades, ("member", "symbol")),
    "claims": (_claims, ()),
    "actions": (_actions, ("symbol",)),
    "rates": (show_rates, ()),
    "dividends": (show_dividends, ("symbol",)),
    "filters": (_filters, ()),
    "notices": (_notices, ("symbol",)),
    "members": (_members, ("member",)),
    "operators": (_operators, ("member", "operator")),
    "links": (_links, ("member", "link")),
    "clearing-members": (clearing.members, ("member",)),
    "accounts": (clearing.accounts, ("member", "account")),
    "positions": (clearing.positions, ("member", "account", "symbol")),
    "calls": (clearing.calls, ("member",)),
    "cases": (clearing.cases, ("member", "case")),
}
_NARROWING: Final = [
    Name("symbol", "only this symbol, in more detail", ""),
    Name("member", "only this member's", ""),
    Name("operator", "only this operator", ""),
    Name("link", "only this link, in more detail", ""),
    Name("account", "only this futures account, as FIRM/name, in more detail", ""),
    Name("case", "only this case, with its waterfall and its record", ""),
    Name("date", "the date whose hours are shown", ""),
]


def _show(state: State, values: Values) -> Answer:
    given = [name.name for name in _NARROWING if values.has(name.name)]
    implied = next((f"{name}s" for name in given if f"{name}s" in _SUBJECTS), "session")
    what = values.text("what") or implied
    describe, names = _SUBJECTS[what]
    for name in given:
        if name not in names:
            values.refuse("bad-name", f"what={what} takes {' or '.join(names) or 'nothing more'}, not {name}")
    return describe(state, values)


VERBS: Final[list[Verb]] = [
    Verb(
        "show",
        f"Show the state of something. Of orders, the first {MOST_ROWS} are listed; of trades, the last.",
        "5.075 I",
        _show,
        [
            Name(
                "what",
                "what to show; if left out, what the other names point to, or the session",
                "",
                tuple(_SUBJECTS),
            ),
            *_NARROWING,
        ],
        only_looks=True,
    ),
]
