"""Removing orders, whatever the phase and even if they are pre-assigned (5.074 VI)."""

from typing import Final

from remate.engine.orders.order import Order
from remate.gateway.orders.desk import select
from remate.gateway.staff.verb import YES_NO, Answer, Name, Values, Verb
from remate.gateway.state import State


def choose_orders(state: State, values: Values) -> list[Order]:
    return orders_of(state, values.member(), values.symbol())


def orders_of(state: State, member: str, symbol: str) -> list[Order]:
    """Of every member, or on every symbol, where none is given."""
    blotters = state.desk.blotters_of(member) if member else list(state.directory.blotters.values())
    return sorted(select(blotters, symbol, None), key=lambda order: order.id)


def _cancel_orders(state: State, values: Values) -> Answer:
    if not any(values.has(name) for name in ("member", "symbol", "order")) and not values.flag("all"):
        values.refuse(
            "bad-value", "cancel-orders needs member, symbol or order; or all=yes for the whole market"
        )
    orders = choose_orders(state, values)
    if values.has("order"):
        order_id = values.integer("order", 1, 10**15)
        orders = [order for order in orders if order.id == order_id]
        if not orders:
            values.refuse("unknown-order", f"no open order that fits has OrderID {order_id}")
    state.desk.withdraw(orders, "staff: cancelled by the exchange (5.074 VI)")
    return {"cancelled": len(orders)}


VERBS: Final[list[Verb]] = [
    Verb(
        "cancel-orders",
        "Cancel the open orders that fit all the names given, in any phase, pre-assigned or not.",
        "5.074 VI",
        _cancel_orders,
        [
            Name("member", "this member's", ""),
            Name("symbol", "on this symbol", ""),
            Name("order", "the one with this OrderID", ""),
            Name("all", "yes for the whole market", "no", YES_NO),
        ],
        is_grave=True,
    ),
]
