"""What reaches the exchange from issuers, placing agents and other markets."""

from typing import Final

from remate.engine.after.news import Addressed
from remate.engine.day.flow import reconcile
from remate.engine.day.standing import Stage
from remate.engine.prices import MAX_PRICE, show_price
from remate.gateway.staff.verb import Answer, Name, Values, Verb
from remate.gateway.state import State


def _announce(state: State, values: Values) -> Answer:
    state.market.announce(values.symbol(), values.text("headline"), [values.text("text")])
    return {"announced": values.text("headline")}


def _set_home_close(state: State, values: Values) -> Answer:
    market, instrument, price = state.market, values.instrument(), values.pesos("price")
    if instrument.listing.kind != "sic":
        values.refuse("not-allowed", f"{instrument.symbol} is not in the international quotation system")
    if not 0 < price <= MAX_PRICE:
        values.refuse("bad-value", "the price must be above zero, and one that an order could have")
    is_in_time = bool(market.day.hours["sic"]) and market.stage_of(instrument) < Stage.OPEN
    if is_in_time:
        instrument.set_static_base(price)
        reconcile(market, instrument)
    else:
        instrument.standing.home_close = price
    applies = "now" if is_in_time else "from the next session"
    line = f"The static range is drawn around {show_price(price)} {applies} (10.010 VII)."
    market.announce(instrument.symbol, f"Home market's close: {instrument.symbol}", [line])
    return {"symbol": instrument.symbol, "static_base": show_price(price), "applies": applies}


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
        [Name("symbol", "a symbol of the kind sic"), Name("price", "that close, in pesos")],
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
