"""Series of futures, and the tables behind their theoretical price."""

import re
from datetime import date
from typing import Final

from remate.config.errors import ConfigError
from remate.config.reference.carry import LONGEST_LINE, parse_curve, parse_dividends
from remate.engine.control.futures import add_series, expire_early
from remate.engine.prices import show_percent, show_price
from remate.gateway.staff.verb import Answer, Name, Values, Verb, refuse_if, unless_refused
from remate.gateway.staff.views import describe_in_full
from remate.gateway.state import State

_MONTH: Final = re.compile(r"20[0-9]{2}-(0[1-9]|1[0-2])")


def show_rates(state: State, values: Values) -> Answer:
    curve = state.market.day.curve
    rates = [{"days": days, "rate": show_percent(rate).removesuffix("%")} for days, rate in curve]
    return {"rates": rates, "flat_rate": None if curve else str(state.market.rules.futures.flat_rate_percent)}


def show_dividends(state: State, values: Values) -> Answer:
    wanted = values.symbol()
    return {
        "dividends": [
            {"symbol": symbol, "date": day.isoformat(), "amount": show_price(amount)}
            for symbol, day, amount in state.market.day.dividends
            if wanted in ("", symbol)
        ]
    }


def _list_series(state: State, values: Values) -> Answer:
    underlying, month = values.instrument(), values.text("month")
    if not _MONTH.fullmatch(month):
        values.refuse("bad-value", f"month={month} is not a month such as 2027-01")
    series = add_series(state.market, underlying, date.fromisoformat(f"{month}-01"))
    return describe_in_full(state.market, unless_refused(series))


def _expire_early(state: State, values: Values) -> Answer:
    series = values.instrument()
    refuse_if(expire_early(state.market, series, values.day("date")))
    return describe_in_full(state.market, series)


def _load_rates(state: State, values: Values) -> Answer:
    try:
        state.market.day.curve = parse_curve(values.text("rates"))
    except ConfigError as error:
        values.refuse("bad-value", str(error))
    return {"loaded": len(state.market.day.curve)}


def _load_dividends(state: State, values: Values) -> Answer:
    market = state.market
    symbols = {symbol for symbol, item in market.instruments.items() if item.underlying is None}
    try:
        market.day.dividends = parse_dividends(values.text("dividends"), symbols)
    except ConfigError as error:
        values.refuse("bad-value", str(error))
    return {"loaded": len(market.day.dividends)}


VERBS: Final[list[Verb]] = [
    Verb(
        "list-series",
        "List a series beyond the quarterly ones. It trades from the next business day.",
        "MexDer III.5",
        _list_series,
        [Name("symbol", "the underlying"), Name("month", "the month of expiry, as 2027-01")],
    ),
    Verb(
        "expire-early",
        "Bring a series' expiry forward. That day's session is its last, and ends at the final price.",
        "MexDer VI.2",
        _expire_early,
        [Name("symbol", "a series"), Name("date", "its new last day; today if left out", "")],
        is_grave=True,
    ),
    Verb(
        "load-rates",
        "Replace the rate curve. It counts from the next settlement price on.",
        "MexDer IV.4",
        _load_rates,
        [Name("rates", "days and percentages, as `28 7.05; 91 7.20`, or none", longest=LONGEST_LINE)],
    ),
    Verb(
        "load-dividends",
        "Replace all the expected dividends. They count from the next settlement price on.",
        "MexDer IV.4",
        _load_dividends,
        [Name("dividends", "as `BOLSA A 2027-05-10 2.10; ...`, or none", longest=LONGEST_LINE)],
    ),
]
