"""MarketDataRequest (V)."""

from typing import Final

from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.marketdata.entries import snapshot_fields
from remate.gateway.orders.intake import LONGEST_ID, unknown_symbol
from remate.gateway.session.link import Link
from remate.gateway.session.rejects import FIX
from remate.gateway.venue import Venue
from remate.gateway.visit import Visit

_SUBSCRIBE: Final = "1"
_UNSUBSCRIBE: Final = "2"
_MOST_A_SYMBOL: Final = 8
_MOST_AT_LEAST: Final = 1000

# MDReqRejReason(281) by a refusal's code.
_REASONS: Final = {
    "unknown-symbol": "0",
    "duplicate": "1",
    "subscription-limit": "2",
    "depth": "5",
    "by-order": "7",
}


def answer_market_data_request(visit: Visit, caller: Caller, request: Message) -> None:
    venue, link, request_id = visit.venue, caller.link, request.text(tag.MD_REQ_ID)
    mode = request.text(tag.SUBSCRIPTION_REQUEST_TYPE)
    symbols = list(dict.fromkeys(request.texts(tag.SYMBOL)))
    kinds = "".join(sorted(set(request.texts(tag.MD_ENTRY_TYPE))))
    depth = request.integer(tag.MARKET_DEPTH) or 0
    if mode == _UNSUBSCRIBE:
        _unsubscribe(venue, link, request_id)
        return
    refusal = _check_request(venue, request, symbols, kinds, depth)
    if refusal is None and mode == _SUBSCRIBE:
        refusal = _check_subscription(venue, link, request_id, len(symbols))
    if refusal is not None:
        _refuse(link, request_id, refusal)
        return
    for symbol in symbols:
        fields = snapshot_fields(venue.state.market.instruments[symbol], kinds, depth)
        link.send("W", [tag.MD_REQ_ID, request_id, *fields])
    if mode == _SUBSCRIBE:
        is_incremental = request.text(tag.MD_UPDATE_TYPE) != "0"
        venue.publisher.subscribe(link, request_id, symbols, (kinds, depth, is_incremental))


def _unsubscribe(venue: Venue, link: Link, request_id: str) -> None:
    if venue.publisher.has(link, request_id):
        venue.publisher.unsubscribe(link, request_id)
    else:
        _refuse(link, request_id, Refusal("unknown-request", "no subscription has that MDReqID(262)", FIX))


def _check_request(
    venue: Venue, request: Message, symbols: list[str], kinds: str, depth: int
) -> Refusal | None:
    if not symbols or not kinds:
        return Refusal("missing-field", "a request needs a Symbol(55) and an MDEntryType(269)", FIX)
    for symbol in symbols:
        if symbol not in venue.state.market.instruments:
            return unknown_symbol(symbol)
    if depth < 0:
        return Refusal("depth", "MarketDepth(264) is a number of levels, or 0 for all", FIX)
    if request.text(tag.AGGREGATED_BOOK) == "N":
        return Refusal("by-order", "the book is shown by price level only", "5.031")
    return None


def _check_subscription(venue: Venue, link: Link, request_id: str, count: int) -> Refusal | None:
    most = max(_MOST_AT_LEAST, _MOST_A_SYMBOL * len(venue.state.market.instruments))
    if len(request_id) > LONGEST_ID:
        return Refusal("too-long", f"MDReqID(262) has at most {LONGEST_ID} characters", FIX)
    if venue.publisher.has(link, request_id):
        return Refusal("duplicate", "a subscription already has that MDReqID(262)", FIX)
    if venue.publisher.count(link) + count > most:
        return Refusal(
            "subscription-limit", f"a link's subscriptions may name {most} symbols in all", "5.074 III"
        )
    return None


def _refuse(link: Link, request_id: str, refusal: Refusal) -> None:
    reason = _REASONS.get(refusal.code)
    link.send("Y", [tag.MD_REQ_ID, request_id, tag.MD_REQ_REJ_REASON, reason, tag.TEXT, str(refusal)])
