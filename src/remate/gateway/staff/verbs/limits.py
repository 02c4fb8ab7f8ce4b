"""Changing or lifting filters and ranges for a period."""

from datetime import time, timedelta
from typing import Final

from remate.engine.control.trading import change_ranges
from remate.engine.day.standing import RangeChange
from remate.engine.day.timetable import CASH_KINDS
from remate.engine.times import at, show_time
from remate.gateway.orders.filter_change import FilterChange
from remate.gateway.staff.verb import Answer, Name, Values, Verb
from remate.gateway.staff.views import describe_filter_change, describe_symbols
from remate.gateway.state import State

_MOST_CHANGES: Final = 100
_UNTIL: Final = Name("until", "when it ends, as 2026-12-22T15:00:00, or 15:00 for today")


def _period(values: Values, earliest: int) -> tuple[int, int]:
    start, end = values.moment("from") if values.has("from") else earliest, values.moment("until")
    if start < earliest:
        values.refuse("notice", f"members must have notice first, so it can start from {show_time(earliest)}")
    if end <= start:
        values.refuse("bad-value", f"until must come after the start, {show_time(start)}")
    return start, end


def _set_filter(state: State, values: Values) -> Answer:
    market, filters, days = state.market, state.desk.filters, state.settings.filters.notice_days
    start, end = _period(values, max(at(market.day.today + timedelta(days), time()), state.tape.now))
    price = values.percent("price-percent") if values.has("price-percent") else None
    quantity = values.integer("max-quantity", 0, 10**15) if values.has("max-quantity") else None
    amount = values.pesos("max-amount") if values.has("max-amount") else None
    if price is None and quantity is None and amount is None:
        values.refuse("bad-value", "set-filter needs price-percent, max-quantity or max-amount")
    change = FilterChange(values.symbol(), values.member(), price, quantity, amount, start, end)
    if len(filters.changes) >= _MOST_CHANGES:
        values.refuse("too-many", f"at most {_MOST_CHANGES} changes of filters can be pending or in force")
    filters.changes.append(change)
    facts = describe_filter_change(change)
    lines = [f"{name}: {value}" for name, value in facts.items() if value is not None]
    market.announce(change.symbol, "Filters changed", [*lines, "A limit of 0 is lifted (5.074 V)."])
    return facts


def _set_range(state: State, values: Values) -> Answer:
    if values.has("symbol") == values.has("kind"):
        values.refuse("bad-value", "set-range needs either symbol or kind")
    market = state.market
    instruments = [values.instrument()] if values.has("symbol") else market.of_kind(values.text("kind"))
    static, dynamic = [values.percent(name) if values.has(name) else None for name in ("static", "dynamic")]
    if static is None and dynamic is None:
        values.refuse("bad-value", "set-range needs static, dynamic or both")
    start, end = _period(values, state.tape.now)
    if not instruments:
        values.refuse("unknown-symbol", f"no {values.text('kind')} is listed")
    if any(instrument.listing.kind in ("etf", "future") for instrument in instruments):
        values.refuse("not-allowed", "ETFs (10.002) and futures (MexDer III.1) have no ranges")
    if any(len(instrument.standing.range_changes) >= _MOST_CHANGES for instrument in instruments):
        values.refuse("too-many", f"at most {_MOST_CHANGES} changes of a symbol's ranges can be kept at once")
    change_ranges(market, instruments, RangeChange(static, dynamic, start, end))
    return {"symbols": describe_symbols(market, instruments)}


VERBS: Final[list[Verb]] = [
    Verb(
        "set-filter",
        "Change or lift pre-trade filters for a period, with notice. Where changes overlap, "
        "the latest rules.",
        "5.074 V",
        _set_filter,
        [
            Name("symbol", "only this symbol", ""),
            Name("member", "only this member", ""),
            Name("price-percent", "the price filter; 0 lifts it", ""),
            Name("max-quantity", "the quantity filter; 0 lifts it", ""),
            Name("max-amount", "the amount filter, in pesos; 0 lifts it", ""),
            Name("from", "when it starts; as soon as filters.notice_days allows if left out", ""),
            _UNTIL,
        ],
    ),
    Verb(
        "set-range",
        "Change or lift price ranges for a period, with notice. Where changes overlap, the latest rules.",
        "10.009",
        _set_range,
        [
            Name("symbol", "one symbol", ""),
            Name("kind", "or every symbol of a kind", "", CASH_KINDS),
            Name("static", "the static range's percentage; 0 lifts it", ""),
            Name("dynamic", "the dynamic range's percentage; 0 lifts it", ""),
            Name("from", "when it starts; now if left out", ""),
            _UNTIL,
        ],
        is_grave=True,
    ),
]
