"""MarketDataRequest (V), SecurityStatusRequest (e) and TradingSessionStatusRequest (g)."""

from typing import Final

from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import Message
from remate.gateway.marketdata import status
from remate.gateway.marketdata.publisher import Key, Outlook
from remate.gateway.marketdata.subjects import Security, Subject, find_subject
from remate.gateway.orders.intake import LONGEST_ID, unknown_symbol
from remate.gateway.session.link import Link
from remate.gateway.session.rejects import FIX, reject_business
from remate.gateway.venue import Venue
from remate.gateway.visit import Visit

_SUBSCRIBE: Final = "1"
_UNSUBSCRIBE: Final = "2"
_MOST_A_SYMBOL: Final = 8
_MOST_AT_LEAST: Final = 1000
_STATUS_ONLY: Final[Outlook] = ("", 0, True)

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
    kinds = "".join(sorted(set(request.texts(tag.MD_ENTRY_TYPE))))
    depth = request.integer(tag.MARKET_DEPTH) or 0
    subjects = [] if _is_unsubscribing(request) else _read_subjects(venue, request, kinds, depth)
    outlook = (kinds, depth, request.text(tag.MD_UPDATE_TYPE) != "0")
    refusal = (
        subjects
        if isinstance(subjects, Refusal)
        else _follow(venue, link, request, request_id, subjects, outlook)
    )
    if refusal is not None:
        reason = _REASONS.get(refusal.code)
        link.send("Y", [tag.MD_REQ_ID, request_id, tag.MD_REQ_REJ_REASON, reason, tag.TEXT, str(refusal)])
    elif not isinstance(subjects, Refusal):
        for subject in subjects:
            link.send("W", [tag.MD_REQ_ID, request_id, *subject.snapshot(kinds, depth)])


def answer_status_request(visit: Visit, caller: Caller, request: Message) -> None:
    venue, request_id = visit.venue, request.text(tag.SECURITY_STATUS_REQ_ID)
    instrument = venue.state.market.instruments.get(request.text(tag.SYMBOL))
    if instrument is None:
        reject_business(caller.link, request, 2, unknown_symbol(request.text(tag.SYMBOL)))
        return
    refusal = _follow(venue, caller.link, request, request_id, [Security(instrument)], _STATUS_ONLY)
    if refusal is not None:
        reject_business(caller.link, request, 0, refusal)
    elif not _is_unsubscribing(request):
        fields = status.security_status(venue.state.market, instrument)
        caller.link.send("f", [tag.SECURITY_STATUS_REQ_ID, request_id, *fields])


def answer_session_request(visit: Visit, caller: Caller, request: Message) -> None:
    venue, request_id = visit.venue, request.text(tag.TRAD_SES_REQ_ID)
    refusal = _follow(venue, caller.link, request, request_id, [], _STATUS_ONLY)
    if refusal is not None:
        reject_business(caller.link, request, 0, refusal)
    elif not _is_unsubscribing(request):
        caller.link.send("h", [tag.TRAD_SES_REQ_ID, request_id, *status.session_status(venue.state.market)])


def _is_unsubscribing(request: Message) -> bool:
    return request.text(tag.SUBSCRIPTION_REQUEST_TYPE) == _UNSUBSCRIBE


def _follow(
    venue: Venue, link: Link, request: Message, request_id: str, subjects: list[Subject], outlook: Outlook
) -> Refusal | None:
    """Starts or ends the subscription that the request asks for, if any."""
    mode, key = request.text(tag.SUBSCRIPTION_REQUEST_TYPE), (request.kind, request_id)
    if mode == _UNSUBSCRIBE:
        if not venue.publisher.has(link, key):
            return Refusal("unknown-request", "no subscription has that id", FIX)
        venue.publisher.unsubscribe(link, key)
    elif mode == _SUBSCRIBE:
        refusal = _check_subscription(venue, link, key, len(subjects) or 1)
        if refusal is not None:
            return refusal
        venue.publisher.subscribe(link, key, subjects, outlook)
    return None


def _read_subjects(venue: Venue, request: Message, kinds: str, depth: int) -> list[Subject] | Refusal:
    subjects = []
    for symbol in dict.fromkeys(request.texts(tag.SYMBOL)):
        subject = find_subject(venue.state.market, symbol)
        if subject is None:
            return unknown_symbol(symbol)
        subjects.append(subject)
    if not subjects or not kinds:
        return Refusal("missing-field", "a request needs a Symbol(55) and an MDEntryType(269)", FIX)
    if depth < 0:
        return Refusal("depth", "MarketDepth(264) is a number of levels, or 0 for all", FIX)
    if request.text(tag.AGGREGATED_BOOK) == "N":
        return Refusal("by-order", "the book is shown by price level only", "5.031")
    return subjects


def _check_subscription(venue: Venue, link: Link, key: Key, count: int) -> Refusal | None:
    most = max(_MOST_AT_LEAST, _MOST_A_SYMBOL * len(venue.state.market.instruments))
    if len(key[1]) > LONGEST_ID:
        return Refusal("too-long", f"a subscription's id has at most {LONGEST_ID} characters", FIX)
    if venue.publisher.has(link, key):
        return Refusal("duplicate", "a subscription already has that id", FIX)
    if venue.publisher.count(link) + count > most:
        return Refusal(
            "subscription-limit", f"a link's subscriptions may name {most} symbols in all", "5.074 III"
        )
    return None
