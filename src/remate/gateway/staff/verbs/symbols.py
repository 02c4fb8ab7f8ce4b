"""Suspensions, auctions, schemes and new listings."""

from typing import Final, cast

from remate.config.reference.listings import COLUMNS, parse_listing
from remate.engine.control.listings import list_symbol
from remate.engine.control.trading import call_staff_auction, set_scheme
from remate.engine.day import suspensions
from remate.engine.listing import Scheme
from remate.engine.prices import MAX_QUANTITY
from remate.gateway.staff.verb import Answer, Name, Values, Verb, refuse_if, unless_refused
from remate.gateway.staff.verbs.session import SCHEME
from remate.gateway.staff.views import describe_symbols
from remate.gateway.state import State

SYMBOL: Final = Name("symbol", "a listed symbol")
_CAUSES: Final = tuple(suspensions.STAFF_CAUSES)


def _answer(state: State, symbols: list[str]) -> Answer:
    market = state.market
    return {"symbols": describe_symbols(market, [market.instruments[symbol] for symbol in symbols])}


def _suspend(state: State, values: Values) -> Answer:
    whole_issuer = values.text("scope") == "issuer"
    suspended = suspensions.suspend(state.market, values.instrument(), values.text("reason"), whole_issuer)
    return _answer(state, unless_refused(suspended))


def _resume(state: State, values: Values) -> Answer:
    by_auction = values.text("scheme") == "auction"
    lifted = suspensions.resume(state.market, values.instrument(), values.text("reason"), by_auction)
    return _answer(state, unless_refused(lifted))


def _call_auction(state: State, values: Values) -> Answer:
    instrument = values.instrument()
    refuse_if(call_staff_auction(state.market, instrument, values.integer("seconds", 1, 86_400)))
    return _answer(state, [instrument.symbol])


def _set_scheme(state: State, values: Values) -> Answer:
    instrument = values.instrument()
    refuse_if(set_scheme(state.market, instrument, cast(Scheme, values.text("scheme"))))
    return _answer(state, [instrument.symbol])


def _list_symbol(state: State, values: Values) -> Answer:
    try:
        listing = parse_listing({column.name: values.text(_dashed(column.name)) for column in COLUMNS})
    except ValueError as error:
        values.refuse("bad-value", str(error))
    refuse_if(list_symbol(state.market, listing, values.member("agent")))
    return _answer(state, [listing.symbol])


def _authorize_registration(state: State, values: Values) -> Answer:
    instrument, member = values.instrument(), values.member()
    instrument.standing.registrations[member] = values.integer("quantity", 0, MAX_QUANTITY)
    return {"symbol": instrument.symbol, "authorized": dict(instrument.standing.registrations)}


def _name_agent(state: State, values: Values) -> Answer:
    instrument = values.instrument()
    instrument.standing.agent = values.member()
    return {"symbol": instrument.symbol, "agent": instrument.standing.agent}


def _dashed(name: str) -> str:
    return name.replace("_", "-")


VERBS: Final[list[Verb]] = [
    Verb(
        "suspend",
        "Suspend a symbol, or its issuer with the warrants on it, until it is resumed. "
        "A cause that is already in force stays.",
        "5.074 XIV",
        _suspend,
        [
            SYMBOL,
            Name("reason", "the cause that is made public", None, _CAUSES),
            Name("scope", "financial-information always covers the issuer", "symbol", ("symbol", "issuer")),
        ],
        is_grave=True,
    ),
    Verb(
        "resume",
        "Lift a symbol's suspension from all that it covers. A symbol with another cause stays suspended.",
        "10.003",
        _resume,
        [SYMBOL, SCHEME, Name("reason", "the cause that has ended; the latest if left out", "", _CAUSES)],
    ),
    Verb(
        "call-auction",
        "Interrupt continuous trading in a symbol with an auction.",
        "5.061",
        _call_auction,
        [SYMBOL, Name("seconds", "how long it lasts", "120")],
    ),
    Verb(
        "set-scheme",
        "Move a symbol between continuous trading and back-to-back auctions.",
        "5.007",
        _set_scheme,
        [SYMBOL, Name("scheme", "its new scheme", None, ("auction", "continuous"))],
    ),
    Verb(
        "list-symbol",
        "List a new symbol. In mid-session it opens by auction.",
        "5.002",
        _list_symbol,
        [
            *(
                Name(_dashed(item.name), "as in the listings table", None if item.required else "")
                for item in COLUMNS
            ),
            Name("agent", "the member whose placement or listing it waits for", ""),
        ],
    ),
    Verb(
        "name-agent",
        "Let a member register one placement or listing of a symbol, "
        "which then restarts by auction at its price.",
        "5.014",
        _name_agent,
        [SYMBOL, Name("member", "the placing agent")],
        is_grave=True,
    ),
    Verb(
        "authorize-registration",
        "Record the regulator's authorization of a member's registration trades. "
        "It replaces any earlier one.",
        "5.055",
        _authorize_registration,
        [
            SYMBOL,
            Name("member", "who may register"),
            Name("quantity", "how much in all; 0 withdraws the authorization"),
            Name("reference", "the regulator's document, for the record"),
        ],
    ),
]
