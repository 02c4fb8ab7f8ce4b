"""Reads NewOrderSingle (D), OrderCancelRequest (F) and OrderCancelReplaceRequest (G) into requests."""

from typing import Final

from remate.engine.prices import MAX_PRICE, MAX_QUANTITY, PESO
from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import TOO_FINE, Message
from remate.gateway.orders.codes import DURATIONS, SIDES
from remate.gateway.records import Cancel, Enter, Replace, TurnedAway
from remate.gateway.session.link import Link
from remate.gateway.venue import Venue

LONGEST_ID: Final = 64

# Ignoring one of these would trade the order on other terms than its sender meant.
_UNSUPPORTED_TAGS: Final = (tag.STOP_PX, tag.MIN_QTY, tag.MAX_FLOOR, tag.SELF_MATCH_PREVENTION_ID)
_TOO_LONG: Final = Refusal("too-long", f"an id or account has at most {LONGEST_ID} characters", "5.031")
_WRONG_SIDE: Final = Refusal("unsupported", "Side(54) may be 1 to buy or 2 to sell", "5.031")


def take(venue: Venue, caller: Caller, message: Message) -> None:
    """Puts the request in its symbol's queue, or refuses it."""
    client_id = message.text(tag.CL_ORD_ID)
    if is_repeat(caller, message, client_id):
        return
    is_admitted = message.kind == "F" or caller.link.throttle.admits(venue.post.steady)
    refusal = check_id(caller, client_id) if is_admitted else over_rate(caller.link)
    request = refusal or _read(venue, caller, message, client_id)
    if isinstance(request, Refusal):
        spend_id(venue, caller, client_id, request)
        venue.reporter.refuse_message(caller, message, request)
    else:
        caller.blotter.ids[client_id] = None
        venue.enqueue(request)


def is_repeat(caller: Caller, message: Message, client_id: str) -> bool:
    return client_id in caller.blotter.ids and message.text(tag.POSS_RESEND) == "Y"


def check_id(caller: Caller, client_id: str) -> Refusal | None:
    if len(client_id) > LONGEST_ID:
        return _TOO_LONG
    if client_id in caller.blotter.ids:
        return Refusal("duplicate", f"this link has already used ClOrdID {client_id} today", "5.031")
    return None


def spend_id(venue: Venue, caller: Caller, client_id: str, refusal: Refusal) -> None:
    kept_id = client_id if len(client_id) <= LONGEST_ID else ""
    venue.submit(TurnedAway(caller.link.comp_id, caller.name, kept_id, refusal.code))


def over_rate(link: Link) -> Refusal:
    return Refusal("rate-limit", f"this link may send {link.throttle.rate} messages a second", "5.074 III")


def unknown_symbol(symbol: str) -> Refusal:
    return Refusal("unknown-symbol", f"{symbol[:LONGEST_ID]} is not listed", "5.008 II")


def _read(venue: Venue, caller: Caller, message: Message, client_id: str) -> Enter | Cancel | Refusal:
    link, kind = caller.link, message.kind
    symbol = message.text(tag.SYMBOL)
    if symbol not in venue.state.market.instruments:
        return unknown_symbol(symbol)
    side = SIDES.get(message.text(tag.SIDE))
    if side is None:
        return _WRONG_SIDE
    operator = caller.name
    former_id = order_id = ""
    if kind != "D":
        former_id, order_id = message.text(tag.ORIG_CL_ORD_ID), message.text(tag.ORDER_ID)
    if kind == "F":
        return Cancel(link.comp_id, operator, client_id, symbol, side, former_id, order_id)
    duration = DURATIONS.get(message.text(tag.TIME_IN_FORCE))
    if duration is None:
        return Refusal("unsupported", "TimeInForce(59) may be 0, 3 or 4", "5.032")
    shares, price, account = message.fixed(tag.ORDER_QTY), message.fixed(tag.PRICE), message.text(tag.ACCOUNT)
    refusal = _check_kind(message) or _check_quantity(shares) or _check_price(price)
    if refusal is not None or len(account) > LONGEST_ID:
        return refusal or _TOO_LONG
    assert shares is not None
    assert price is not None
    quantity = shares // PESO
    if kind == "D":
        return Enter(link.comp_id, operator, client_id, symbol, side, quantity, price, duration, account)
    return Replace(
        link.comp_id,
        operator,
        client_id,
        symbol,
        side,
        quantity,
        price,
        duration,
        account,
        former_id,
        order_id,
    )


def _check_kind(message: Message) -> Refusal | None:
    if message.text(tag.ORD_TYPE) != "2":
        return Refusal("unsupported", "OrdType(40) must be 2, a limit order", "5.029")
    unsupported = message.first_of(_UNSUPPORTED_TAGS)
    if unsupported:
        return Refusal("unsupported", f"an order cannot have tag {unsupported}", "5.029")
    return None


def _check_quantity(fixed: int | None) -> Refusal | None:
    if fixed is None:
        return Refusal("missing-field", "an order needs OrderQty(38)", "5.031")
    if fixed > MAX_QUANTITY * PESO:
        return Refusal("quantity-filter", f"no order may be for more than {MAX_QUANTITY}", "5.074 V")
    if fixed <= 0 or fixed % PESO:
        return Refusal("lot", "the quantity must be a whole number above zero", "5.013")
    return None


def _check_price(price: int | None) -> Refusal | None:
    if price is None:
        return Refusal("missing-field", "a limit order needs Price(44)", "5.029 IV")
    if price > MAX_PRICE:
        return Refusal("price-filter", f"no price may be above {MAX_PRICE // PESO}", "5.074 V")
    if price <= 0:
        fault = "has more than four decimals" if price == TOO_FINE else "must be above zero"
        return Refusal("tick", f"the price {fault}", "5.013")
    return None
