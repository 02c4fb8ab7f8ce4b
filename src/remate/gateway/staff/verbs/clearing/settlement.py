"""How a series is settled: its price, its day and its means."""

from typing import Final

from remate.engine.control import futures
from remate.engine.prices import show_price
from remate.engine.times import show_time
from remate.gateway.staff.verb import Answer, Name, Values, Verb, refuse_if
from remate.gateway.state import State

_SERIES: Final = Name("symbol", "the series")


def _read_series(values: Values) -> str:
    series = values.instrument()
    return (
        series.symbol if series.underlying else values.refuse("not-allowed", f"{series.symbol} is no future")
    )


def _correct_settlement(state: State, values: Values) -> Answer:
    series, price = state.market.instruments[_read_series(values)], values.pesos("price")
    refuse_if(futures.check_correction(series, price))
    futures.correct_settlement(state.market, series, price)
    is_settled = state.keeper.clearing.state.day == series.figures.day
    return {"symbol": series.symbol, "price": show_price(price), "settled_again": is_settled}


def _postpone_delivery(state: State, values: Values) -> Answer:
    clearing, symbol, day = state.keeper.clearing, _read_series(values), values.day("date")
    refuse_if(clearing.postpone_delivery(state.keeper.catch_up(), symbol, day))
    return {"symbol": symbol, "delivery": show_time(clearing.state.series[symbol].delivery_due or 0)}


def _settle_in_cash(state: State, values: Values) -> Answer:
    symbol = _read_series(values)
    refuse_if(state.keeper.clearing.settle_in_cash(state.keeper.catch_up(), symbol))
    return {"symbol": symbol, "in_cash": True}


VERBS: Final[list[Verb]] = [
    Verb(
        "correct-settlement",
        "Correct the session's settlement price after a challenge. Statements and calls are amended.",
        "MexDer IV.4",
        _correct_settlement,
        [_SERIES, Name("price", "the right price")],
        is_grave=True,
    ),
    Verb(
        "postpone-delivery",
        "Deliver an expired series on a later day.",
        "MexDer VII.2",
        _postpone_delivery,
        [_SERIES, Name("date", "the new day of delivery")],
        is_grave=True,
    ),
    Verb(
        "settle-in-cash",
        "Settle a series at its final price with no delivery of shares.",
        "MexDer VII.2",
        _settle_in_cash,
        [_SERIES],
        is_grave=True,
    ),
]
