"""What reaches the exchange from issuers, placing agents and other markets."""

from typing import Final

from remate.engine.after.news import Addressed
from remate.engine.control.trading import set_home_close
from remate.engine.prices import show_price
from remate.gateway.staff.verb import Answer, Name, Values, Verb, refuse_if
from remate.gateway.state import State


def _announce(state: State, values: Values) -> Answer:
    state.market.announce(values.symbol(), values.text("headline"), [values.text("text")])
    return {"announced": values.text("headline")}


def _set_home_close(state: State, values: Values) -> Answer:
    instrument = values.instrument()
    refuse_if(set_home_close(state.market, instrument, values.pesos("price")))
    waiting = instrument.standing.home_close
    return {
        "symbol": instrument.symbol,
        "static_base": show_price(waiting or instrument.standing.static_base),
        "applies": "from the next session" if waiting else "now",
    }


def _weigh_volume(state: State, values: Values) -> Answer:
    instrument = values.instrument()
    average, multiple = instrument.listing.avg_volume, values.integer("multiple", 1, 1000)
    total = instrument.figures.volume + values.integer("elsewhere", 0, 10**15)
    if not average:
        values.refuse("not-allowed", f"{instrument.symbol} has no avg_volume in its listing")
    is_unusual = total >= multiple * average
    if is_unusual:
        line = f"{total} have traded today, against an average of {average}: ask the issuer why (5.075 VI)."
        state.tape.audience.hear(Addressed("staff", f"Unusual volume: {instrument.symbol}", [line]))
    return {"symbol": instrument.symbol, "volume": total, "average": average, "unusual": is_unusual}


VERBS: Final[list[Verb]] = [
    Verb(
        "announce",
        "Publish a notice, such as an issuer's interest or amortization, or a placer's stabilization trades.",
        "5.076",
        _announce,
        [Name("headline", "a few words"), Name("text", "the notice"), Name("symbol", "what it is about", "")],
    ),
    Verb(
        "set-home-close",
        "Base a foreign security's static range on its home close: at once before the open, "
        "else next session.",
        "10.010 VII",
        _set_home_close,
        [
            Name("symbol", "a symbol of the kind sic"),
            Name("price", "that close in pesos, not adjusted for any corporate action"),
        ],
    ),
    Verb(
        "weigh-volume",
        "Add other exchanges' volume of today to ours, and warn staff if the sum is unusual.",
        "5.075 VI",
        _weigh_volume,
        [
            Name("symbol", "a listed symbol with an avg_volume"),
            Name("elsewhere", "what the other exchanges report for today so far"),
            Name("multiple", "of the daily average, from which it is unusual (an assumption)", "3"),
        ],
    ),
]
