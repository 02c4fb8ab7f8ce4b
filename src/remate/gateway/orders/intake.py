"""Reads NewOrderSingle (D), OrderCancelRequest (F) and OrderCancelReplaceRequest (G) into requests."""

from typing import Final

from remate.engine.prices import MAX_PRICE, MAX_QUANTITY, PESO
from remate.engine.refusal import Refusal
from remate.gateway.caller import Caller
from remate.gateway.fix import tag
from remate.gateway.fix.reader import TOO_FINE, Message, Picks
from remate.gateway.orders.codes import SIDES
from remate.gateway.orders.terms import CONDITIONS, is_plain, read_duration, read_terms
from remate.gateway.session.link import Link
from remate.gateway.stored.records import Cancel, Enter, Replace, TurnedAway
from remate.gateway.venue import Venue

LONGEST_ID: Final = 64

_PICKS: Final = Picks(
    {
        tag.CL_ORD_ID: "text",
        tag.SYMBOL: "name",
        tag.SIDE: "name",
        tag.ORIG_CL_ORD_ID: "text",
        tag.ORDER_ID: "text",
        tag.ORD_TYPE: "name",
        tag.TIME_IN_FORCE: "name",
        tag.ACCOUNT: "name",
        tag.ORDER_QTY: "fixed",
        tag.PRICE: "fixed",
    },
    CONDITIONS,
)
_pick: Final = Message.pick  # a method would be looked up by name for each message
Picked = tuple[str, str, str, str, str, str, str, str, int | None, int | None, bool]

_TOO_LONG: Final = Refusal("too-long", f"an id or account has at most {LONGEST_ID} characters", "5.031")
WRONG_SIDE: Final = Refusal("unsupported", "Side(54) may be 1 to buy, 2 to sell or 5 to sell short", "5.031")


def take(venue: Venue, caller: Caller, message: Message, kind: str) -> None:
    """Puts the request in its symbol's queue, or refuses it."""
    picked: Picked = _pick(message, _PICKS)
    client_id, blotter = picked[0], caller.blotter
    is_new = not blotter.has_used(client_id) and len(client_id) <= LONGEST_ID
    if not is_new and is_repeat(caller, message, client_id):
        return
    request: Enter | Cancel | Refusal | None
    if kind != "F" and not caller.link.throttle.admits(venue.post.steady):
        request = over_rate(caller.link)
    else:
        request = _read(venue, caller, message, kind, picked) if is_new else check_id(caller, client_id)
    if isinstance(request, Refusal):
        spend_id(venue, caller, client_id, request)
        venue.reporter.refuse_message(caller, message, request)
    elif request is not None:
        blotter.queued.add(client_id)
        venue.enqueue(picked[1], request)


def is_repeat(caller: Caller, message: Message, client_id: str) -> bool:
    return caller.blotter.has_used(client_id) and message.text(tag.POSS_RESEND) == "Y"


def check_id(caller: Caller, client_id: str) -> Refusal | None:
    if len(client_id) > LONGEST_ID:
        return _TOO_LONG
    if caller.blotter.has_used(client_id):
        return Refusal("duplicate", f"this link has already used ClOrdID {client_id} today", "5.031")
    return None


def spend_id(venue: Venue, caller: Caller, client_id: str, refusal: Refusal) -> None:
    kept_id = client_id if len(client_id) <= LONGEST_ID else ""
    venue.submit(TurnedAway(caller.link.comp_id, caller.name, kept_id, refusal.code))


def over_rate(link: Link) -> Refusal:
    return Refusal("rate-limit", f"this link may send {link.throttle.rate} messages a second", "5.074 III")


def unknown_symbol(symbol: str) -> Refusal:
    return Refusal("unknown-symbol", f"{symbol[:LONGEST_ID]} is not listed", "5.008 II")


def _read(
    venue: Venue, caller: Caller, message: Message, kind: str, picked: Picked
) -> Enter | Cancel | Refusal:
    client_id, symbol, side_code, former_id, order_id, order_type, validity, account, shares, price, more = (
        picked
    )
    instrument, side = venue.state.market.instruments.get(symbol), SIDES.get(side_code)
    if instrument is None or side is None:
        return WRONG_SIDE if instrument is not None else unknown_symbol(symbol)
    # The instrument's own text has its hash worked out, and every later look-up finds it by identity.
    link, operator, symbol = caller.link.comp_id, caller.name, instrument.symbol
    if kind == "F":
        return Cancel(link, operator, client_id, symbol, side, former_id, order_id)
    duration = read_duration(message, validity)
    if isinstance(duration, Refusal):
        return duration
    has_no_terms = price is not None and not more and is_plain(order_type, side_code, validity)
    terms = None if has_no_terms else read_terms(message, duration)
    if isinstance(terms, Refusal):
        return terms
    refusal = check_quantity(shares) or check_price(price) or check_length(account)
    if refusal is not None:
        return refusal
    quantity, limit = (shares or 0) // PESO, price or 0
    if kind == "D":
        return Enter(link, operator, client_id, symbol, side, quantity, limit, duration, account, terms)
    stated = (link, operator, client_id, symbol, side, quantity, limit, duration, account, terms)
    return Replace(*stated, former_id, order_id)


def check_length(text: str) -> Refusal | None:
    return _TOO_LONG if len(text) > LONGEST_ID else None


def check_quantity(fixed: int | None) -> Refusal | None:
    if fixed is None:
        return Refusal("missing-field", "an order needs OrderQty(38)", "5.031")
    if fixed > MAX_QUANTITY * PESO:
        return Refusal("quantity-filter", f"no order may be for more than {MAX_QUANTITY}", "5.074 V")
    if fixed <= 0 or fixed % PESO:
        return Refusal("lot", "the quantity must be a whole number above zero", "5.013")
    return None


def check_price(price: int | None) -> Refusal | None:
    if price is None:
        return None
    if price > MAX_PRICE:
        return Refusal("price-filter", f"no price may be above {MAX_PRICE // PESO}", "5.074 V")
    if price <= 0:
        fault = "has more than four decimals" if price == TOO_FINE else "must be above zero"
        return Refusal("tick", f"the price {fault}", "5.013")
    return None
